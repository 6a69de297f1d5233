/**
 * The mean as estimation sees it: eₜ = (rₜ − μ) − Σ arᵢ·(rₜ₋ᵢ − μ) − Σ maⱼ·eₜ₋ⱼ, where the first P shocks are 0. A zero
 * or constant mean is the case P = Q = 0.
 */
import { boundedCache } from "@effect-garch/support/boundedCache"
import type { Constraint } from "./VarianceModel.js"

export interface MeanCoefficients<A> {
  readonly mu?: A | undefined
  readonly ar?: ReadonlyArray<A> | undefined
  readonly ma?: ReadonlyArray<A> | undefined
}

export interface MeanModel {
  readonly hasConstant: boolean
  readonly p: number
  readonly q: number
  /** `mu` if there is one, then `ar1`, … and `ma1`, …. Values are listed in this order. */
  readonly names: ReadonlyArray<string>
  /** Linear bounds on the roots, which are exact up to order 2. */
  readonly constraints: ReadonlyArray<Constraint>
}

/** The highest order accepted for `ar` or `ma`. */
export const maxOrder = 12

/** How far estimates keep from a unit root. */
const rootMargin = 1e-4

/** 1 − Σ cᵢ·zⁱ is positive at z = 1 and z = −1, and its last coefficient is under 1 in size. c is `sign` times the values. */
const rootConstraints = (from: number, order: number, sign: number): Array<Constraint> => {
  const below = (weight: (lag: number) => number): Constraint => ({
    kind: "mean",
    normal: Array.from({ length: from + order }, (_, i) => (i < from ? 0 : 0 - sign * weight(i - from + 1))),
    bound: rootMargin - 1
  })
  const lastOnly = order === 1 ? [] : order === 2 ? [-1] : [-1, 1]
  if (order === 0) return []
  return [
    below(() => 1),
    below((lag) => (-1) ** lag),
    ...lastOnly.map((side) => below((lag) => (lag === order ? side : 0)))
  ]
}

const cached = boundedCache<MeanModel>(16)

export const make = (hasConstant: boolean, p: number, q: number): MeanModel => {
  const lags = (name: string, order: number) => Array.from({ length: order }, (_, index) => name + (index + 1))
  const from = Number(hasConstant)
  return cached(`${hasConstant} ${p} ${q}`, () => ({
    hasConstant,
    p,
    q,
    names: [...(hasConstant ? ["mu"] : []), ...lags("ar", p), ...lags("ma", q)],
    constraints: [...rootConstraints(from, p, 1), ...rootConstraints(from + p, q, -1)]
  }))
}

/** The mean of a valid `Model`. */
export const of = (model: {
  readonly mean: string
  readonly ar?: number | undefined
  readonly ma?: number | undefined
}) => make(model.mean === "constant", model.ar ?? 0, model.ma ?? 0)

export const isConstant = ({ p, q }: MeanModel): boolean => p + q === 0

/** Values as named coefficients, for returns multiplied by `unit`. Without a constant, μ is 0. */
export const split = ({ hasConstant, p, q }: MeanModel, values: ReadonlyArray<number>, unit = 1) => {
  const from = Number(hasConstant)
  return {
    mu: hasConstant ? values[0] * unit : 0,
    ...(p > 0 && { ar: values.slice(from, from + p) }),
    ...(q > 0 && { ma: values.slice(from + p, from + p + q) })
  }
}

/** The reverse. A coefficient that is absent is 0. */
export const join = ({ hasConstant, p, q }: MeanModel, { mu = 0, ar, ma }: MeanCoefficients<number>, unit = 1) => {
  const values = hasConstant ? [mu / unit] : []
  for (let i = 0; i < p; i++) values.push(ar?.[i] ?? 0)
  for (let j = 0; j < q; j++) values.push(ma?.[j] ?? 0)
  return values
}

/** Whether every root of 1 − Σ cᵢ·zⁱ lies outside the unit circle, by Levinson's recursion run backwards. */
export const hasStableRoots = (coefficients: ReadonlyArray<number>): boolean => {
  const last = coefficients.at(-1)
  if (last === undefined) return true
  const rest = coefficients.slice(0, -1)
  return (
    Math.abs(last) < 1 && hasStableRoots(rest.map((c, i) => (c + last * rest[rest.length - 1 - i]) / (1 - last * last)))
  )
}

/** The rule that the coefficients break, if any. */
export const brokenRule = ({ ar = [], ma = [] }: MeanCoefficients<number>): string | undefined => {
  if (!hasStableRoots(ar)) return "the roots of ar must lie outside the unit circle"
  return hasStableRoots(ma.map((value) => -value)) ? undefined : "the roots of ma must lie outside the unit circle"
}

/** The shocks of a sample. */
export const shocks = ({ mu = 0, ar = [], ma = [] }: MeanCoefficients<number>, returns: Float64Array): Float64Array => {
  const found = new Float64Array(returns.length)
  for (let t = ar.length; t < returns.length; t++) {
    let shock = returns[t] - mu
    for (let i = 1; i <= ar.length; i++) shock -= ar[i - 1] * (returns[t - i] - mu)
    for (let j = 1; j <= ma.length && j <= t; j++) shock -= ma[j - 1] * found[t - j]
    found[t] = shock
  }
  return found
}

/** The reverse of `shocks`, which needs the first P returns too. */
export const returnsFrom = (
  { mu = 0, ar = [], ma = [] }: MeanCoefficients<number>,
  shocks: Float64Array,
  firstReturns: ReadonlyArray<number>
): Float64Array => {
  const found = new Float64Array(shocks.length)
  found.set(firstReturns)
  for (let t = ar.length; t < shocks.length; t++) {
    let value = mu + shocks[t]
    for (let i = 1; i <= ar.length; i++) value += ar[i - 1] * (found[t - i] - mu)
    for (let j = 1; j <= ma.length && j <= t; j++) value += ma[j - 1] * shocks[t - j]
    found[t] = value
  }
  return found
}

/** A response this small is lost in rounding. */
const negligibleResponse = 1e-17

/** ψ₀ = 1, ψ₁, …: how much of a shock is in each return from its own on. It ends at `length`, or where the rest are 0. */
export const impulseResponse = ({ ar = [], ma = [] }: MeanCoefficients<number>, length: number): Array<number> => {
  const psi = [1]
  const goesOn = (j: number): boolean =>
    j <= ma.length || ar.some((_, i) => Math.abs(psi[j - 1 - i]) > negligibleResponse)
  for (let j = 1; j < length && goesOn(j); j++) {
    psi.push(ar.reduce((sum, weight, i) => sum + weight * (psi[j - 1 - i] ?? 0), ma[j - 1] ?? 0))
  }
  return psi
}

/** The response of any estimate has died out by this lag. */
const longestResponse = 40 / rootMargin

/** The returns' long-run variance over the shocks': Σ ψ². */
export const varianceInflation = (mean: MeanCoefficients<number>): number =>
  impulseResponse(mean, longestResponse).reduce((sum, psi) => sum + psi * psi, 0)
