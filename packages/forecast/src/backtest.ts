import { isQuasiLikelihood } from "@effect-garch/distributions/QuasiLikelihood"
import * as Executor from "@effect-garch/executor/Executor"
import type { ExecutorError, JobCrashed } from "@effect-garch/executor/errors"
import * as Progress from "@effect-garch/executor/Progress"
import * as Model from "@effect-garch/garch-model/Model"
import {
  type Checked,
  checkObservations,
  type NonFiniteReturn,
  type Observations,
  slice
} from "@effect-garch/garch-model/Observations"
import { findRegressorFault, pickRegressors } from "@effect-garch/garch-model/regressors"
import { needsTimes, withDataDefaults } from "@effect-garch/pipeline/auto"
import * as Factors from "@effect-garch/pipeline/Factors"
import { type FitConfig, InvalidConfig } from "@effect-garch/pipeline/FitConfig"
import { regressorsUsed } from "@effect-garch/pipeline/regressorNames"
import * as Settings from "@effect-garch/pipeline/Settings"
import { unusedInput } from "@effect-garch/pipeline/unusedInput"
import * as Work from "@effect-garch/support/Work"
import { rateOfTimes } from "@effect-garch/time/Calendar"
import { type InvalidDates, sliceTimes } from "@effect-garch/time/Times"
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import { BacktestConfig } from "./BacktestConfig.js"
import type { BacktestResult } from "./BacktestResult.js"
import { AllRefitsFailed, type InvalidRiskOption, type VarianceOverflow, WindowTooLong } from "./errors.js"
import { endOf } from "./internal/days.js"
import { ewmaForecasts } from "./internal/ewma.js"
import { Forecaster, type Schedule } from "./internal/forecaster.js"
import { type Attempt, account, backtestWarnings, noRefits } from "./internal/refits.js"
import { moneyOver, type Run, scoreLevels } from "./internal/scores.js"
import { contentIn, positionOf } from "./Position.js"
import { fitsOf, type Rival, rivalsOf } from "./Rival.js"
import { type Block, type Refit, refitJob, rowsOf } from "./refitJob.js"
import { checker, levelsOf } from "./riskOptions.js"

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

type Plan = Omit<Schedule, "method" | "model">

/** The forecasts of one model, and the account of its refits. */
const runModel = Effect.fnUntraced(function* (plan: Plan, config: FitConfig) {
  const fit = withDataDefaults(config, plan, plan.window)
  const times = needsTimes(fit) && plan.times
  const { method, model } = Settings.of(fit)
  const { returns, window, expanding, refitEvery, horizon } = plan
  const [level, ...otherLevels] = plan.levels
  const sample = slice({ returns, regressors: pickRegressors(model.regressors ?? [], plan.regressors) }, 0)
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
  const attempts: Array<Attempt> = []
  function* take(block: ReadonlyArray<Refit>): Work.Work<void> {
    for (const refit of block) {
      attempts.push({ failed: refit.fitted === null, problems: refit.problems })
      yield* forecaster.take(refit)
    }
  }

  const total = Math.ceil((endOf(plan) - window) / refitEvery)
  const advance = yield* Progress.start({ unit: "refits", total })
  const run = Stream.runForEach(Executor.run(refitJob, blocks(whole, total)), (outcome) =>
    Effect.flatMap(outcome, (block) =>
      Effect.zipRight(
        Work.run(() => take(block)),
        advance(block.length)
      )
    )
  )
  // Functions cannot be sent to a worker.
  yield* holdsCode(fit) ? Effect.provide(run, Executor.layerInline) : run
  const refits = account(attempts, schedule)
  yield* Effect.logDebug("refits", { total, failed: refits.failed, doubtful: refits.doubtful })
  if (refits.failed === total)
    return yield* new AllRefitsFailed({ refits: total, reason: attempts[0].problems[0].message })
  return { method, model: forecaster.model, refits, forecasts: forecaster.days }
})

const runRival = (plan: Plan, { name, ...rival }: Rival): Effect.Effect<Run, BacktestError> =>
  "decay" in rival
    ? Effect.sync(() => ({ name, forecasts: ewmaForecasts(plan, rival.decay), refits: noRefits }))
    : runModel(plan, rival.fit).pipe(
        Effect.map(({ forecasts, refits }) => ({ name, forecasts, refits })),
        Effect.catchTag(
          "AllRefitsFailed",
          ({ refits, reason }) => new AllRefitsFailed({ refits, reason: `${reason} That is for the rival ${name}.` })
        )
      )

/** What would stop a model, found before any is fitted. */
const checkData = Effect.fnUntraced(function* (data: Checked, fit: FitConfig) {
  const settings = yield* Settings.resolve(fit)
  yield* Factors.check(settings, data.times)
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
  const levels = [...new Set(yield* levelsOf(yield* checkConfig(config), [0.01]))]
  const { window = 1000, scheme = "rolling", refitEvery = 1, horizon = 1, seed = 0, fit = {} } = config
  const rivals = yield* rivalsOf(config)
  const data = yield* checkObservations(observations)
  yield* Effect.forEach(fitsOf(config), (each) => checkData(data, each))
  const n = data.returns.length
  if (window + horizon > n) return yield* new WindowTooLong({ window, n, ...(horizon > 1 && { horizon }) })

  const { position, warnings } = yield* positionOf(config, () => ({
    ...contentIn(observations),
    returns: data.returns,
    periodsPerYear: data.times && rateOfTimes(data.times)
  }))

  const plan = { ...data, window, expanding: scheme === "expanding", refitEvery, horizon, levels, seed, position }
  const { method, model, refits, forecasts } = yield* runModel(plan, fit)
  const others = yield* Effect.forEach(rivals, (rival) => runRival(plan, rival))
  const [scores, ...otherLevels] = yield* scoreLevels(
    [{ name: Model.label(model), forecasts, refits }, ...others],
    plan
  )
  const result = {
    method,
    model,
    window,
    scheme,
    refitEvery,
    ...(config.horizon !== undefined && { horizon }),
    ...(position && { position, money: moneyOver(forecasts) }),
    ...scores,
    ...(otherLevels.length > 0 && { otherLevels }),
    refits,
    forecasts
  }
  const unused = unusedInput(data, regressorsUsed(data, fitsOf(config), window), fitsOf(config))
  return { ...result, warnings: [...unused, ...warnings, ...backtestWarnings(result, data)] }
})
