import { upperGamma } from "@effect-garch/support/special"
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
  // One less the distribution function would be 0 below 1e-16.
  pValue: upperGamma(degreesOfFreedom / 2, statistic / 2)
})
