/** A backtest's rows, and its rivals', as scores at each level. */
import { meanOf } from "@effect-garch/support/vectors"
import * as Effect from "effect/Effect"
import type { BacktestResult } from "../BacktestResult.js"
import { compare, confidenceSet, evaluate } from "../Evaluation.js"
import { VarianceOverflow } from "../errors.js"
import type { Day } from "./days.js"

/** The forecasts of one model. */
export interface Run {
  readonly name: string
  readonly forecasts: ReadonlyArray<Day>
  readonly refits: BacktestResult["refits"]
}

interface Plan {
  readonly levels: ReadonlyArray<number>
  readonly horizon: number
  readonly seed: number
}

/** The first run is the main one. */
export const scoreLevels = (runs: ReadonlyArray<Run>, { levels, horizon, seed }: Plan) =>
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
      if (rivals.length === 0) return { level, evaluation }
      const comparisons = yield* Effect.forEach(rivals, (rival) =>
        Effect.map(Effect.all([evaluate(rival), compare(main, rival)]), ([evaluation, dieboldMariano]) => ({
          name: rival.name,
          evaluation,
          refits: rival.refits,
          dieboldMariano
        }))
      )
      return { level, evaluation, comparisons, confidenceSet: yield* confidenceSet([main, ...rivals], { seed }) }
    })
  ).pipe(Effect.catchTag("InvalidForecasts", () => new VarianceOverflow({ during: "filter" })))

/** What a position's forecasts came to in money. */
export const moneyOver = (forecasts: ReadonlyArray<Day>): NonNullable<BacktestResult["money"]> => {
  const days = forecasts.flatMap(({ money }) => money ?? [])
  return {
    meanValueAtRisk: meanOf(days.map(({ valueAtRisk }) => valueAtRisk)),
    meanExpectedShortfall: meanOf(days.map(({ expectedShortfall }) => expectedShortfall)),
    worstLoss: days.reduce((worst, { realized }) => Math.max(worst, -realized), Number.NEGATIVE_INFINITY)
  }
}
