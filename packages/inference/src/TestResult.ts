import chiSquareCdf from "@stdlib/stats-base-dists-chisquare-cdf"
import * as Schema from "effect/Schema"

/** A test statistic with its chi-square p-value. */
export const TestResult = Schema.Struct({
  statistic: Schema.Finite,
  degreesOfFreedom: Schema.Int,
  pValue: Schema.Finite
})
export type TestResult = typeof TestResult.Type

/** The result of a test whose statistic is chi-square under the null. */
export const chiSquareTest = (statistic: number, degreesOfFreedom: number): TestResult => ({
  statistic,
  degreesOfFreedom,
  pValue: 1 - chiSquareCdf(statistic, degreesOfFreedom)
})
