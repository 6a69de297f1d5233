/** Nyblom's (1989) test that the parameters stay constant, against their drifting or shifting at an unknown date. */

import type { Qmle, TwoSteps } from "@effect-garch/estimators/Qmle"
import type { Named } from "@effect-garch/support/Named"
import { cholesky, fromRows, solve } from "@effect-garch/support/triangle"
import { centred, dot } from "@effect-garch/support/vectors"
import * as Schema from "effect/Schema"
import { usersScores } from "./stackedScores.js"

/** The real and imaginary part of log(w/sin w) for w = √(2s), on the branch that is continuous for s in the first quadrant. */
const logRatio = (real: number, imaginary: number): readonly [number, number] => {
  const size = Math.sqrt(2 * Math.hypot(real, imaginary))
  const angle = Math.atan2(imaginary, real) / 2
  const [u, v] = [size * Math.cos(angle), size * Math.sin(angle)]
  // sin w = (i/2)·exp(−iw)·(1 − exp(2iw)), and the last factor stays in the right half-plane.
  const [x, y] = [1 - Math.exp(-2 * v) * Math.cos(2 * u), -Math.exp(-2 * v) * Math.sin(2 * u)]
  return [Math.log((2 * size) / Math.hypot(x, y)) - v, angle - Math.PI / 2 + u - Math.atan2(y, x)]
}

/** Errors are kept to about exp(−30) of the integrand's size. */
const logPrecision = 30

/**
 * The tail of L = ∫₀¹ |B(r)|² dr for a Brownian bridge B in k dimensions, which for k = 1 is Cramér and von Mises's.
 * L is Σⱼ χ²ₖ/(jπ)², so E exp(sL) = (w/sin w)^(k/2) with w = √(2s), for s under π²/2.
 * P(L > x) = (1/π)·∫₀^∞ Re[E exp(sL)·exp(−sx)/s] dt along s = c + it, by the midpoint rule. Good to about 1e-12.
 */
export const bridgeTail = (x: number, k: number): number => {
  const c = Math.min(2.5, 20 / k)
  const atStart = (k / 2) * logRatio(c, 0)[0]
  // Chernoff's bound: below it the integral would be all rounding error.
  if (atStart - c * x < -logPrecision) return 0
  const step = (2 * Math.PI) / (x + k + logPrecision / c)
  let sum = 0
  for (let t = step / 2, logSize = atStart; logSize > atStart - logPrecision; t += step) {
    const [real, imaginary] = logRatio(c, t)
    const phase = (k / 2) * imaginary - t * x
    logSize = (k / 2) * real
    sum += (Math.exp(logSize - c * x) * (c * Math.cos(phase) + t * Math.sin(phase))) / (c * c + t * t)
  }
  return Math.min(1, Math.max(0, (sum * step) / Math.PI))
}

/** `degreesOfFreedom` is the number of parameters tested. The law is not chi-square. */
const Result = Schema.Struct({ statistic: Schema.Finite, degreesOfFreedom: Schema.Int, pValue: Schema.Finite })

/**
 * The result of Nyblom's stability test. A small p-value means that a parameter changed within the sample. One on a
 * boundary, or not identified, has no test.
 */
export const NyblomTest = Schema.Struct({
  /** Of all the parameters that have a test of their own. */
  joint: Schema.NullOr(Result),
  parameters: Schema.Array(Schema.Struct({ name: Schema.String, test: Schema.NullOr(Result) }))
})
export type NyblomTest = Named<typeof NyblomTest.Type>

/** L = Σ Sₜᵀ·V⁻¹·Sₜ/n, with Sₜ the running sum of the scores and V their outer product, as in Hansen (1992). */
export const testScores = (scores: ReadonlyArray<Float64Array>): typeof Result.Type | null => {
  if (scores.length === 0) return null
  const deviations = scores.map(centred)
  const running = deviations.map((score) => {
    const sums = score.slice()
    for (let t = 1; t < sums.length; t++) sums[t] += sums[t - 1]
    return sums
  })
  const products = (columns: ReadonlyArray<Float64Array>) =>
    columns.map((left) => columns.map((right) => dot(left, right)))
  const factor = cholesky(fromRows(products(deviations)), 1e-12)
  if (factor === undefined) return null
  const statistic = products(running).reduce((trace, row, i) => trace + solve(factor, row)[i], 0) / scores[0].length
  return { statistic, degreesOfFreedom: scores.length, pValue: bridgeTail(statistic, scores.length) }
}

/**
 * Each named parameter is tested on the equation that estimates it: after two steps, the mean's Gaussian score and the
 * variance's second-step score. Noise in an earlier step tilts the running sums evenly, which estimation takes out.
 */
export const nyblom = (steps: Qmle | TwoSteps, names: ReadonlyArray<string>): NyblomTest => {
  const { unknowns, scores } = usersScores(steps)
  const tested = names.map((name) => scores.filter((_, i) => unknowns[i].name === name && unknowns[i].valid))
  return {
    joint: testScores(tested.flat()),
    parameters: names.map((name, i) => ({ name, test: testScores(tested[i]) }))
  }
}
