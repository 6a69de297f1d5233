/** Nyblom's (1989) test that the parameters stay constant, against their drifting or shifting at an unknown date. */

import type { Qmle, TwoSteps } from "@effect-garch/estimators/Qmle"
import type { Named } from "@effect-garch/support/Named"
import { cholesky, fromRows, solve } from "@effect-garch/support/triangle"
import { dot, meanOf } from "@effect-garch/support/vectors"
import * as Schema from "effect/Schema"
import { bridgeTail } from "./internal/bridgeTail.js"
import { usersScores } from "./internal/usersScores.js"

/** `degreesOfFreedom` is the number of parameters tested. The law is not chi-square. */
const Result = Schema.Struct({ statistic: Schema.Finite, degreesOfFreedom: Schema.Int, pValue: Schema.Finite })

/** A small p-value means that a parameter changed within the sample. One on a boundary, or not identified, has no test. */
export const NyblomTest = Schema.Struct({
  /** Of all the parameters that have a test of their own. */
  joint: Schema.NullOr(Result),
  parameters: Schema.Array(Schema.Struct({ name: Schema.String, test: Schema.NullOr(Result) }))
})
export type NyblomTest = Named<typeof NyblomTest.Type>

/** L = Σ Sₜᵀ·V⁻¹·Sₜ/n, with Sₜ the running sum of the scores and V their outer product, as in Hansen (1992). */
export const testScores = (scores: ReadonlyArray<Float64Array>): typeof Result.Type | null => {
  if (scores.length === 0) return null
  const centred = scores.map((score) => {
    const centre = meanOf(score)
    return score.map((value) => value - centre)
  })
  const running = centred.map((score) => {
    const sums = score.slice()
    for (let t = 1; t < sums.length; t++) sums[t] += sums[t - 1]
    return sums
  })
  const products = (columns: ReadonlyArray<Float64Array>) =>
    columns.map((left) => columns.map((right) => dot(left, right)))
  const factor = cholesky(fromRows(products(centred)), 1e-12)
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
