/** The versions of a saved fit. A reader of format 1 drops keys that it does not know, and would forecast wrongly without them. */
import type { Spec } from "@effect-garch/distributions/QuasiLikelihood"
import type { Model } from "@effect-garch/garch-model/Model"
import * as Schema from "effect/Schema"

/** The newest that this release reads. */
export const newestFormat = 2

export const FormatVersion = Schema.Literal(1, newestFormat).annotations({
  message: ({ actual }) => ({
    message:
      typeof actual === "number" && actual > newestFormat
        ? `formatVersion ${actual} is newer than this release reads (${newestFormat}). Upgrade effect-garch`
        : `formatVersion must be from 1 to ${newestFormat}`,
    override: true
  })
})

/** All that format 1 can express. */
const formatOne = {
  modelKeys: ["variance", "p", "q", "mean", "presample", "maxPersistence"],
  equations: ["garch", "gjr"],
  families: ["gaussian", "student-t", "generalized-gaussian", "custom"]
}

const familiesIn = (spec: Spec): Array<string> =>
  spec.family === "mixture" ? spec.components.map(({ likelihood }) => likelihood.family) : [spec.family]

/** The oldest format that holds a fit of this model under these likelihoods. */
export const formatFor = (model: Model, likelihoods: ReadonlyArray<Spec>): typeof FormatVersion.Type =>
  formatOne.equations.includes(model.variance) &&
  Object.keys(model).every((key) => formatOne.modelKeys.includes(key)) &&
  likelihoods.flatMap(familiesIn).every((family) => formatOne.families.includes(family))
    ? 1
    : 2
