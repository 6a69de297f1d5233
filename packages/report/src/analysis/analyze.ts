/** Every number that the page shows. */

import * as QuasiLikelihood from "@effect-garch/distributions/QuasiLikelihood"
import { chooseLikelihood } from "@effect-garch/estimators/chooseLikelihood"
import * as Series from "@effect-garch/estimators/Series"
import { gaussianQmle } from "@effect-garch/estimators/steps"
import type { BacktestResult } from "@effect-garch/forecast/BacktestResult"
import { forecast } from "@effect-garch/forecast/forecast"
import { checker, levelsOf } from "@effect-garch/forecast/riskOptions"
import * as MeanModel from "@effect-garch/garch-model/MeanModel"
import { checkObservations, type Observations } from "@effect-garch/garch-model/Observations"
import { diagnose } from "@effect-garch/inference/Diagnostics"
import { efficiency } from "@effect-garch/inference/Efficiency"
import * as Factors from "@effect-garch/pipeline/Factors"
import type { FitResult } from "@effect-garch/pipeline/FitResult"
import { fit } from "@effect-garch/pipeline/fit"
import { methodOf } from "@effect-garch/pipeline/methods/registry"
import * as Settings from "@effect-garch/pipeline/Settings"
import * as Effect from "effect/Effect"
import { shownWithBacktest } from "../text/shownWarnings.js"
import { ReportConfig } from "./ReportConfig.js"
import { type NoBacktest, recentBacktest } from "./recentBacktest.js"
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
  const backtest: BacktestResult | NoBacktest = yield* recentBacktest(data, { ...config, level })
  return {
    returns,
    times,
    regressors: data.regressors,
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
    backtest,
    warnings: [...model.warnings, ...ahead.warnings, ...("reason" in backtest ? [] : shownWithBacktest(backtest))]
  }
})

export type Analysis = Effect.Effect.Success<ReturnType<typeof analyze>>
