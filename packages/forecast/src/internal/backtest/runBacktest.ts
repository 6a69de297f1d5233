/** A backtest of a series or of a portfolio: its schedule, its model's and its rivals' forecasts, and their scores. */

import * as Model from "@effect-garch/garch-model/Model"
import type { Checked } from "@effect-garch/garch-model/Observations"
import type { FitConfig } from "@effect-garch/pipeline/FitConfig"
import { meanOf } from "@effect-garch/support/vectors"
import * as Effect from "effect/Effect"
import * as Struct from "effect/Struct"
import type { BacktestConfig } from "../../BacktestConfig.js"
import type { BacktestResult } from "../../BacktestResult.js"
import { compare, confidenceSet, evaluate } from "../../Evaluation.js"
import { AllRefitsFailed, VarianceOverflow, WindowTooLong } from "../../errors.js"
import type { positionOf } from "../../Position.js"
import { rivalsOf } from "../../Rival.js"
import { levelsOf } from "../../riskOptions.js"
import { backtestWarnings } from "./backtestWarnings.js"
import type { Day, Schedule } from "./days.js"
import { breachesByEvents, earlyEnd, eventRows, markEvents } from "./eventDays.js"

/** One model's forecasts, and the account of its refits. */
type Run = Pick<BacktestResult, "method" | "model" | "refits" | "forecasts">
type NamedRun = Pick<Run, "refits" | "forecasts"> & { readonly name: string }

/** What is backtested. */
export interface Subject<Own extends Run, E> {
  readonly n: number
  readonly times: Schedule["times"]
  readonly position: ReturnType<typeof positionOf>
  /** Walks the main model forward, or else a rival that is fitted under `fit`. */
  readonly run: (schedule: Schedule, fit?: FitConfig) => Effect.Effect<Own, E | AllRefitsFailed>
  readonly ewma: (schedule: Schedule, decay: number, main: Own) => Array<Day>
  /** The configurations of its series, each with its own events. */
  readonly fits: ReadonlyArray<FitConfig>
  /** The series, where there is only one. It is searched for patterns that the model leaves out. */
  readonly series?: Checked
}

const noRefits = { total: 0, failed: 0, doubtful: 0, failures: [], doubts: [] }

const blameRival = <E>(name: string, error: E) =>
  error instanceof AllRefitsFailed
    ? new AllRefitsFailed({ refits: error.refits, reason: `${error.reason} That is for the rival ${name}.` })
    : error

/** The first run is the main one. */
const scoreLevels = (runs: ReadonlyArray<NamedRun>, { levels, horizon, seed }: Schedule) =>
  Effect.forEach(levels, (level, position) =>
    Effect.gen(function* () {
      const [main, ...rivals] = runs.map((run) => ({
        ...run,
        level,
        horizon,
        forecasts:
          position === 0
            ? run.forecasts
            : run.forecasts.map((day) => ({ ...day, ...day.otherLevels?.[position - 1], money: undefined }))
      }))
      const evaluation = yield* evaluate(main)
      const own = { level, evaluation, ...breachesByEvents(main.forecasts) }
      if (rivals.length === 0) return own
      const comparisons = yield* Effect.forEach(rivals, (rival) =>
        Effect.map(Effect.all([evaluate(rival), compare(main, rival)]), ([evaluation, dieboldMariano]) => ({
          name: rival.name,
          evaluation,
          ...breachesByEvents(rival.forecasts),
          refits: rival.refits,
          dieboldMariano
        }))
      )
      return { ...own, comparisons, confidenceSet: yield* confidenceSet([main, ...rivals], { seed }) }
    })
  ).pipe(Effect.catchTag("InvalidForecasts", () => new VarianceOverflow({ during: "filter" })))

/** What a position's forecasts came to in money. */
const moneyOver = (forecasts: ReadonlyArray<Day>): NonNullable<BacktestResult["money"]> => {
  const days = forecasts.flatMap(({ money }) => money ?? [])
  return {
    meanValueAtRisk: meanOf(days.map(({ valueAtRisk }) => valueAtRisk)),
    meanExpectedShortfall: meanOf(days.map(({ expectedShortfall }) => expectedShortfall)),
    worstLoss: days.reduce((worst, { realized }) => Math.max(worst, -realized), Number.NEGATIVE_INFINITY)
  }
}

const withRivals = (forecasts: ReadonlyArray<Day>, rivals: ReadonlyArray<NamedRun>): Array<Day> => {
  const byIndex = rivals.map((rival) => new Map(rival.forecasts.map((day) => [day.index, day])))
  return forecasts.map((day) => ({
    ...day,
    rivals: rivals.flatMap(({ name }, i) => {
      const own = byIndex[i].get(day.index)
      return own ? { name, ...Struct.pick(own, "variance", "valueAtRisk", "expectedShortfall", "breach") } : []
    })
  }))
}

/** Gives the result, and the main model's own run. */
export const runBacktest = Effect.fnUntraced(function* <Own extends Run, E>(
  subject: Subject<Own, E>,
  config: BacktestConfig
) {
  const { n, times } = subject
  const { window = 1000, scheme = "rolling", refitEvery = 1, horizon = 1, seed = 0 } = config
  const levels = [...new Set(yield* levelsOf(config, [0.01]))]
  if (window + horizon > n) return yield* new WindowTooLong({ window, n, ...(horizon > 1 && { horizon }) })
  const { position, warnings } = yield* subject.position
  const [end, expanding] = [n - horizon + 1, scheme === "expanding"]
  const schedule = { times, window, end, expanding, refitEvery, horizon, levels, seed, position }

  const main = yield* subject.run(schedule)
  const { method, model, refits } = main
  const rows = eventRows(subject.fits, times)
  const marked = (run: Pick<Run, "forecasts">) => (rows ? markEvents(run.forecasts, rows, horizon) : run.forecasts)
  const forecasts = marked(main)
  const runs: Array<NamedRun> = [{ name: Model.label(model), refits, forecasts }]
  for (const { name, ...rival } of yield* rivalsOf(config)) {
    const run =
      "decay" in rival
        ? { refits: noRefits, forecasts: subject.ewma(schedule, rival.decay, main) }
        : yield* Effect.mapError(subject.run(schedule, rival.fit), (error) => blameRival(name, error))
    runs.push({ name, refits: run.refits, forecasts: marked(run) })
  }
  const [scores, ...otherLevels] = yield* scoreLevels(runs, schedule)
  const scored = {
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
    forecasts: runs.length > 1 ? withRivals(forecasts, runs.slice(1)) : forecasts
  }
  const result: BacktestResult = {
    ...scored,
    warnings: [...warnings, ...earlyEnd(rows ?? [], times, n), ...backtestWarnings(scored, subject.series)]
  }
  return { result, main }
})
