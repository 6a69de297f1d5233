import { Cursor } from "@effect-garch/garch-model/Cursor"
import * as Recursion from "@effect-garch/garch-model/Recursion"
import { typicalRegressors } from "@effect-garch/garch-model/regressors"
import { toParameters } from "@effect-garch/inference/Coefficient"
import type { Named } from "@effect-garch/support/Named"
import { meanSquareOf } from "@effect-garch/support/vectors"
import * as Schema from "effect/Schema"
import type { FitResult } from "./FitResult.js"

/** The next period's variance after each of a range of shocks, in the returns' units. */
export const NewsImpact = Schema.Struct({
  /** The variance of the period in which the shock comes. */
  restingVariance: Schema.Finite,
  /** Returns less their mean, from −5 to 5 resting volatilities in steps of 0.25. */
  shocks: Schema.Array(Schema.Finite),
  variances: Schema.Array(Schema.Finite)
})
export type NewsImpact = Named<typeof NewsImpact.Type>

/** In resting volatilities. */
const sizes = Array.from({ length: 41 }, (_, index) => (index - 20) / 4)

/** A long-run variance further than this factor from the sample's is no typical level. */
const largestDrift = 4

const typicalVariance = ({ volatilities, stationarity: { longRunVariance } }: FitResult): number => {
  const sample = meanSquareOf(volatilities)
  const ratio = (longRunVariance ?? 0) / sample
  return longRunVariance !== null && Math.max(ratio, 1 / ratio) < largestDrift ? longRunVariance : sample
}

/** The cursor at `variance`, after a past that was constant. That past is found by bisection on its logarithm. */
const restingAt = (fit: FitResult, variance: number): Cursor => {
  const parameters = toParameters(fit.parameters)
  const regressors = typicalRegressors(fit.regressors ?? [], variance)
  const after = (logRatio: number) =>
    new Cursor(parameters, Recursion.initial(parameters, variance * Math.exp(logRatio), regressors))
  // A negative β turns EGARCH's response to its past round.
  const direction = after(1).variance < after(-1).variance ? -1 : 1
  let logRatio = 0
  for (let step = 4; step > 1e-13; step /= 2)
    logRatio += after(logRatio).variance < variance ? direction * step : -direction * step
  return after(logRatio)
}

/**
 * The news impact curve of Engle and Ng (1993), for any equation: how one shock moves the next variance, starting from
 * a resting state. The resting variance is the long-run one, or the fit's mean variance if that is absent or far from
 * it.
 *
 * @example
 * ```ts
 * const curve = Effect.map(fit(returns, { model: "gjr" }), newsImpact)
 * ```
 */
export const newsImpact = (fit: FitResult): NewsImpact => {
  const cursor = restingAt(fit, typicalVariance(fit))
  const { variance: restingVariance } = cursor
  const rest = cursor.memory.slice()
  const regressors = typicalRegressors(fit.regressors ?? [], restingVariance)
  const shocks = sizes.map((size) => size * Math.sqrt(restingVariance))
  const variances = shocks.map((shock) => {
    cursor.reset(rest)
    cursor.observe(shock, regressors)
    return cursor.variance
  })
  return { restingVariance, shocks, variances }
}
