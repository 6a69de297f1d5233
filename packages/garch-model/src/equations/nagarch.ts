/** NAGARCH (Engle and Ng, 1993): σₜ² = ω + α·(eₜ₋₁ − γ·σₜ₋₁)² + β·σₜ₋₁². */
import type { Coefficients } from "../Coefficients.js"
import {
  belowOne,
  type Definition,
  type Equation,
  lagged,
  level,
  notNegative,
  positiveIntercept,
  powerOfVolatility,
  presample,
  regressorTerms,
  type Symbols,
  shock
} from "../Equation.js"
import { add, divide, type Expression, multiply, sqrt, square, subtract } from "../Expression.js"

/**
 * The data fix b = β + α·γ² and α·γ far better than γ. With t = √α and r = γ·√(α/b), which lies between −1 and 1,
 * σₜ² = ω + t²·e² − 2·t·r·√b·e·σ + b·σ².
 */
const straighten = (alpha: Expression, gamma: Expression, beta: Expression): Definition["straightened"] => {
  const memory = add(beta, multiply(alpha, square(gamma)))
  const [t, r, b] = [alpha, gamma, beta]
  return {
    to: { alpha: [sqrt(alpha)], gamma: [multiply(gamma, sqrt(divide(alpha, memory)))], beta: [memory] },
    from: { alpha: [square(t)], gamma: [divide(multiply(r, sqrt(b)), t)], beta: [multiply(b, subtract(1, square(r)))] },
    slacks: [subtract(t, 1e-3), subtract(1, r), add(1, r), subtract(b, 1e-3)],
    steepSlack: subtract(1.1, b)
  }
}

const define = (p: Symbols): Definition => {
  const [[alpha], [gamma], [beta]] = [p.alpha, p.gamma, p.beta]
  const impacts = {
    name: "impacts",
    value: square(subtract(shock, multiply(gamma, sqrt(level)))),
    // Its mean for a shock of mean 0, with which γ = 0 is GARCH exactly.
    before: multiply(presample, add(1, square(gamma)))
  }
  const terms = [...lagged(p.alpha, impacts), ...regressorTerms(p.xi, (x) => x), ...lagged(p.beta, "itself")]
  return {
    ...powerOfVolatility(p, 2, ["alpha", "xi"], (factor) => ({ gamma: [divide(gamma, factor)] })).definition,
    components: [{ name: "variances", constant: p.omega, terms, before: presample }],
    restrictions: [
      positiveIntercept(p.omega),
      ...notNegative(p.alpha, "news", "alpha"),
      ...notNegative(p.beta, "decay", "beta"),
      belowOne(beta, "beta must be less than 1")
    ],
    response: alpha,
    straightened: straighten(alpha, gamma, beta)
  }
}

const start = (alpha: number, gamma: number, beta: number): Coefficients<number> => ({
  omega: 1 - alpha * (1 + gamma * gamma) - beta,
  alpha: [alpha],
  gamma: [gamma],
  beta: [beta]
})

export const nagarch: Equation<"nagarch"> = {
  name: "nagarch",
  label: () => "NAGARCH(1,1)",
  coefficients: ["gamma"],
  define,
  starts: () => [start(0.06, 0.5, 0.91), start(0.2, 0, 0.2), start(0.1, 0.5, 0.72), start(0.005, 1, 0.985)],
  unscannedStart: start(0.0005, 30, 0.545),
  nested: () => [{ name: "garch" }]
}
