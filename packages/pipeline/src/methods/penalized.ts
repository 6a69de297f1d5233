/** The method of the model `auto`: one fit, shrunk towards typical values. */

import { penalizedQmle } from "@effect-garch/estimators/penalizedQmle"
import { forPeriodsOf } from "@effect-garch/estimators/prior"
import type { Series } from "@effect-garch/estimators/Series"
import { rateOfTimes, TRADING_DAYS } from "@effect-garch/time/Calendar"
import type { Times } from "@effect-garch/time/Times"
import * as Effect from "effect/Effect"
import { inputFields } from "../factors/inputs.js"
import type { Method } from "./Method.js"

/** The options that it takes. */
const options = [
  "model",
  "p",
  "q",
  "mean",
  "varianceRegressor",
  "varianceFactor",
  "varianceShift",
  "seasonal",
  ...Object.keys(inputFields),
  "confidence"
]

/** A smaller mean, in standard deviations, changes no variance by 1%, and its estimate would add more noise than that. */
const materialMean = 0.1
/** How many of its standard errors the mean must be from 0. */
const clearMean = 3

const hasMean = ({ mean, standardized }: Series): boolean =>
  Math.abs(mean) > Math.max(materialMean, clearMean / Math.sqrt(standardized.length))

/** Calendar days count as one trading day each, as do a few missing days. */
const tradingDaysPerPeriod = (times: Times | null | undefined): number => {
  if (times?.intraday) return 0
  const days = TRADING_DAYS / ((times && rateOfTimes(times)) ?? TRADING_DAYS)
  return days < 2 ? 1 : days
}

export const penalized: Method<"penalized"> = {
  name: "penalized",
  label: "penalised QMLE",
  defaults: { likelihood: "auto", covariance: "hessian" },
  rules: ({ keys, model }) =>
    keys.map((key) => [
      !options.includes(key),
      key,
      `does not apply to the model ${model}, whose form and estimator are fixed. Leave it out, or choose another model`
    ]),
  recipe: (series, { model, choosesMean }, { times, warm }) => {
    const days = tradingDaysPerPeriod(times)
    const frequency = days === 0 ? "intraday" : days === 1 ? "daily" : "longer"
    const chosen = choosesMean && hasMean(series) ? { ...model, mean: "constant" as const } : model
    const start = warm && { parameters: warm.last.parameters, eta: warm.last.eta ?? 1 }
    return Effect.map(penalizedQmle(series, chosen, { priors: forPeriodsOf(days), start }), (last) => ({
      last,
      prior: { frequency, regressor: last.leadingRegressor }
    }))
  },
  hasFirstStep: false,
  hasPrior: true,
  choosesFromData: true,
  // It caps the squares that set its scale.
  keepsMeanSquare: true,
  // Learning from the upper tail gave too many breaches on stock indices.
  usesLowerTailAlone: true,
  shrinksTail: true,
  usesVarianceRatio: true
}
