import { isQuasiLikelihood } from "@effect-garch/distributions/QuasiLikelihood"
import * as Executor from "@effect-garch/executor/Executor"
import type { ExecutorError, JobCrashed } from "@effect-garch/executor/errors"
import * as Progress from "@effect-garch/executor/Progress"
import {
  checkObservations,
  type InvalidDates,
  type NonFiniteReturn,
  type Observations,
  slice
} from "@effect-garch/garch-model/Observations"
import { findRegressorFault, pickRegressors } from "@effect-garch/garch-model/regressors"
import { type FitConfig, InvalidConfig } from "@effect-garch/pipeline/FitConfig"
import * as Settings from "@effect-garch/pipeline/Settings"
import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import { BacktestConfig } from "./BacktestConfig.js"
import type { BacktestResult } from "./BacktestResult.js"
import { evaluate } from "./Evaluation.js"
import { AllRefitsFailed, type InvalidRiskOption, VarianceOverflow, WindowTooLong } from "./errors.js"
import { account, backtestWarnings, dailyForecasts } from "./internal/refits.js"
import { type Block, type Refit, refitJob } from "./refitJob.js"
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
      ? { ...whole, ...slice(whole, 0, end), window: window + shift }
      : { ...whole, ...slice(whole, shift, end) }
  }
}

/** Whether a configuration has a likelihood made in code. */
export const holdsCode = ({ likelihood, firstStep, pool }: FitConfig): boolean =>
  [likelihood, firstStep, pool].flat().some(isQuasiLikelihood)

const refitAll = Effect.fnUntraced(function* (whole: Block) {
  const total = Math.ceil((whole.returns.length - whole.window) / whole.refitEvery)
  const advance = yield* Progress.start({ unit: "refits", total })
  const refits: Array<Refit> = []
  const run = Stream.runForEach(Executor.run(refitJob, blocks(whole, total)), (outcome) =>
    Effect.flatMap(outcome, (block) => {
      refits.push(...block)
      return advance(block.length)
    })
  )
  // Functions cannot be sent to a worker.
  yield* holdsCode(whole.fit) ? Effect.provide(run, Executor.layerInline) : run
  return refits
})

const backtestAt = Effect.fnUntraced(function* (
  level: number,
  observations: Observations,
  config: BacktestConfig
): Effect.fn.Return<BacktestResult, BacktestError> {
  const { method, model } = yield* Settings.resolve(config.fit ?? {})
  const { window = 1000, scheme = "rolling", refitEvery = 1, fit = {} } = config
  const data = yield* checkObservations(observations)
  const { returns, times } = data
  const names = model.regressors ?? []
  const fault = findRegressorFault(names, data.regressors, returns.length)
  if (fault)
    return yield* new InvalidConfig({
      option: "varianceRegressor",
      reason: `names ${JSON.stringify(fault.name)}, which ${fault.reason}`
    })
  const sample = slice({ returns, regressors: pickRegressors(names, data.regressors) }, 0)
  if (window >= returns.length) return yield* new WindowTooLong({ window, n: returns.length })

  const expanding = scheme === "expanding"
  const outcomes = yield* refitAll({ ...sample, window, expanding, refitEvery, level, fit })
  const schedule = { ...sample, times, model, window, expanding, refitEvery }
  const refits = account(outcomes, schedule)
  yield* Effect.logDebug("refits", { total: refits.total, failed: refits.failed, doubtful: refits.doubtful })
  if (refits.failed === refits.total) {
    return yield* new AllRefitsFailed({ refits: refits.total, reason: outcomes[0].problems[0].message })
  }
  const forecasts = dailyForecasts(outcomes, schedule)
  const evaluation = yield* Effect.catchTag(
    evaluate({ level, forecasts }),
    "InvalidForecasts",
    () => new VarianceOverflow({ during: "filter" })
  )
  const result = { method, model, window, scheme, refitEvery, level, evaluation, refits, forecasts }
  return { ...result, warnings: [...backtestWarnings(result)] }
})

/**
 * Forecasts each day after the first window from the days before it alone, and scores the forecasts. Refits run on the
 * executor in use, inline by default, with the same result on any.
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
  yield* Settings.resolve(config?.fit ?? {})
  const [first, ...others] = new Set(yield* levelsOf(yield* checkConfig(config), [0.01]))
  const result = yield* backtestAt(first, observations, config)
  if (others.length === 0) return result
  const results = yield* Effect.forEach(others, (level) => backtestAt(level, observations, config))
  return {
    ...result,
    otherLevels: results.map(({ level, evaluation }) => ({ level, evaluation })),
    warnings: Arr.dedupeWith(
      [result, ...results].flatMap(({ warnings }) => warnings),
      (one, other) => one.message === other.message
    )
  }
})
