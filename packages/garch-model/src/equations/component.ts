/**
 * A slow and a fast component, in the manner of Ding and Granger (1996). With y = |e|^δ, σₜ^δ = ω + Lₜ + Sₜ, where
 * Lₜ = φ·yₜ₋₁ + ρ·Lₜ₋₁ and Sₜ = (α + γ·[eₜ₋₁ < 0])·yₜ₋₁ + β·Sₜ₋₁. Unlike Engle and Lee's form it is always positive.
 */
import type { Coefficients } from "../Coefficients.js"
import {
  belowOne,
  type Definition,
  type Equation,
  type Form,
  fall,
  lagged,
  notNegative,
  positiveIntercept,
  powerOfVolatility,
  regressorTerms,
  type Symbols,
  settled,
  shock
} from "../Equation.js"
import { abs, add, type Expression, multiply, power, reciprocal, square, subtract } from "../Expression.js"

/** The data fix the level's mean best, which is linear in each weight over 1 less its decay. */
const straighten = ({
  alpha: [alpha],
  gamma: [gamma],
  beta: [beta],
  phi,
  rho
}: Symbols): Definition["straightened"] => {
  const [fast, slow] = [subtract(1, beta), subtract(1, rho)]
  const times = (ofFast: Expression, ofSlow: Expression) => ({
    alpha: [multiply(alpha, ofFast)],
    gamma: [multiply(gamma, ofFast)],
    phi: multiply(phi, ofSlow)
  })
  return {
    to: times(reciprocal(fast), reciprocal(slow)),
    from: times(fast, slow),
    slacks: [alpha, add(alpha, gamma), phi],
    steepSlack: subtract(0.999, rho)
  }
}

const define = (p: Symbols, form: Form): Definition => {
  const { definition, ofVariance, news } = powerOfVolatility(p, p.delta, ["alpha", "gamma", "phi", "xi"])
  const [[alpha], [gamma], [beta]] = [p.alpha, p.gamma, p.beta]
  const sizes = news("sizes", form.power === 2 ? square(shock) : abs(shock))
  const falls = { name: "falls", value: power(fall, p.delta), before: multiply(0.5, sizes.before) }
  return {
    ...definition,
    offset: p.omega,
    components: [
      settled("slow", lagged([p.phi], sizes), p.rho),
      settled("fast", [...lagged(p.alpha, sizes), ...lagged(p.gamma, falls), ...regressorTerms(p.xi, ofVariance)], beta)
    ],
    restrictions: [
      positiveIntercept(p.omega),
      ...notNegative(p.alpha, "news", "alpha"),
      ...notNegative([add(alpha, gamma)], "news", "alpha + gamma"),
      ...notNegative([p.phi], "news", "phi"),
      ...notNegative(p.beta, "decay", "beta"),
      ...notNegative([subtract(p.rho, beta)], "decay", "rho - beta"),
      belowOne(p.rho, "rho must be less than 1", 1e-5)
    ],
    response: add(alpha, multiply(0.5, gamma), p.phi),
    straightened: straighten(p),
    kinked: form.power === 1
  }
}

/** From the decays, and the share of the level that each component carries. The rest is ω's. */
const start = ({ power }: Form, rho: number, slow: number, beta: number, fast: number): Coefficients<number> => {
  const meanSize = power === 2 ? 1 : 0.72
  const weight = (fast * (1 - beta)) / meanSize
  const phi = (slow * (1 - rho)) / meanSize
  return { omega: 1 - slow - fast, alpha: [weight / 2], gamma: [weight], beta: [beta], phi, rho }
}

export const component: Equation<"component"> = {
  name: "component",
  label: ({ power }) => `Component (power ${power})`,
  coefficients: ["gamma", "delta", "phi", "rho"],
  power: { usual: 1, accepts: (power) => power === 1 || power === 2, rule: "must be 1 or 2" },
  define,
  starts: (form) => [
    start(form, 0.98, 0.5, 0.85, 0.35),
    start(form, 0.97, 0.5, 0.1, 0.2),
    start(form, 0.996, 0.4, 0.94, 0.5),
    start(form, 0.85, 0.45, 0.05, 0.1)
  ]
}
