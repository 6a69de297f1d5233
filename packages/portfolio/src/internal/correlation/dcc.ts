/**
 * Engle's (2002) recursion Qₜ = (1 − a − b)·Q̄ + a·zₜ₋₁zₜ₋₁′ + b·Qₜ₋₁, and the correlations that it gives. The asymmetric
 * form of Cappiello, Engle and Sheppard (2006) adds g·(nₜ₋₁nₜ₋₁′ − N̄), where n = min(z, 0).
 */
import { entry, orderOf, rowStart, type Triangle, tabulate } from "@effect-garch/support/triangle"
import { dotAt } from "@effect-garch/support/vectors"
import type { Work } from "@effect-garch/support/Work"

/** Each asset's standardised residuals, on the same days. */
export type Residuals = ReadonlyArray<Float64Array>

export interface Dcc {
  readonly a: number
  readonly b: number
  readonly g?: number | undefined
  /** The share by which every correlation is moved to the average one. */
  readonly shrinkage: number
  /** Q̄. */
  readonly target: Triangle
  /** N̄ = mean(nn′), where there is a g. */
  readonly negativeTarget?: Triangle | undefined
}

export const isConstant = ({ a, g = 0 }: Pick<Dcc, "a" | "g">): boolean => a === 0 && g === 0

/** Q̄ = mean(zz′). */
export function* targetOf(residuals: Residuals): Work<Triangle> {
  const days = residuals[0].length
  const target = new Float64Array(rowStart(residuals.length))
  for (let i = 0; i < residuals.length; i++) {
    for (let j = 0; j <= i; j++) target[rowStart(i) + j] = dotAt(residuals[i], 0, residuals[j], 0, days) / days
    yield
  }
  return target
}

/** Takes one day's residuals into `state`. */
export const advance = ({ a, b, g = 0, target, negativeTarget }: Dcc, state: Triangle, z: Float64Array): void => {
  const rest = 1 - a - b
  for (let i = 0, at = 0; i < z.length; i++) {
    const news = a * z[i]
    for (let j = 0; j <= i; j++, at++) state[at] = rest * target[at] + news * z[j] + b * state[at]
  }
  if (g === 0 || negativeTarget === undefined) return
  const falls = z.map((value) => Math.min(value, 0))
  for (let i = 0, at = 0; i < z.length; i++) {
    for (let j = 0; j <= i; j++, at++) state[at] += g * (falls[i] * falls[j] - negativeTarget[at])
  }
}

/** Runs from `start` through the days, and gives the Q that follows them. `visit` sees each day with its own Q. */
export function* run(
  dcc: Dcc,
  start: Triangle,
  residuals: Residuals,
  visit?: (day: number, z: Float64Array, state: Triangle) => void
): Work<Triangle> {
  const state = start.slice()
  const z = new Float64Array(residuals.length)
  for (let day = 0; day < residuals[0].length; day++) {
    for (let i = 0; i < z.length; i++) z[i] = residuals[i][day]
    visit?.(day, z, state)
    advance(dcc, state, z)
    if (day % 16 === 0) yield
  }
  return state
}

/** Of the entries off the diagonal. One asset has none, and 1 stands in. */
export const averageOf = (correlation: Triangle): number => {
  const order = orderOf(correlation)
  let sum = -order
  for (let at = 0; at < correlation.length; at++) sum += correlation[at]
  return order === 1 ? 1 : sum / rowStart(order - 1)
}

/** Moves each correlation towards the average one. A matrix of equal correlations is positive definite, and so is the mix. */
const shrink = (correlation: Triangle, share: number): Triangle => {
  if (share === 0) return correlation
  const average = averageOf(correlation)
  return tabulate(orderOf(correlation), (i, j) =>
    i === j ? 1 : (1 - share) * entry(correlation, i, j) + share * average
  )
}

/** R: Q scaled to a unit diagonal, and shrunk. */
export const correlationOf = (state: Triangle, shrinkage: number): Triangle => {
  const order = orderOf(state)
  const scales = new Float64Array(order).map((_, i) => 1 / Math.sqrt(state[rowStart(i) + i]))
  const correlation = new Float64Array(state.length)
  for (let i = 0, at = 0; i < order; i++) {
    for (let j = 0; j < i; j++, at++) correlation[at] = state[at] * (scales[i] * scales[j])
    correlation[at++] = 1
  }
  return shrink(correlation, shrinkage)
}

/** E[nᵢnⱼ] rises with the correlation by the chance that both assets fall, which is about a third. */
const BOTH_FALL = 1 / 3

/** The correlations `ahead` periods after the next, from Engle and Sheppard's (2001) E Q = Q̄ + (a + b)^ahead·(Q − Q̄). */
export const correlationAhead = ({ a, b, g = 0, target, shrinkage }: Dcc, state: Triangle, ahead: number): Triangle => {
  const left = Math.min(a + b + BOTH_FALL * g, 1) ** ahead
  return correlationOf(ahead === 0 ? state : state.map((q, at) => target[at] + left * (q - target[at])), shrinkage)
}

/** The assets in an order that their residuals decide, so that nothing depends on the one in which they were given. */
export const canonicalOrder = (residuals: Residuals): Array<number> => {
  const sizes = residuals.map((z) => z.reduce((sum, value) => sum + Math.abs(value), 0))
  return Array.from(sizes.keys()).sort((i, j) => sizes[j] - sizes[i])
}
