/** Every number that the page shows. */

import * as QuasiLikelihood from "@effect-garch/distributions/QuasiLikelihood"
import { chooseLikelihood } from "@effect-garch/estimators/chooseLikelihood"
import * as Series from "@effect-garch/estimators/Series"
import { gaussianQmle } from "@effect-garch/estimators/steps"
import type { BacktestConfig } from "@effect-garch/forecast/BacktestConfig"
import type { BacktestResult } from "@effect-garch/forecast/BacktestResult"
import { backtest } from "@effect-garch/forecast/backtest"
import { forecast } from "@effect-garch/forecast/forecast"
import { contentIn } from "@effect-garch/forecast/Position"
import { checker, levelsOf } from "@effect-garch/forecast/riskOptions"
import * as MeanModel from "@effect-garch/garch-model/MeanModel"
import { type Checked, checkObservations, type Observations, slice } from "@effect-garch/garch-model/Observations"
import { diagnose } from "@effect-garch/inference/Diagnostics"
import { efficiency } from "@effect-garch/inference/Efficiency"
import * as Factors from "@effect-garch/pipeline/Factors"
import type { FitResult } from "@effect-garch/pipeline/FitResult"
import { fit } from "@effect-garch/pipeline/fit"
import { methodOf } from "@effect-garch/pipeline/methods/registry"
import * as Settings from "@effect-garch/pipeline/Settings"
import { sliceTimes } from "@effect-garch/time/Times"
import * as Effect from "effect/Effect"
import { shownWithBacktest } from "../text/shownWarnings.js"
import { ReportConfig } from "./ReportConfig.js"
import {
  backtestPlan,
  horizonBacktest,
  MOST_FORECASTS,
  type NoBacktest,
  noBacktest,
  previousForecast,
  rivalOf,
  shifted,
  sparserPlan,
  type Targets
} from "./recentBacktest.js"
import { type AutoForecast, autoClearlyWins, nextPeriodOptions, type Rival } from "./rival.js"
import { wordingFor } from "./Wording.js"

export interface Gain {
  readonly likelihood: QuasiLikelihood.Spec
  /** How many times the data a Gaussian fit would need to be as precise about the dynamics. */
  readonly worth: number
}

const candidates = ({ pool, likelihood }: Settings.Settings) => {
  if (typeof likelihood === "string") return pool
  const name = QuasiLikelihood.label(likelihood.spec)
  return [...pool.filter(({ spec }) => QuasiLikelihood.label(spec) !== name), likelihood]
}

/** The pool and any likelihood that was fixed, best first, on the Gaussian residuals. Empty if none has a scale. */
const rankLikelihoods = (sample: Factors.Timed, settings: Settings.Settings): Effect.Effect<ReadonlyArray<Gain>> =>
  Effect.gen(function* () {
    const { returns, regressors } = (yield* Factors.learn(sample, settings)).adjusted
    const first = yield* gaussianQmle(yield* Series.make(returns, regressors), settings.model)
    const { ranking } = yield* chooseLikelihood(first.residuals, candidates(settings))
    const { gaussianA } = efficiency(first, { likelihood: QuasiLikelihood.gaussian, eta: 1 })
    return ranking
      .map(({ likelihood, A }) => ({ likelihood: likelihood.spec, worth: gaussianA / A }))
      .filter(({ worth }) => Number.isFinite(worth))
  }).pipe(Effect.orElseSucceed(() => []))

const LAGS = 20

const checkConfig = checker(ReportConfig)

/** Of the residuals, and of the returns for comparison. Null for a constant series. */
const diagnoseBoth = (returns: Float64Array, { residuals, model }: FitResult) => {
  const armaTerms = MeanModel.of(model).lags
  const lags = Math.min(LAGS + armaTerms, Math.floor(returns.length / 5))
  return Effect.orElseSucceed(
    Effect.all({ residuals: diagnose(residuals, { lags, armaTerms }), returns: diagnose(returns, { lags }) }),
    () => null
  )
}

const backtesterOf =
  (data: Checked, { scheme, fit, position, units }: ReportConfig) =>
  (options: BacktestConfig, from = 0) => {
    const recent = { ...slice(data, from), dates: data.times && sliceTimes(data.times, from), ...contentIn(data.file) }
    return backtest(recent, { scheme, fit, position, units, ...options }).pipe(
      Effect.map((result) => shifted(result, from)),
      Effect.catchTag("AllRefitsFailed", "VarianceOverflow", noBacktest)
    )
  }

const rivalIn = (
  { comparisons, refitEvery, evaluation, model }: BacktestResult,
  { regressors }: Checked
): Rival | NoBacktest => {
  if (comparisons === undefined) return { reason: "The rival model could not be backtested on these returns." }
  const [rival] = comparisons
  const addsRange = rival.name === "auto" && regressors?.range !== undefined && !model.regressors?.includes("range")
  return { ...rival, refitEvery, ownEvaluation: evaluation, addsRange }
}

/** The backtests of one period and of the whole horizon, and the forecast that was made a period ago. */
const lookBack = Effect.fnUntraced(function* (data: Checked, config: ReportConfig, targets: Targets) {
  const [n, [level]] = [data.returns.length, targets.levels]
  const run = backtesterOf(data, config)
  const previous = yield* previousForecast(run, n, level)
  const plan = backtestPlan(n, config)
  if ("reason" in plan) return { previous, backtest: plan, rival: null, horizonBacktest: null }

  const from = Math.max(0, n - plan.window - MOST_FORECASTS)
  const compared = yield* run({ ...plan, level, compare: [rivalOf(config.fit)] }, from)
  // A rival that fails must not take the model's own backtest with it.
  const backtest = "reason" in compared ? yield* run({ ...plan, level }, from) : compared
  if ("reason" in backtest) return { previous, backtest, rival: null, horizonBacktest: null }

  const overHorizon = yield* horizonBacktest(run, { ...sparserPlan(plan, config), ...targets }, { n, assets: 1 })
  return { previous, backtest, rival: rivalIn(backtest, data), horizonBacktest: overHorizon }
})

const forecastByAuto = (observations: Observations, config: ReportConfig, level: number) => {
  const rival = rivalOf(config.fit).fit
  return fit(observations, rival).pipe(
    Effect.flatMap((model) => forecast(model, nextPeriodOptions(config, level, [rival]))),
    Effect.orElseSucceed((): AutoForecast | null => null)
  )
}

export const analyze = Effect.fnUntraced(function* (observations: Observations, given: ReportConfig) {
  yield* Settings.check(given?.fit ?? {})
  const config = given?.fit ? { ...given, fit: Factors.select(given.fit, Factors.namesIn(observations)) } : given
  const settings = Settings.of(config?.fit ?? {})
  const { title, horizon, periodsPerYear, paths, seed, coming, position, units } = yield* checkConfig(config)
  const [level, ...others] = yield* levelsOf(config, [0.01])
  const data = yield* checkObservations(observations)
  const { returns, times, file } = data

  const model = yield* fit(observations, config.fit)
  const levels = [...new Set([level, ...others, 0.01, 0.05])].sort((a, b) => a - b)
  const ahead = yield* forecast(model, {
    horizon,
    levels,
    periodsPerYear,
    paths,
    seed,
    coming,
    position,
    units,
    dates: times
  })
  const past = yield* lookBack(data, config, {
    levels: [...new Set([level, ...levels])],
    horizon: ahead.steps.length,
    seed
  })
  return {
    returns,
    times,
    title: title ?? (typeof file?.column === "string" ? file.column : undefined),
    assumptions: file?.assumptions ?? [],
    wording: wordingFor(times, model.data.kind === "prices"),
    level,
    fit: model,
    forecast: ahead,
    /** The median of the fitted volatilities, before any factors. */
    usualVolatility: Factors.adjustedVolatilities(model).slice().sort()[returns.length >> 1],
    diagnostics: yield* diagnoseBoth(returns, model),
    gains: methodOf(model).hasPrior ? [] : yield* rankLikelihoods(data, settings),
    ...past,
    /** Only if `auto` clearly beat the model in the backtest. */
    autoForecast: autoClearlyWins(past.rival) ? yield* forecastByAuto(observations, config, level) : null,
    warnings: [
      ...model.warnings,
      ...ahead.warnings,
      ...("reason" in past.backtest ? [] : shownWithBacktest(past.backtest))
    ]
  }
})

export type Analysis = Effect.Effect.Success<ReturnType<typeof analyze>>
