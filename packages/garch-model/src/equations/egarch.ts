/** EGARCH (Nelson, 1991): log σₜ² = ω + α·(|zₜ₋₁| − √(2/π)) + γ·zₜ₋₁ + β·log σₜ₋₁², with z = e/σ. */
import type { Coefficients } from "../Coefficients.js"
import {
  belowOne,
  type Definition,
  type Equation,
  lagged,
  level,
  presample,
  type Restriction,
  regressorTerms,
  type Symbols,
  shock
} from "../Equation.js"
import {
  abs,
  add,
  average,
  divide,
  type Expression,
  exp,
  log,
  multiply,
  negate,
  sqrt,
  subtract
} from "../Expression.js"
import type { Dynamics, Law } from "../Law.js"
import { logDynamics } from "../moments/logDynamics.js"

/** E|z| for normal shocks. */
const normalSize = Math.sqrt(2 / Math.PI)

/**
 * Estimates keep α ≥ this share of |γ|. With α < |γ| a shock of one sign lowers σ, which makes the next z larger. While
 * the gap is small, shocks of the other sign undo that; when it is large, the filter can run away to 0.
 */
const leastSizeEffect = 0.5

const stable = (slack: Expression): Restriction => ({
  slack,
  kind: "stability",
  rule: `alpha is at least ${leastSizeEffect} times the size of gamma`
})

const define = (p: Symbols): Definition => {
  const [[alpha], [gamma], [beta]] = [p.alpha, p.gamma, p.beta]
  const volatility = exp(multiply(0.5, level))
  const z = divide(shock, volatility)
  const zBefore = divide(average(shock), sqrt(presample))
  const terms = [
    ...lagged(p.alpha, {
      name: "sizes",
      value: subtract(abs(z), normalSize),
      before: subtract(abs(zBefore), normalSize)
    }),
    ...lagged(p.gamma, { name: "residuals", value: z, before: zBefore }),
    ...regressorTerms(p.xi, log),
    ...lagged(p.beta, "itself")
  ]
  const shiftedBy = (factor: Expression) => add(p.omega, multiply(2, subtract(1, beta), log(factor)))
  return {
    power: null,
    volatility,
    components: [{ name: "logVariances", constant: p.omega, terms, before: log(presample) }],
    restrictions: [
      stable(subtract(alpha, multiply(leastSizeEffect, gamma))),
      stable(add(alpha, multiply(leastSizeEffect, gamma))),
      belowOne(beta, "beta must be between -1 and 1", 1e-6),
      belowOne(negate(beta), "beta must be between -1 and 1", 1e-6),
      // A calm sample can have a maximum below β = 0, which then misses the next crisis.
      { slack: beta, kind: "memory", rule: "beta is at least 0" }
    ],
    response: alpha,
    rescale: (factor) => ({
      omega: add(shiftedBy(factor), multiply(normalSize, alpha, subtract(factor, 1))),
      alpha: [multiply(factor, alpha)],
      gamma: [multiply(factor, gamma)]
    }),
    inUnits: (unit, regressorUnits) => ({
      omega: subtract(shiftedBy(unit), add(...p.xi.map((xi, index) => multiply(xi, log(regressorUnits[index])))))
    }),
    toScaleForm: { omega: exp(multiply(0.5, p.omega)) },
    fromScaleForm: { omega: multiply(2, log(p.omega)) },
    kinked: true
  }
}

const dynamics = ({ omega, alpha, gamma = [], beta, xi = [] }: Coefficients<number>, law: Law): Dynamics => {
  const shockNews = new Float64Array(law.shocks).map(
    (z) => omega + alpha[0] * (Math.abs(z) - normalSize) + gamma[0] * z
  )
  return logDynamics({ shockNews, beta: beta[0], xi }, law)
}

const start = (alpha: number, gamma: number, beta: number): Coefficients<number> => ({
  omega: 0,
  alpha: [alpha],
  gamma: [gamma],
  beta: [beta]
})

export const egarch: Equation<"egarch"> = {
  name: "egarch",
  label: () => "EGARCH(1,1)",
  coefficients: ["gamma"],
  define,
  starts: (_, { hasOutlier }) => [
    start(0.13, -0.04, 0.975),
    start(0.2, -0.03, 0.1),
    start(0.2, -0.05, 0.8),
    start(0.03, 0, 0.995),
    ...(hasOutlier ? [start(1, -0.3, 0.6)] : [])
  ],
  dynamics
}
