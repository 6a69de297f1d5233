import { isQuasiLikelihood } from "@effect-garch/distributions/QuasiLikelihood"
import * as Executor from "@effect-garch/executor/Executor"
import type { ExecutorError, JobCrashed } from "@effect-garch/executor/errors"
import {
  type Checked,
  checkObservations,
  type NonFiniteReturn,
  type Observations,
  slice
} from "@effect-garch/garch-model/Observations"
import { findRegressorFault, pickRegressors } from "@effect-garch/garch-model/regressors"
import { allRegressorNames, findSameDayFault } from "@effect-garch/garch-model/sameDay"
import { needsTimes, withDataDefaults } from "@effect-garch/pipeline/auto"
import * as Factors from "@effect-garch/pipeline/Factors"
import { type FitConfig, InvalidConfig } from "@effect-garch/pipeline/FitConfig"
import { regressorsUsed } from "@effect-garch/pipeline/regressorNames"
import * as Settings from "@effect-garch/pipeline/Settings"
import { unusedInput } from "@effect-garch/pipeline/withObservations"
import * as Work from "@effect-garch/support/Work"
import { rateOfTimes } from "@effect-garch/time/Calendar"
import { type InvalidDates, sliceTimes } from "@effect-garch/time/Times"
import * as Effect from "effect/Effect"
import { identity } from "effect/Function"
import * as Stream from "effect/Stream"
import { BacktestConfig } from "./BacktestConfig.js"
import type { BacktestResult } from "./BacktestResult.js"
import { lookAheadWarnings } from "./coming.js"
import type { AllRefitsFailed, InvalidRiskOption, VarianceOverflow, WindowTooLong } from "./errors.js"
import { ewmaForecasts, type Targets } from "./internal/backtest/days.js"
import { Forecaster } from "./internal/backtest/forecaster.js"
import { runBacktest } from "./internal/backtest/runBacktest.js"
import { countRefits, walkForward } from "./internal/backtest/walkForward.js"
import { contentIn, positionOf } from "./Position.js"
import { fitsOf, rivalsOf } from "./Rival.js"
import { type Block, refitJob, rowsOf } from "./refitJob.js"
import { checker } from "./riskOptions.js"

/** Every way in which `backtest` can fail. */
export type BacktestError =
  | InvalidRiskOption
  | InvalidConfig
  | NonFiniteReturn
  | InvalidDates
  | WindowTooLong
  | AllRefitsFailed
  | VarianceOverflow
  | JobCrashed
  | ExecutorError

/** A block starts cold and goes on warm. Its length is fixed, so no result depends on the workers or on later data. */
const REFITS_PER_BLOCK = 50

const checkConfig = checker(BacktestConfig)

function* blocks(whole: Block, total: number): Generator<Block> {
  const { window, expanding, refitEvery } = whole
  for (let first = 0; first < total; first += REFITS_PER_BLOCK) {
    const last = Math.min(first + REFITS_PER_BLOCK, total) - 1
    const shift = first * refitEvery
    const end = window + last * refitEvery
    yield expanding
      ? { ...whole, ...rowsOf(whole, 0, end), window: window + shift }
      : { ...whole, ...rowsOf(whole, shift, end) }
  }
}

/** Whether a configuration has a likelihood made in code. */
export const holdsCode = ({ likelihood, firstStep, pool }: FitConfig): boolean =>
  [likelihood, firstStep, pool].flat().some(isQuasiLikelihood)

/** The forecasts of one model, and the account of its refits. */
const runModel = Effect.fnUntraced(function* (plan: Targets, config: FitConfig) {
  const fit = withDataDefaults(config, plan, plan.window)
  const times = needsTimes(fit) && plan.times
  const { method, model } = Settings.of(fit)
  const { returns, window, expanding, refitEvery, horizon } = plan
  const [level, ...otherLevels] = plan.levels
  const sample = slice({ returns, regressors: pickRegressors(allRegressorNames(model), plan.regressors) }, 0)
  const whole: Block = {
    ...sample,
    window,
    expanding,
    refitEvery,
    level,
    fit,
    ...(times && { times: sliceTimes(times, 0) }),
    ...(otherLevels.length > 0 && { otherLevels }),
    ...((horizon > 1 || plan.position) && { withResiduals: true })
  }
  const schedule = { ...plan, ...sample, regressors: sample.regressors, method, model }
  const forecaster = new Forecaster(schedule)
  const refitted = Stream.mapEffect(Executor.run(refitJob, blocks(whole, countRefits(plan))), identity)
  const walk = walkForward(plan, refitted, (fitted, from, to) => Work.run(() => forecaster.forecast(fitted, from, to)))
  // Functions cannot be sent to a worker.
  const { refits } = yield* holdsCode(fit) ? Effect.provide(walk, Executor.layerInline) : walk
  return { method, model: forecaster.model, refits, forecasts: forecaster.days }
})

/** What would stop a model, found before any is fitted. */
const checkData = Effect.fnUntraced(function* (data: Checked, fit: FitConfig) {
  const settings = yield* Settings.resolve(fit)
  yield* Factors.check(settings, data.times)
  const ofSameDay = findSameDayFault(settings.model, data.regressors, data.returns.length)
  if (ofSameDay) return yield* new InvalidConfig(ofSameDay)
  const fault = findRegressorFault(settings.model.regressors ?? [], data.regressors, data.returns.length)
  if (fault === undefined) return undefined
  const reason = `names ${JSON.stringify(fault.name)}, which ${fault.reason}`
  return yield* new InvalidConfig({ option: "varianceRegressor", reason })
})

/**
 * Forecasts each day after the first window from the days before it alone, and scores the forecasts, beside those of any
 * rivals. Refits run on the executor in use, inline by default, with the same result on any.
 *
 * @example
 * ```ts
 * const program = backtest(returns, { window: 1000, refitEvery: 20, level: 0.01, fit: { model: "gjr" } })
 * ```
 */
export const backtest = Effect.fn("backtest")(function* (
  observations: Observations,
  config: BacktestConfig = {}
): Effect.fn.Return<BacktestResult, BacktestError> {
  // A fault in the fit's options is an InvalidConfig, which the check of the whole would hide.
  yield* Settings.check(config?.fit ?? {})
  yield* checkConfig(config)
  yield* rivalsOf(config)
  const data = yield* checkObservations(observations)
  const ownPart = (fit: FitConfig) => Factors.select(fit, Factors.namesIn(observations))
  yield* Effect.forEach(fitsOf(config), (each) => checkData(data, ownPart(each)))
  const { returns, times } = data
  const { result } = yield* runBacktest(
    {
      n: returns.length,
      times,
      position: positionOf(config, () => ({
        ...contentIn(observations),
        returns,
        periodsPerYear: times && rateOfTimes(times)
      })),
      run: (schedule, fit = config.fit ?? {}) => runModel({ ...data, ...schedule }, ownPart(fit)),
      ewma: (schedule, decay) => ewmaForecasts({ ...data, ...schedule }, decay),
      fits: fitsOf(config).map(ownPart),
      series: data
    },
    config
  )
  const unused = unusedInput(data, regressorsUsed(data, fitsOf(config), result.window), fitsOf(config))
  return {
    ...result,
    warnings: [...unused, ...lookAheadWarnings(fitsOf(config), config.horizon, data.regressors), ...result.warnings]
  }
})
