import { withRule } from "@effect-garch/support/options"
import { sumOf } from "@effect-garch/support/vectors"
import * as Schema from "effect/Schema"

/**
 * Regressors, by name. For a `varianceRegressor`, row t is known at the end of period t, and enters the variance of
 * t + 1. Any other is a same-day regressor, whose row t enters period t.
 */
export type Regressors = Readonly<Record<string, ArrayLike<number>>>

export const RegressorNames = Schema.Array(Schema.String).pipe(
  Schema.maxItems(10),
  Schema.filter((given) => new Set(given).size === given.length),
  withRule("must be at most 10 different names")
)

const faultOf = (name: string, given: Regressors | undefined, count: number, option: string): string | undefined => {
  const values = given && Object.hasOwn(given, name) ? given[name] : undefined
  const isVariance = option === "varianceRegressor"
  if (typeof values !== "object" || values === null) {
    // The reader takes this name for the range, so a user may expect a fit to take it too.
    if (name === "auto" && isVariance)
      return "is not a column. For the OHLC range, name range, or leave the option out under the auto model"
    return `did not come with the returns. Pass { returns, regressors }, or read the file with ${option}`
  }
  if (values.length !== count) return `has ${values.length} values for ${count} returns`
  for (let index = 0; index < count; index++) {
    const value = values[index]
    if (Number.isFinite(value) && (value >= 0 || !isVariance)) continue
    return `is ${value} at index ${index}, and not a ${isVariance ? "variance of 0 or more" : "finite number"}`
  }
  return undefined
}

/** The first of the named regressors that cannot go with `count` returns, and why, as the end of a sentence. */
export const findRegressorFault = (
  names: ReadonlyArray<string>,
  given: Regressors | undefined,
  count: number,
  option = "varianceRegressor"
) =>
  names
    .map((name) => ({ name, reason: faultOf(name, given, count, option) }))
    .find((fault): fault is { name: string; reason: string } => fault.reason !== undefined)

/** The named regressors alone, or undefined if there are no names. */
export const pickRegressors = (names: ReadonlyArray<string>, given: Regressors | undefined): Regressors | undefined =>
  names.length === 0
    ? undefined
    : Object.fromEntries(Object.entries(given ?? {}).filter(([name]) => names.includes(name)))

/** What each regressor is on average, given its ratios to the variance, where the variance has this value. */
export const typicalRegressors = (
  regressors: ReadonlyArray<{ readonly ratios: Float64Array }>,
  variance: number
): Array<number> => regressors.map(({ ratios }) => (variance * sumOf(ratios)) / ratios.length)

/** The key of a regressor's news in a saved state. */
export const regressorNewsName = (index: number): string => `regressor${index + 1}`
