/**
 * The versions of a saved fit. A reader drops keys that it does not know, and would forecast wrongly without them. So a
 * fit takes the oldest format that knows every part of it, and any part that no released format lists makes it the newest.
 */
import type { Spec } from "@effect-garch/distributions/QuasiLikelihood"
import type { Model } from "@effect-garch/garch-model/Model"
import { perValidModel } from "@effect-garch/garch-model/markValid"
import * as Schema from "effect/Schema"
import * as Struct from "effect/Struct"

/** The newest that this release reads. */
export const newestFormat = 3

export const FormatVersion = Schema.Literal(1, 2, newestFormat).annotations({
  message: ({ actual }) => ({
    message:
      typeof actual === "number" && actual > newestFormat
        ? `formatVersion ${actual} is newer than this release reads (${newestFormat}). Upgrade effect-garch`
        : `formatVersion must be from 1 to ${newestFormat}`,
    override: true
  })
})

/** The parts that format 1 knows: keys of the model, and the names of equations, factors and likelihood families. */
const inFormatOne = [
  ...["variance", "p", "q", "mean", "presample", "maxPersistence"],
  ...["garch", "gjr"],
  ...["gaussian", "student-t", "generalized-gaussian", "custom"]
]

const inFormatTwo = [
  ...inFormatOne,
  ...["power", "ar", "ma", "regressors", "seasonal"],
  ...["egarch", "aparch", "nagarch", "component", "auto"],
  ...["time-of-day", "skewed-t"]
]

type Version = typeof FormatVersion.Type

const formatOfPart = (part: string): Version =>
  inFormatOne.includes(part) ? 1 : inFormatTwo.includes(part) ? 2 : newestFormat

const newest = (formats: ReadonlyArray<Version>) => Math.max(1, ...formats) as Version

const formatOfModel = perValidModel((model: Model): Version => {
  const keys: Array<string> = Struct.keys(model).filter((key) => model[key] !== undefined)
  return newest(keys.concat(model.variance, model.seasonal ?? []).map(formatOfPart))
})

const formatOfLikelihood = (spec: Spec): Version =>
  spec.family === "mixture"
    ? newest(spec.components.map(({ likelihood }) => formatOfPart(likelihood.family)))
    : formatOfPart(spec.family)

/** The oldest format that holds a fit of this model, under the likelihoods of its two steps. */
export const formatFor = (model: Model, first: Spec, last: Spec) =>
  Math.max(formatOfModel(model), formatOfLikelihood(first), formatOfLikelihood(last)) as Version
