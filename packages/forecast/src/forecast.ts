import * as RandomStream from "@effect-garch/distributions/RandomStream"
import * as MeanModel from "@effect-garch/garch-model/MeanModel"
import { checkDates, type Dates, dateAt, type InvalidDates } from "@effect-garch/garch-model/Observations"
import * as Recursion from "@effect-garch/garch-model/Recursion"
import { toParameters } from "@effect-garch/inference/Coefficient"
import * as Calendar from "@effect-garch/pipeline/Calendar"
import type { FitResult } from "@effect-garch/pipeline/FitResult"
import { shockMoments, shocksOf } from "@effect-garch/pipeline/unscaled"
import type { Warning } from "@effect-garch/pipeline/Warning"
import * as Work from "@effect-garch/support/Work"
import * as Effect from "effect/Effect"
import { type InvalidRiskOption, VarianceOverflow } from "./errors.js"
import * as Filter from "./Filter.js"
import { ForecastConfig } from "./ForecastConfig.js"
import type { ForecastResult } from "./ForecastResult.js"
import { longHorizon } from "./internal/longHorizon.js"
import { lowerTail } from "./internal/lowerTail.js"
import { summedPaths } from "./internal/paths.js"
import { expectedReturns, variancesOfReturns, variancesOfSums } from "./internal/returnMoments.js"
import { riskOf, riskOfReturn, shockLaw } from "./internal/risk.js"
import { checker, levelsOf } from "./riskOptions.js"

/** Every way in which `forecast` can fail. */
export type ForecastError = InvalidRiskOption | InvalidDates | VarianceOverflow

const checkConfig = checker(ForecastConfig)

const defaultPaths = (horizon: number): number => Math.max(10_000, Math.min(100_000, Math.round(1e7 / horizon)))

function* doubts({
  fit,
  steps,
  risk,
  simulation,
  periodsPerYear,
  periodsPerYearSource
}: Omit<ForecastResult, "warnings">): Generator<Warning> {
  const drift = longHorizon(
    fit,
    steps.map(({ variance, shockVariance = variance }) => Math.sqrt(shockVariance))
  )
  if (drift !== undefined) yield drift
  const lowest = Math.min(...risk.map(({ level }) => level))
  if (lowest * fit.data.n < 1) {
    const message = `A level of ${lowest} lies beyond the worst of ${fit.data.n} residuals, so its risk is an extrapolation.`
    yield { _tag: "ExtrapolatedTail", message, value: lowest }
  }
  if (simulation !== null && lowest * simulation.paths < 20) {
    const message = `Few of the ${simulation.paths} paths reach a level of ${lowest}, so the risk over several periods is noisy. Use more paths.`
    yield { _tag: "FewPaths", message, count: simulation.paths }
  }
  if (periodsPerYearSource === "dates" && !Calendar.isRegular(periodsPerYear)) {
    const message = `The dates give ${periodsPerYear} returns a year, which is no usual frequency. If that is wrong, give the periods per year.`
    yield { _tag: "IrregularDates", message, value: periodsPerYear }
  }
}

const checkFinite = (values: Float64Array): Effect.Effect<void, VarianceOverflow> =>
  values.every((value) => Math.abs(value) < 1e280) ? Effect.void : new VarianceOverflow({ during: "forecast" })

/**
 * Forecasts the variance of each coming period, and the risk of the next one and of the whole horizon. Shocks follow
 * the fit's residuals, not its likelihood. A fit of a dated series knows its calendar; for one of bare returns,
 * `dates` can tell it.
 *
 * @example
 * ```ts
 * const tomorrow = Effect.flatMap(fit(returns), (model) => forecast(model, { horizon: 1, levels: [0.01] }))
 * ```
 */
export const forecast = Effect.fn("forecast")(function* (
  model: FitResult | Filter.Filter,
  { dates, ...config }: ForecastConfig & { readonly dates?: Dates | null | undefined } = {}
): Effect.fn.Return<ForecastResult, ForecastError> {
  const { horizon = 10, paths = defaultPaths(horizon), seed = 0 } = yield* checkConfig(config)
  const levels = yield* levelsOf(config, [0.01, 0.05])
  const filter = Filter.from(model)
  const { fit, state } = filter
  const parameters = toParameters(fit.parameters)

  const times = yield* checkDates(dates, fit.data.n)
  const origin = (filter === model ? null : dateAt(times, fit.data.n - 1)) ?? filter.lastDate
  const inferred = times === null ? filter.periodsPerYear : Calendar.rateOfTimes(times)
  const periodsPerYear = config.periodsPerYear ?? inferred ?? Calendar.TRADING_DAYS
  const expectedDates = Calendar.datesAfter(origin, inferred, horizon)

  const shockVariances = Recursion.expectedVariances(parameters, state, { horizon, shocks: shocksOf(fit) })
  yield* checkFinite(shockVariances)
  const means = expectedReturns(parameters, state, horizon)
  const ofSums = variancesOfSums(parameters, shockVariances)
  const isArma = !MeanModel.isConstant(MeanModel.of(fit.model))
  let cumulativeMean = 0
  const steps = Array.from(variancesOfReturns(parameters, shockVariances), (variance, step) => {
    const cumulativeVariance = ofSums[step]
    cumulativeMean += means[step]
    return {
      horizon: step + 1,
      expectedDate: expectedDates[step],
      variance,
      volatility: Math.sqrt(variance),
      annualizedVolatility: Math.sqrt(variance * periodsPerYear),
      cumulativeVariance,
      cumulativeVolatility: Math.sqrt(cumulativeVariance),
      ...(isArma && { mean: means[step], cumulativeMean, shockVariance: shockVariances[step] })
    }
  })

  const shocks = shockLaw(fit.residuals, 1)
  const heading = (level: number, horizon: number) => ({ level, horizon, expectedDate: expectedDates[horizon - 1] })
  const risk = levels.map((level) => ({
    ...heading(level, 1),
    ...riskOfReturn(riskOf(shocks, level), means[0], shockVariances[0])
  }))
  const simulation = horizon > 1 && levels.length > 0 ? { paths, seed } : null
  if (simulation !== null) {
    const plan = {
      horizon,
      paths,
      shockAt: shocks.quantile,
      moments: shockMoments(fit),
      sample: fit,
      random: RandomStream.make(seed)
    }
    const sums = yield* Work.run(() => summedPaths(parameters, state, plan))
    yield* checkFinite(sums)
    const law = lowerTail(sums, Math.max(...levels))
    risk.push(...levels.map((level) => ({ ...heading(level, horizon), ...riskOf(law, level) })))
  }
  yield* Effect.logDebug("forecast", { origin, horizon, simulation })

  const periodsPerYearSource = config.periodsPerYear ? "given" : inferred ? "dates" : "assumed"
  const result = { fit, origin, periodsPerYear, periodsPerYearSource, steps, risk, simulation } as const
  return { ...result, warnings: [...doubts(result)] }
})
