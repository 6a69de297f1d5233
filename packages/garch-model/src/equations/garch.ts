/** GARCH (Bollerslev, 1986) and GJR (Glosten, Jagannathan and Runkle, 1993): σₜ² = ω + Σ (αᵢ + γᵢ·[eₜ₋ᵢ < 0])·eₜ₋ᵢ² + Σ βⱼ·σₜ₋ⱼ². */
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
  presample,
  regressorTerms,
  type Symbols,
  shock
} from "../Equation.js"
import { add, multiply, square } from "../Expression.js"

const define = (p: Symbols): Definition => {
  const squares = { name: "squaredShocks", value: square(shock), before: presample }
  const falls = { name: "negativeSquaredShocks", value: square(fall), before: multiply(0.5, presample) }
  const terms = [
    ...lagged(p.alpha, squares),
    ...lagged(p.gamma, falls),
    ...regressorTerms(p.xi, (x) => x),
    ...lagged(p.beta, "itself")
  ]
  return {
    ...powerOfVolatility(p, 2, ["alpha", "gamma", "xi"]).definition,
    components: [{ name: "variances", constant: p.omega, terms, before: presample }],
    restrictions: [
      positiveIntercept(p.omega),
      ...notNegative(p.alpha, "news", "alpha"),
      ...notNegative(
        p.gamma.map((gamma, lag) => add(p.alpha[lag], gamma)),
        "news",
        "alpha + gamma"
      ),
      ...notNegative(p.beta, "decay", "beta"),
      ...(p.beta.length > 0 ? [belowOne(add(...p.beta), "beta must sum to less than 1")] : [])
    ],
    response: add(...p.alpha, multiply(0.5, add(...p.gamma)))
  }
}

/** Halving weights that sum to `total`: a start leans on the first lag. */
const spread = (total: number, order: number): Array<number> =>
  Array.from({ length: order }, (_, index) => (total * 0.5 ** (index + 1)) / (1 - 0.5 ** order))

/**
 * The usual start, and one in each region where another local maximum tends to lie: short and middling memory, and
 * almost no response. An outlier adds one more, where a huge α lets the day before it explain it.
 */
const starts =
  (asymmetric: boolean) =>
  ({ p, q }: Form, { hasOutlier }: { readonly hasOutlier: boolean }): Array<Coefficients<number>> => {
    const at = (alpha: number, beta: number): Coefficients<number> => ({
      omega: alpha + beta < 1 ? 1 - alpha - beta : 0.3,
      alpha: spread(asymmetric ? alpha / 2 : alpha, p),
      gamma: spread(alpha, p),
      beta: spread(beta, q)
    })
    const lastLagFirst = ({ omega, alpha, gamma, beta }: Coefficients<number>): Coefficients<number> => ({
      omega,
      alpha: alpha.toReversed(),
      gamma: gamma?.toReversed(),
      beta: beta.toReversed()
    })
    const lively = [...(q === 0 ? [at(0.95, 0)] : [at(0.2, 0.1), at(0.1, 0.8)]), ...(hasOutlier ? [at(2, 0.05)] : [])]
    const quiet = q === 0 ? [at(0.05, 0)] : [at(0.005, 0.99), at(0.001, 0.998)]
    const usual = q === 0 ? at(0.5, 0) : at(0.07, 0.92)
    return [usual, ...lively, ...quiet, ...(p > 1 || q > 1 ? lively.map(lastLagFirst) : [])]
  }

const orders = ({ p, q }: Form): string => (q === 0 ? `ARCH(${p})` : `GARCH(${p},${q})`)

const shared = { define, anyOrders: true, needsOnlyNegativeShare: true, kernel: "simd" } as const

export const garch: Equation<"garch"> = {
  ...shared,
  name: "garch",
  label: orders,
  coefficients: [],
  starts: starts(false)
}

export const gjr: Equation<"gjr"> = {
  ...shared,
  name: "gjr",
  label: (form) => `GJR-${orders(form)}`,
  coefficients: ["gamma"],
  starts: starts(true),
  nested: () => [{ name: "garch" }]
}
