import * as QuasiLikelihood from "@effect-garch/distributions/QuasiLikelihood"
import type { Qmle } from "@effect-garch/estimators/Qmle"
import type { Series } from "@effect-garch/estimators/Series"
import { gaussianBehind } from "@effect-garch/estimators/stepFacts"
import { gaussianQmle } from "@effect-garch/estimators/steps"
import { meanKeys } from "@effect-garch/garch-model/Coefficients"
import type { Model } from "@effect-garch/garch-model/Model"
import * as Effect from "effect/Effect"
import * as Struct from "effect/Struct"
import { namesGaussian } from "../likelihoodInput.js"
import type { Method, Warm } from "./Method.js"

/** The Gaussian fit, with which the paper's methods begin. */
export const gaussianStep = (series: Series, model: Model, warm: Warm | undefined) =>
  gaussianQmle(series, model, {
    start: warm?.first.parameters,
    estimateOnly: warm !== undefined,
    local: warm?.local === true,
    earlier: warm?.earlier && gaussianBehind(warm.earlier.first)
  })

/** Where the next step starts: at the Gaussian fit's mean, and at the variance of any earlier estimate. */
export const startAfter = ({ parameters }: Qmle, warm: Warm | undefined) =>
  warm ? { ...parameters, ...Struct.omit(warm.last.parameters, ...meanKeys) } : parameters

export const gaussian: Method<"gaussian"> = {
  name: "gaussian",
  label: "Gaussian QMLE",
  defaults: { likelihood: QuasiLikelihood.gaussian, covariance: "sandwich" },
  rules: ({ likelihood }) => [
    [!namesGaussian(likelihood), "likelihood", "does not apply to the method gaussian. Leave out one of them"]
  ],
  recipe: (series, { model }, { warm }) => Effect.map(gaussianStep(series, model, warm), (last) => ({ last })),
  hasFirstStep: false
}
