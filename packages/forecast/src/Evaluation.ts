import { chiSquareTest, TestResult } from "@effect-garch/inference/TestResult"
import type { Named } from "@effect-garch/support/Named"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { InvalidForecasts, type InvalidRiskOption } from "./errors.js"
import { countBreaches, independence, kupiec, trafficLight } from "./internal/coverage.js"
import { dieboldMariano, isBreach, mean, type Outcome, qlike, quantileLoss, shortfallTest } from "./internal/losses.js"
import { checker, Level } from "./riskOptions.js"

export type { Outcome }

const TrafficLight = Schema.Struct({
  zone: Schema.Literal("green", "yellow", "red"),
  days: Schema.Int,
  breaches: Schema.Int,
  /** The chance that a right model has this many breaches or fewer. */
  probability: Schema.Finite
})

/** How a run of forecasts did. A small p-value is evidence against them. */
export const Evaluation = Schema.Struct({
  days: Schema.Int,
  /** Days on which the loss was larger than the value at risk. */
  breaches: Schema.Int,
  expectedBreaches: Schema.Finite,
  breachRate: Schema.Finite,
  /** Is the number of breaches right? */
  kupiec: TestResult,
  /** Do breaches come independently of the day before, and, jointly with that, in the right number? */
  christoffersen: Schema.Struct({ independence: TestResult, conditionalCoverage: TestResult }),
  /** Are the losses in breaches no larger than the expected shortfall? A t test, with no degrees of freedom below two breaches. */
  shortfallTest: Schema.Struct({ statistic: Schema.Finite, degreesOfFreedom: Schema.Int, pValue: Schema.Finite }),
  /** The Basel zone over the last 250 days. */
  trafficLight: TrafficLight,
  /** The same rule over all days. */
  overallTrafficLight: TrafficLight,
  /** The mean of log σ² + r²/σ². Lower is better. */
  qlike: Schema.Finite,
  /** The mean check loss of the value at risk. Lower is better. */
  quantileLoss: Schema.Finite
})
export type Evaluation = Named<typeof Evaluation.Type>

const DieboldMariano = Schema.Struct({
  /** The first's mean loss less the second's: negative when the first is better. */
  difference: Schema.Finite,
  statistic: Schema.Finite,
  pValue: Schema.Finite
})

/** Diebold-Mariano tests between two runs of forecasts. A small p-value means that the difference is not luck. */
export const Comparison = Schema.Struct({ days: Schema.Int, qlike: DieboldMariano, quantileLoss: DieboldMariano })
export type Comparison = Named<typeof Comparison.Type>

/** Forecasts in time order, with the level of their value at risk. A `BacktestResult` is one. */
export interface Track {
  readonly level: number
  /** `index` tells which return a forecast is for. It is the position in the list by default. */
  readonly forecasts: ReadonlyArray<Outcome & { readonly index?: number }>
}

const BASEL_DAYS = 250

const checkLevel = checker(Schema.Struct({ level: Level }))

const checkTrack = Effect.fnUntraced(function* ({ level, forecasts }: Track) {
  yield* checkLevel({ level })
  if (forecasts.length === 0) return yield* new InvalidForecasts({ reason: "there are none" })
  const bad = forecasts.findIndex((day) => !Number.isFinite(qlike(day) + day.valueAtRisk + day.expectedShortfall))
  if (bad < 0) return undefined
  return yield* new InvalidForecasts({ reason: `the one at index ${bad} needs a positive variance and finite figures` })
})

/** Scores one-day forecasts from any source. `backtest` does this for its own. */
export const evaluate = Effect.fn("evaluate")(function* (
  track: Track
): Effect.fn.Return<Evaluation, InvalidRiskOption | InvalidForecasts> {
  yield* checkTrack(track)
  const { level, forecasts } = track
  const hits = forecasts.map(isBreach)
  const breaches = countBreaches(hits)
  const coverage = kupiec(hits, level)
  const clustering = independence(hits)
  return {
    days: hits.length,
    breaches,
    expectedBreaches: level * hits.length,
    breachRate: breaches / hits.length,
    kupiec: coverage,
    christoffersen: {
      independence: clustering,
      conditionalCoverage: chiSquareTest(coverage.statistic + clustering.statistic, 2)
    },
    shortfallTest: shortfallTest(forecasts),
    trafficLight: trafficLight(hits.slice(-BASEL_DAYS), level),
    overallTrafficLight: trafficLight(hits, level),
    qlike: mean(forecasts.map(qlike)),
    quantileLoss: mean(forecasts.map((day) => quantileLoss(day, level)))
  }
})

/** Tests whether one of two runs of forecasts of the same returns is better, on the days that both cover. */
export const compare = Effect.fn("compare")(function* (
  first: Track,
  second: Track
): Effect.fn.Return<Comparison, InvalidRiskOption | InvalidForecasts> {
  yield* checkTrack(first)
  yield* checkTrack(second)
  const { level } = first
  if (second.level !== level) {
    return yield* new InvalidForecasts({ reason: `their levels differ (${level} and ${second.level})` })
  }
  const rivals = new Map(second.forecasts.map((day, position) => [day.index ?? position, day]))
  const pairs = first.forecasts.flatMap((day, position) => {
    const rival = rivals.get(day.index ?? position)
    return rival === undefined ? [] : [{ day, rival }]
  })
  if (pairs.length === 0 || pairs.some(({ day, rival }) => day.realized !== rival.realized)) {
    return yield* new InvalidForecasts({ reason: "they are not for the same returns" })
  }
  const test = (loss: (day: Outcome) => number) =>
    dieboldMariano(pairs.map(({ day, rival }) => loss(day) - loss(rival)))
  return { days: pairs.length, qlike: test(qlike), quantileLoss: test((day) => quantileLoss(day, level)) }
})
