/** What one asset's model expects on each day of a stretch, from the days before it alone. */
import * as Filter from "@effect-garch/forecast/Filter"
import { forecast } from "@effect-garch/forecast/forecast"
import { slice } from "@effect-garch/garch-model/Observations"
import * as Factors from "@effect-garch/pipeline/Factors"
import { sliceTimes } from "@effect-garch/time/Times"
import * as Effect from "effect/Effect"
import type { JoinedAsset } from "../join.js"
import type { AssetMoments } from "./moments.js"

/** Rows `from` to `to` of an asset, without what its file said of all of them. */
export const rowsOf = (asset: JoinedAsset, from: number, to: number): JoinedAsset => {
  const { name, dates, fit } = asset
  return { name, fit, ...slice(asset, from, to), dates: dates && sliceTimes(dates, from, to) }
}

export interface AssetDay extends AssetMoments {
  /** The expected return of the day, and of the sum that starts on it. */
  readonly mean: number
  readonly sumMean: number
  /** The day's standardised residual, which is known only after it. */
  readonly residual: number
  /** Where the model stands before the day. Only sums need it. */
  readonly filter?: Filter.Filter
}

/** The days `from` to `to`, and the filter after them. */
export const assetDays = Effect.fnUntraced(function* (
  start: Filter.Filter,
  asset: JoinedAsset,
  { from, to, horizon }: { readonly from: number; readonly to: number; readonly horizon: number }
) {
  const { means, variances, residuals, filter: last } = yield* Filter.run(start, rowsOf(asset, from, to))
  const days = Array.from(means, (mean, t): AssetDay => {
    const variance = variances.subarray(t, t + 1)
    return { mean, sumMean: mean, variances: variance, sumVariances: variance, residual: residuals[t] }
  })
  const mu = start.fit.parameters.mu.estimate
  let filter = start
  for (let t = 0; horizon > 1 && t < days.length; t++) {
    const { steps } = yield* forecast(filter, { horizon, levels: [] })
    days[t] = {
      ...days[t],
      sumMean: steps.reduce((sum, step) => sum + (step.mean ?? mu * Factors.productIn(step)), 0),
      variances: steps.map(({ variance }) => variance),
      sumVariances: steps.map(({ cumulativeVariance }) => cumulativeVariance),
      filter
    }
    filter = (yield* Filter.run(filter, rowsOf(asset, from + t, from + t + 1))).filter
  }
  return { days, filter: last }
})
