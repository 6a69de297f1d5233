/**
 * Correlations between one asset's return and another's a period later. Tokyo answers New York on the next day, and the
 * gap between a fund and its index closes again. DCC sees neither, and both change the variance of a sum of periods.
 */

import { fittedReturns } from "@effect-garch/pipeline/fittedSample"
import { centred, dotAt } from "@effect-garch/support/vectors"
import type { PortfolioModel } from "../../PortfolioModel.js"
import type { PortfolioWarning } from "../../PortfolioWarning.js"
import { type Draws, total } from "./Holding.js"

export interface Lags {
  /** The autocorrelation of the portfolio's return at one period. */
  readonly autocorrelation: number
  /** The variance of a sum of this many returns, over the sum of their variances. */
  readonly varianceRatio: (horizon: number) => number
}

/** The lagged correlations count once they are this many standard errors from 0. */
const SIGNIFICANT = 2.5

/** Sums of more periods than this are too few in a sample, so their variance is extrapolated. */
const LONGEST_SUM = 10
const RETURNS_FOR_EACH_PERIOD = 50

const productAt = (x: Float64Array, y: Float64Array, lag = 0): number => dotAt(x, lag, y, 0, x.length - lag)

const autocorrelationOf = (x: Float64Array): number => productAt(x, x, 1) / productAt(x, x)

/** The variance of overlapping sums of `length` centred values, with Lo and MacKinlay's (1988) correction for the mean. */
const varianceOfSums = (x: Float64Array, length: number): number => {
  let [sum, squares] = [0, 0]
  for (let t = 0; t < x.length; t++) {
    sum += x[t] - (t >= length ? x[t - length] : 0)
    if (t >= length - 1) squares += sum * sum
  }
  return squares / ((x.length - length + 1) * (1 - length / x.length))
}

/** Beyond the longest sum, each period adds what the later half of its periods added on average. */
const varianceRatioOf = (x: Float64Array): Lags["varianceRatio"] => {
  const longest = Math.max(2, Math.min(LONGEST_SUM, Math.floor(x.length / RETURNS_FOR_EACH_PERIOD)))
  const sums = Array.from({ length: longest + 1 }, (_, length) => varianceOfSums(x, length))
  const half = Math.floor(longest / 2)
  // A hedge's gap may seem to close entirely, but costs and dividends keep it drifting.
  const slope = Math.max((sums[longest] - sums[half]) / (longest - half), sums[longest] / (4 * longest))
  return (horizon) => (sums[Math.min(horizon, longest)] + slope * Math.max(0, horizon - longest)) / (horizon * sums[1])
}

/**
 * The lags of a portfolio over the fitted days, or nothing if its assets' own autocorrelations explain them. Each day's
 * returns are divided by one volatility for all assets, so that a crisis does not decide the result and the legs of a
 * hedge keep their proportions.
 */
const lagsAt = (
  { assets }: PortfolioModel,
  returns: ReadonlyArray<Float64Array>,
  weights: Float64Array
): Lags | undefined => {
  const scales = total(
    assets.map(({ filter }, i) => filter.fit.volatilities.map((each) => Math.abs(weights[i]) * each))
  )
  const parts = returns.flatMap((own, i) =>
    weights[i] === 0 ? [] : [centred(own.map((value, t) => (weights[i] * value) / scales[t]))]
  )
  const whole = total(parts)
  const [squares, autocorrelation] = [productAt(whole, whole), autocorrelationOf(whole)]
  // If sums of returns correlated as single ones do, each asset would bring its own, by its share of the variance.
  const explained = parts.reduce((sum, part) => sum + (autocorrelationOf(part) * productAt(part, whole)) / squares, 0)
  const sizes = whole.map((value) => value * value)
  const standardError = Math.sqrt(productAt(sizes, sizes, 1)) / squares
  const isSignificant = Math.abs(autocorrelation - explained) > SIGNIFICANT * standardError
  return isSignificant ? { autocorrelation, varianceRatio: varianceRatioOf(whole) } : undefined
}

/** The lags for any weights. A backtest asks each day, mostly with the same weights, so the last answer is kept. */
export const lagsIn = (model: PortfolioModel): ((weights: Float64Array) => Lags | undefined) => {
  const returns = model.assets.map(({ filter }) => centred(fittedReturns(filter.fit)))
  let last: { readonly weights: Float64Array; readonly lags: Lags | undefined } | undefined
  return (weights) => {
    if (last === undefined || last.weights.some((weight, i) => weight !== weights[i])) {
      last = { weights, lags: lagsAt(model, returns, weights) }
    }
    return last.lags
  }
}

/** Paths draw their days independently, so they have no lags. This stretches their sums about the mean to `variance`. */
export const withVariance = ({ returns, money }: Draws, variance: number): Draws => {
  const deviations = centred(returns)
  const extra = Math.sqrt((variance * returns.length) / productAt(deviations, deviations)) - 1
  const stretch = (draws: Float64Array) => centred(draws).map((deviation, path) => draws[path] + extra * deviation)
  return { returns: stretch(returns), money: money && stretch(money) }
}

const cause = "Some assets lag others, as when markets close hours apart or a hedge's gap closes again"

export const lagWarnings = (lags: Lags | undefined, horizon: number): Array<PortfolioWarning> => {
  if (lags === undefined) return []
  const value = lags.varianceRatio(horizon)
  const message =
    `${cause}: the portfolio's return has an ` +
    `autocorrelation of ${lags.autocorrelation.toFixed(2)}. The cumulative volatility and the risk allow for it. Over ${horizon} ` +
    `periods the variance is ${Number(value.toPrecision(2))} times the sum of the periods' own, as it was in the sample.`
  return [{ _tag: "LaggedCorrelation", message, value, horizon: 2 }]
}

/** For a backtest, in which `count` of the forecasts allowed for lags. */
export const laggedDayWarnings = (count: number, forecasts: number): Array<PortfolioWarning> =>
  count === 0
    ? []
    : [{ _tag: "LaggedCorrelation", message: `${cause}. ${count} of ${forecasts} forecasts allowed for it.`, count }]
