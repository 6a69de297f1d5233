/** The loop of every backtest: refit, forecast each day up to the next refit, and go on. */
import * as Progress from "@effect-garch/executor/Progress"
import type { Warning } from "@effect-garch/pipeline/Warning"
import { placeWarning } from "@effect-garch/pipeline/warnings/citedReturns"
import { dateAt } from "@effect-garch/time/Times"
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import type { BacktestResult } from "../../BacktestResult.js"
import { AllRefitsFailed } from "../../errors.js"
import type { Schedule } from "./days.js"

/** A model with its warnings, or no model and the error. */
export interface Refit<Fitted> {
  readonly fitted: Fitted | null
  readonly problems: ReadonlyArray<Warning>
}

/** What is kept of a refit once it has made its forecasts. */
interface Attempt {
  readonly failed: boolean
  readonly problems: ReadonlyArray<Warning>
}

export const countRefits = ({ window, end, refitEvery }: Schedule): number => Math.ceil((end - window) / refitEvery)

/** The rows that a refit is fitted to. Its forecasts start at `to`. */
export const windowOf = ({ window, expanding, refitEvery }: Schedule, turn: number) => ({
  from: expanding ? 0 : turn * refitEvery,
  to: window + turn * refitEvery
})

type Problem = BacktestResult["refits"]["failures"][number]

const account = (refits: ReadonlyArray<Attempt>, schedule: Schedule): BacktestResult["refits"] => {
  const failures = new Map<string, Problem>()
  const doubts = new Map<string, Problem>()
  refits.forEach(({ failed, problems }, turn) => {
    const tally = failed ? failures : doubts
    const { from, to: index } = windowOf(schedule, turn)
    for (const problem of problems) {
      const { _tag } = problem
      const first = tally.get(_tag) ?? {
        _tag,
        count: 0,
        index,
        date: dateAt(schedule.times, index),
        message: placeWarning(problem, schedule.times, from).message
      }
      tally.set(_tag, { ...first, count: first.count + 1 })
    }
  })
  const commonestFirst = (tally: Map<string, Problem>) => [...tally.values()].sort((a, b) => b.count - a.count)
  return {
    total: refits.length,
    failed: refits.filter(({ failed }) => failed).length,
    doubtful: refits.filter(({ failed, problems }) => !failed && problems.length > 0).length,
    failures: commonestFirst(failures),
    doubts: commonestFirst(doubts)
  }
}

/**
 * Takes the refits in turn, as they come in blocks. `forecast` makes a model's forecasts of the days `from` to `to`, and
 * gives the model that has taken those days in. Where a refit failed, that one carries on.
 */
export const walkForward = Effect.fnUntraced(function* <Fitted, RefitError, ForecastError>(
  schedule: Schedule,
  blocks: Stream.Stream<ReadonlyArray<Refit<Fitted>>, RefitError>,
  forecast: (fitted: Fitted, from: number, to: number) => Effect.Effect<Fitted, ForecastError>
) {
  const total = countRefits(schedule)
  const advance = yield* Progress.start({ unit: "refits", total })
  const attempts: Array<Attempt> = []
  const take = Effect.fnUntraced(function* (before: Fitted | null, block: ReadonlyArray<Refit<Fitted>>) {
    let current = before
    for (const { fitted, problems } of block) {
      const { to: from } = windowOf(schedule, attempts.length)
      attempts.push({ failed: fitted === null, problems })
      current = fitted ?? current
      if (current !== null) current = yield* forecast(current, from, Math.min(from + schedule.refitEvery, schedule.end))
    }
    yield* advance(block.length)
    return current
  })
  const last = yield* Stream.runFoldEffect(blocks, null, take)
  const refits = account(attempts, schedule)
  yield* Effect.logDebug("refits", { total, failed: refits.failed, doubtful: refits.doubtful })
  if (last === null) return yield* new AllRefitsFailed({ refits: total, reason: attempts[0].problems[0].message })
  return { refits, last }
})
