import incompleteGamma from "@stdlib/math-base-special-gammainc"
import * as Schema from "effect/Schema"

/** A test statistic with its chi-square p-value. */
export const TestResult = Schema.Struct({
  statistic: Schema.Finite,
  degreesOfFreedom: Schema.Int,
  pValue: Schema.Finite
})
export type TestResult = typeof TestResult.Type

/** The regularised upper incomplete gamma function. One less the distribution function would be 0 below 1e-16. */
const upperTail = (statistic: number, degreesOfFreedom: number): number =>
  statistic === Infinity ? 0 : incompleteGamma(Math.max(0, statistic) / 2, degreesOfFreedom / 2, true, true)

/** The result of a test whose statistic is chi-square under the null. */
export const chiSquareTest = (statistic: number, degreesOfFreedom: number): TestResult => ({
  statistic,
  degreesOfFreedom,
  pValue: upperTail(statistic, degreesOfFreedom)
})
