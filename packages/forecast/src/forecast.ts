import * as MeanModel from "@effect-garch/garch-model/MeanModel"
import { toParameters } from "@effect-garch/inference/Coefficient"
import * as Factors from "@effect-garch/pipeline/Factors"
import type { FitResult } from "@effect-garch/pipeline/FitResult"
import { fittedReturns } from "@effect-garch/pipeline/fittedSample"
import * as Calendar from "@effect-garch/time/Calendar"
import type { Dates, InvalidDates } from "@effect-garch/time/Times"
import * as Effect from "effect/Effect"
import { comingWarnings } from "./coming.js"
import type { InvalidRiskOption, VarianceOverflow } from "./errors.js"
import type * as Filter from "./Filter.js"
import { ForecastConfig } from "./ForecastConfig.js"
import type { ForecastResult } from "./ForecastResult.js"
import { implausibleStart, longHorizon } from "./internal/horizon/credibility.js"
import { checkFinite, originOf } from "./internal/horizon/origin.js"
import { volatilityBand } from "./internal/horizon/paths.js"
import { momentsAhead } from "./internal/horizon/returnMoments.js"
import { lowerTail, shockLawUnder } from "./internal/risk/lowerTail.js"
import { compounding, riskRule } from "./internal/risk/money.js"
import { positionOf } from "./Position.js"
import type { RiskWarning } from "./RiskWarning.js"
import { checker, levelsOf } from "./riskOptions.js"
import { riskRows, tailWarnings } from "./riskRows.js"

/** Every way in which `forecast` can fail. */
export type ForecastError = InvalidRiskOption | InvalidDates | VarianceOverflow

const checkConfig = checker(ForecastConfig)

/** Fewer where each takes many steps. */
export const defaultPaths = (steps: number): number => Math.max(10_000, Math.min(100_000, Math.round(1e7 / steps)))

/** A root mean square lies above its band only if a few paths hold most of the expected variance. */
const aboveBand = (steps: ForecastResult["steps"]): RiskWarning | undefined => {
  const step = steps.find(
    ({ variance, shockVariance = variance, volatilityHigh = Infinity }) =>
      Math.sqrt(shockVariance) > 1.1 * volatilityHigh
  )
  if (step === undefined) return undefined
  const message =
    `From horizon ${step.horizon} the volatility forecast lies above its band, because rare shocks, such as a repeat of ` +
    "the sample's largest, hold most of the expected variance. The band and the value at risk describe the usual outcomes."
  return { _tag: "AboveBand", message, horizon: step.horizon }
}

function* doubts(
  filter: Filter.Filter,
  { fit, steps, risk, simulation, periodsPerYear, periodsPerYearSource }: Omit<ForecastResult, "warnings">
): Generator<RiskWarning> {
  const drift = longHorizon(
    fit,
    steps.map((step) => Math.sqrt(step.shockVariance ?? step.variance) / Factors.volatilityFactorIn(step))
  )
  const doubt = implausibleStart(filter, steps[0].volatility) ?? drift ?? aboveBand(steps)
  if (doubt !== undefined) yield doubt
  yield* comingWarnings(filter, steps.length)
  yield* tailWarnings({ risk, simulation }, fit.data.n)
  if (periodsPerYearSource === "dates" && !Calendar.isRegular(periodsPerYear)) {
    const message = `The dates give ${periodsPerYear} returns a year, which is no usual frequency. If that is wrong, give the periods per year.`
    yield { _tag: "IrregularDates", message, value: periodsPerYear }
  }
}

/** What is the same for every forecast from a fit, and takes a pass over its sample. */
const prepare = Effect.fnUntraced(function* (
  fit: FitResult,
  config: ForecastConfig,
  levels: ReadonlyArray<number>,
  periodsPerYear: number
) {
  const evidence = () => ({ ...fit.data, returns: fittedReturns(fit), periodsPerYear })
  const { position, warnings } = yield* positionOf(config, evidence)
  const nextRisk = riskRule(position, { sample: fit.residuals, lawOf: shockLawUnder(fit.method) }, levels)
  return { fit, position, warnings, nextRisk, moments: momentsAhead(fit, toParameters(fit.parameters)) }
})

/** Gives a function that forecasts from one origin after another. It repeats no work for as long as the fit is the same. */
export const makeForecaster = Effect.fnUntraced(function* (config: ForecastConfig) {
  const { horizon = 10, paths = defaultPaths(horizon), seed = 0 } = yield* checkConfig(config)
  const levels = yield* levelsOf(config, [0.01, 0.05])
  let prepared: Effect.Effect.Success<ReturnType<typeof prepare>> | undefined

  return Effect.fnUntraced(function* (
    model: FitResult | Filter.Filter,
    dates?: Dates | null
  ): Effect.fn.Return<ForecastResult, ForecastError> {
    const start = yield* originOf(model, dates, horizon, config.coming)
    const { fit, state, origin, inferred, factors, expectedDates } = start
    const periodsPerYear = config.periodsPerYear ?? inferred ?? Calendar.TRADING_DAYS
    if (prepared?.fit !== fit) prepared = yield* prepare(fit, config, levels, periodsPerYear)
    const { position, warnings, moments, nextRisk } = prepared

    const { means, shockVariances, variances, sumVariances, regressorFactors } = moments(
      state,
      horizon,
      factors,
      start.columns,
      levels.length > 0 ? paths : 0
    )
    yield* checkFinite(shockVariances)
    const simulation = horizon > 1 && levels.length > 0 ? { paths, seed } : null
    const band = simulation && volatilityBand(horizon, paths)
    const compounded = compounding(position, paths)
    const sums =
      band &&
      (yield* start.simulate(paths, seed, (path, step, value, volatility) => {
        band.record(path, step, value, volatility)
        compounded?.record(path, step, value)
      }))
    // The next period's volatility is known.
    const known = levels.length > 0 && {
      volatilityLow: Math.sqrt(variances[0]),
      volatilityHigh: Math.sqrt(variances[0])
    }
    const meanMoves = !MeanModel.isConstant(MeanModel.of(fit.model))
    let cumulativeMean = 0
    const steps = Array.from(variances, (variance, step) => {
      const cumulativeVariance = sumVariances[step]
      cumulativeMean += means[step]
      return {
        horizon: step + 1,
        expectedDate: expectedDates[step],
        variance,
        volatility: Math.sqrt(variance),
        annualizedVolatility: Math.sqrt(variance * periodsPerYear),
        cumulativeVariance,
        cumulativeVolatility: Math.sqrt(cumulativeVariance),
        ...(meanMoves && { mean: means[step], cumulativeMean, shockVariance: shockVariances[step] }),
        ...start.factorsAt(step),
        ...(regressorFactors && { regressorFactor: regressorFactors[step] }),
        ...(step === 0 ? known : band?.at(step))
      }
    })

    const next = nextRisk(means[0], shockVariances[0])
    const overAll =
      sums && riskRule(position, { sample: sums, lawOf: lowerTail, compounded: compounded?.sums }, levels)(0, 1)
    const risk = yield* riskRows(levels, steps, next, overAll ?? [])

    const periodsPerYearSource = config.periodsPerYear ? "given" : inferred ? "dates" : "assumed"
    const result = {
      fit,
      origin,
      periodsPerYear,
      periodsPerYearSource,
      steps,
      ...(position && { position }),
      risk,
      simulation
    } as const
    return { ...result, warnings: [...warnings, ...start.doubts(), ...doubts(start.filter, result)] }
  })
})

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
  const result = yield* (yield* makeForecaster(config))(model, dates)
  yield* Effect.logDebug("forecast", {
    origin: result.origin,
    horizon: result.steps.length,
    simulation: result.simulation
  })
  return result
})
