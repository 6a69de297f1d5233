/**
 * FIGARCH(1, d, 1) (Baillie, Bollerslev and Mikkelsen, 1996), in the form and with the bounds of Python's arch:
 * σₜ² = ω/(1 − β) + Σ λᵢ·eₜ₋ᵢ² over 1,000 lags, where 1 − Σ λᵢ·Lⁱ = (1 − φL)·(1 − L)^d/(1 − βL).
 */
import type { Coefficients } from "../Coefficients.js"
import {
  belowOne,
  type Definition,
  type Equation,
  notNegative,
  positiveIntercept,
  powerOfVolatility,
  presample,
  type Restriction,
  regressorTerms,
  type Symbols,
  settled,
  shock
} from "../Equation.js"
import { add, divide, type Expression, multiply, of, one, square, subtract, variable, zero } from "../Expression.js"
import { lagNumber, type Recurrence } from "../longLag.js"

const lags = 1000

/** With 1 − Σ πᵢ·Lⁱ = (1 − L)^d, πᵢ = πᵢ₋₁·(i − 1 − d)/i and λᵢ = β·λᵢ₋₁ + πᵢ − φ·πᵢ₋₁. Both are −1 at lag 0. */
const weights = ({ beta: [beta], phi, d }: Symbols): Array<Recurrence> => {
  const [lastPi, lastLambda] = [variable("fractional weight"), variable("weight of a square")]
  const pi = multiply(lastPi, subtract(1, divide(add(1, d), lagNumber)))
  const lambda = add(multiply(beta, lastLambda), subtract(pi, multiply(phi, lastPi)))
  return [
    { symbol: lastPi, of: pi, before: of(-1) },
    { symbol: lastLambda, of: lambda, before: of(-1) }
  ]
}

/** The margin keeps an estimate on the bound from being rounded to beyond it. */
const atMost = (value: Expression, limit: Expression, rule: string): Restriction => ({
  slack: subtract(limit, value),
  kind: "news",
  rule,
  margin: 1e-13,
  isNamedWhenBinding: true
})

const define = (p: Symbols): Definition => {
  const [beta] = p.beta
  const squares = { name: "squaredShocks", value: square(shock), before: presample }
  const terms = [{ coefficient: one, source: squares, lag: lags, everyLag: weights(p) }]
  const ofRegressors = regressorTerms(p.xi, (x) => x)
  return {
    ...powerOfVolatility(p, 2, ["xi"]).definition,
    offset: divide(p.omega, subtract(1, beta)),
    components: [
      { name: "long", terms, before: zero },
      ...(p.xi.length > 0 ? [settled("regressed", ofRegressors, beta)] : [])
    ],
    // Together they keep every λ at 0 or above.
    restrictions: [
      positiveIntercept(p.omega),
      ...notNegative([p.d], "decay", "d"),
      ...notNegative([p.phi], "news", "phi"),
      ...notNegative(p.beta, "decay", "beta"),
      atMost(p.phi, multiply(0.5, subtract(1, p.d)), "phi must be at most (1 - d)/2"),
      atMost(beta, add(p.d, p.phi), "beta must be at most d + phi"),
      belowOne(beta, "beta must be less than 1")
    ],
    // λ₁ + d, which is 0 only if every λ is.
    response: add(multiply(2, p.d), subtract(p.phi, beta))
  }
}

const start = (omega: number, phi: number, d: number, beta: number): Coefficients<number> => ({
  omega,
  alpha: [],
  beta: [beta],
  phi,
  d
})

export const figarch: Equation<"figarch"> = {
  name: "figarch",
  label: () => "FIGARCH(1,d,1)",
  coefficients: ["phi", "d"],
  meanings: { phi: "short-run reaction to a shock", beta: "short-run memory" },
  lacksAlpha: true,
  // With d = 0 it is GARCH, with α = φ − β.
  longMemory: { persistence: ({ d = 0, phi = 0 }) => (d > 1e-10 ? 1 : phi) },
  define,
  starts: () => [start(0.03, 0.2, 0.4, 0.5), start(0.3, 0.05, 0.15, 0.1), start(0.005, 0.05, 0.85, 0.85)],
  needsOnlyNegativeShare: true,
  isIntegrated: true,
  openUnderScale: true,
  notCompared: true
}
