/** APARCH (Ding, Granger and Engle, 1993): σₜ^δ = ω + α·(|eₜ₋₁| − γ·eₜ₋₁)^δ + β·σₜ₋₁^δ. With δ = 1 it is TARCH. */
import type { Coefficients } from "../Coefficients.js"
import {
  belowOne,
  type Definition,
  type Equation,
  type Form,
  lagged,
  notNegative,
  positiveIntercept,
  powerOfVolatility,
  presample,
  type Restriction,
  regressorTerms,
  type Symbols,
  shock
} from "../Equation.js"
import { abs, add, divide, type Expression, multiply, power, reciprocal, subtract } from "../Expression.js"

const lowestPower = 0.1
const highestPower = 4
const powerRule = `must be from ${lowestPower} to ${highestPower}`

/** At |γ| = 1 the derivatives in γ are infinite, so estimates stop just short of it. */
const withinOne = (slack: Expression): Restriction => ({
  slack,
  kind: "news",
  rule: "gamma must be from -1 to 1",
  margin: 1e-6
})

/** Rises and falls have the weights α·(1 ∓ γ)^δ. The coordinates are their mean m, and the tilt w in m·(1 ∓ w). */
const straighten = ({ alpha: [alpha], gamma: [gamma], delta }: Symbols, form: Form): Definition["straightened"] => {
  const change = (exponent: Expression): Partial<Symbols> => {
    const [rise, fall] = [subtract(1, gamma), add(1, gamma)].map((side) => power(side, exponent))
    const mean = multiply(0.5, add(rise, fall))
    const size = exponent === delta ? mean : power(mean, delta)
    return { alpha: [multiply(alpha, size)], gamma: [divide(subtract(fall, rise), add(rise, fall))] }
  }
  const powerLimits = form.power === undefined ? [subtract(delta, 0.5)] : []
  return {
    to: change(delta),
    from: change(reciprocal(delta)),
    slacks: [alpha, subtract(0.999, gamma), add(0.999, gamma), ...powerLimits]
  }
}

const define = (p: Symbols, form: Form): Definition => {
  const { definition, ofVariance, news } = powerOfVolatility(p, p.delta, ["alpha", "xi"])
  const [[alpha], [gamma], [beta]] = [p.alpha, p.gamma, p.beta]
  const terms = [
    ...lagged(p.alpha, news("impacts", power(subtract(abs(shock), multiply(gamma, shock)), p.delta))),
    ...regressorTerms(p.xi, ofVariance),
    ...lagged(p.beta, "itself")
  ]
  const powerLimits = form.power === undefined ? [subtract(p.delta, lowestPower), subtract(highestPower, p.delta)] : []
  return {
    ...definition,
    components: [{ name: "levels", constant: p.omega, terms, before: ofVariance(presample) }],
    restrictions: [
      positiveIntercept(p.omega),
      ...notNegative(p.alpha, "news", "alpha"),
      withinOne(subtract(1, gamma)),
      withinOne(add(1, gamma)),
      ...notNegative(p.beta, "decay", "beta"),
      belowOne(beta, "beta must be less than 1"),
      ...powerLimits.map((slack): Restriction => ({ slack, kind: "power", rule: `delta ${powerRule}` }))
    ],
    response: alpha,
    straightened: straighten(p, form),
    kinked: form.power !== 2
  }
}

/** From the shares of the level that the shock and the last level carry. The rest is ω's. */
const start = ({ power = 1.3 }: Form, share: number, gamma: number, beta: number): Coefficients<number> => {
  const meanImpact = 0.5 + 0.3 * power
  return { omega: 1 - share - beta, alpha: [share / meanImpact], gamma: [gamma], beta: [beta], delta: power }
}

export const aparch: Equation<"aparch"> = {
  name: "aparch",
  label: ({ power }) =>
    power === undefined ? "APARCH(1,1)" : power === 1 ? "TARCH(1,1)" : `APARCH(1,1; power ${power})`,
  coefficients: ["gamma", "delta"],
  power: { accepts: (power) => power >= lowestPower && power <= highestPower, rule: powerRule },
  define,
  starts: (form) => [
    start(form, 0.06, 0.3, 0.925),
    start(form, 0.15, 0.1, 0.15),
    start(form, 0.1, 0.3, 0.75),
    start(form, 0.008, 0.3, 0.99)
  ],
  nested: ({ power }) => (power === undefined ? [{ power: 1 }, { power: 2 }] : [])
}
