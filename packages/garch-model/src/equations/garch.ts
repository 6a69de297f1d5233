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
import { add, type Expression, multiply, reciprocal, square, subtract } from "../Expression.js"

/** The data fix the variance's mean best, which depends on each weight over 1 − Σβ. */
const straighten = ({ omega, alpha, gamma, beta }: Symbols): Definition["straightened"] => {
  const gap = subtract(1, add(...beta))
  const times = (factor: Expression) => ({
    omega: multiply(omega, factor),
    alpha: alpha.map((weight) => multiply(weight, factor)),
    gamma: gamma.map((weight) => multiply(weight, factor))
  })
  const falls = gamma.map((weight, lag) => add(alpha[lag], weight))
  return {
    to: times(reciprocal(gap)),
    from: times(gap),
    slacks: [subtract(omega, 1e-8), ...alpha, ...falls],
    steepSlack: subtract(gap, 1e-4)
  }
}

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
    response: add(...p.alpha, multiply(0.5, add(...p.gamma))),
    straightened: p.beta.length > 0 && p.alpha.length + p.beta.length > 2 ? straighten(p) : undefined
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
    /** With several β, most rival maxima skip days: the last β carries all the memory. */
    const onLastLag = ({ omega, alpha, gamma, beta }: Coefficients<number>): Coefficients<number> => ({
      omega,
      alpha: q > 1 ? alpha : alpha.toReversed(),
      gamma: q > 1 ? gamma : gamma?.toReversed(),
      beta: beta.map((_, lag) => (lag === q - 1 ? 0.95 : 0.05 / (q - 1)) * beta.reduce((sum, each) => sum + each))
    })
    const outlying = hasOutlier ? [at(2, 0.05)] : []
    if (q === 0) return [at(0.5, 0), at(0.95, 0), ...outlying, at(0.05, 0), ...(p > 1 ? [onLastLag(at(0.95, 0))] : [])]
    const late = q > 1 ? [at(0.1, 0.85), at(0.2, 0.3), at(0.01, 0.985)] : p > 1 ? [at(0.1, 0.8), at(0.2, 0.1)] : []
    return [
      at(0.07, 0.92),
      at(0.2, 0.1),
      at(0.1, 0.8),
      ...outlying,
      at(0.005, 0.99),
      at(0.001, 0.998),
      ...late.map(onLastLag),
      ...(p > 1 && q > 1 ? [{ ...onLastLag(at(0.04, 0.92)), alpha: spread(0.04, p).toReversed() }] : [])
    ]
  }

const orders = ({ p, q }: Form): string => (q === 0 ? `ARCH(${p})` : `GARCH(${p},${q})`)

const shared = {
  define,
  anyOrders: true,
  needsOnlyNegativeShare: true,
  canTargetVariance: true,
  isScanned: true
} as const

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
