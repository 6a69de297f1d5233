import * as RandomStream from "@effect-garch/distributions/RandomStream"
import { chiSquareTest, TestResult } from "@effect-garch/inference/TestResult"
import type { Named } from "@effect-garch/support/Named"
import { meanOf } from "@effect-garch/support/vectors"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { InvalidForecasts, type InvalidRiskOption } from "./errors.js"
import { countBreaches, independence, kupiec, trafficLight } from "./internal/scores/coverage.js"
import { dynamicQuantile } from "./internal/scores/dynamicQuantile.js"
import { eliminate } from "./internal/scores/elimination.js"
import { dieboldMariano, isBreach, type Outcome, qlike, quantileLoss, shortfallTest } from "./internal/scores/losses.js"
import { checker, Horizon, Level, Seed } from "./riskOptions.js"

export type { Outcome }

const TrafficLight = Schema.Struct({
  zone: Schema.Literal("green", "yellow", "red"),
  days: Schema.Int,
  breaches: Schema.Int,
  /** The chance that a right model has this many breaches or fewer. */
  probability: Schema.Finite
})

/** The scores and tests of a run of forecasts. A small p-value is evidence against them. */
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
  /** Do the last four breaches, or the value at risk itself, predict a breach? Results that were saved may lack it. */
  dynamicQuantile: Schema.optional(TestResult),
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

const Membership = Schema.Struct({ pValue: Schema.Finite, included: Schema.Boolean })

/** The model confidence set under each loss function. It contains the best model with a probability of `confidence`. */
export const ConfidenceSet = Schema.Struct({
  days: Schema.Int,
  confidence: Schema.Finite,
  seed: Schema.Int,
  models: Schema.Array(Schema.Struct({ name: Schema.String, qlike: Membership, quantileLoss: Membership }))
})
export type ConfidenceSet = Named<typeof ConfidenceSet.Type>

/** Forecasts in time order, with the level of their value at risk. A `BacktestResult` is one. */
export interface Track {
  readonly level: number
  /** How many returns each forecast sums. Forecasts are one period apart, so longer sums overlap. Default: 1. */
  readonly horizon?: number | undefined
  /** `index` tells which return a forecast is for. It is the position in the list by default. */
  readonly forecasts: ReadonlyArray<Outcome & { readonly index?: number }>
}

const BASEL_DAYS = 250

const CONFIDENCE = 0.9

const checkHeading = checker(Schema.Struct({ level: Level, horizon: Horizon }))
const checkSeed = checker(Schema.Struct({ seed: Schema.optional(Seed) }))

const checkTrack = Effect.fnUntraced(function* ({ level, horizon = 1, forecasts }: Track) {
  yield* checkHeading({ level, horizon })
  if (forecasts.length === 0) return yield* new InvalidForecasts({ reason: "there are none" })
  const bad = forecasts.findIndex((day) => !Number.isFinite(qlike(day) + day.valueAtRisk + day.expectedShortfall))
  if (bad < 0) return undefined
  return yield* new InvalidForecasts({ reason: `the one at index ${bad} needs a positive variance and finite figures` })
})

/** Every `horizon`-th forecast, from each possible start. Within such a run no two share a return. */
const runsWithoutOverlap = ({ forecasts, horizon = 1 }: Track): Array<Array<Outcome>> => {
  const runs = Array.from({ length: Math.min(horizon, forecasts.length) }, (): Array<Outcome> => [])
  for (const [position, day] of forecasts.entries()) runs[position % horizon].push(day)
  return runs
}

/**
 * Scores forecasts from any source. `backtest` does this for its own. Where they overlap, each statistic is the mean
 * over the runs that do not, and is held to the law of a single run's, which errs on the side of passing.
 */
export const evaluate = Effect.fn("evaluate")(function* (
  track: Track
): Effect.fn.Return<Evaluation, InvalidRiskOption | InvalidForecasts> {
  yield* checkTrack(track)
  const { level, horizon = 1, forecasts } = track
  const hits = forecasts.map(isBreach)
  const breaches = countBreaches(hits)
  const runs = runsWithoutOverlap(track)
  const overRuns = (test: (hits: ReadonlyArray<boolean>) => TestResult): TestResult =>
    chiSquareTest(meanOf(runs.map((run) => test(run.map(isBreach)).statistic)), 1)
  const coverage = overRuns((run) => kupiec(run, level))
  const clustering = overRuns(independence)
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
    dynamicQuantile: dynamicQuantile(runs, level),
    shortfallTest: shortfallTest(runs),
    trafficLight: trafficLight(hits.slice(-BASEL_DAYS), level, horizon),
    overallTrafficLight: trafficLight(hits, level, horizon),
    qlike: meanOf(forecasts.map(qlike)),
    quantileLoss: meanOf(forecasts.map((day) => quantileLoss(day, level)))
  }
})

/** Each track's losses on the days that all cover. */
const sharedLosses = Effect.fnUntraced(function* (tracks: ReadonlyArray<Track>) {
  yield* Effect.forEach(tracks, checkTrack)
  const { level, horizon = 1 } = tracks[0]
  for (const { level: otherLevel, horizon: otherHorizon = 1 } of tracks) {
    if (otherLevel !== level) {
      return yield* new InvalidForecasts({ reason: `their levels differ (${level} and ${otherLevel})` })
    }
    if (otherHorizon !== horizon) {
      return yield* new InvalidForecasts({ reason: `their horizons differ (${horizon} and ${otherHorizon})` })
    }
  }
  const byIndex = tracks.map(({ forecasts }) => new Map(forecasts.map((day, position) => [day.index ?? position, day])))
  const shared = [...byIndex[0].keys()].filter((index) => byIndex.every((days) => days.has(index)))
  const days = byIndex.map((all) => shared.flatMap((index) => all.get(index) ?? []))
  if (shared.length === 0 || days.some((own) => own.some((day, t) => day.realized !== days[0][t].realized))) {
    return yield* new InvalidForecasts({ reason: "they are not for the same returns" })
  }
  return {
    days: shared.length,
    qlike: days.map((own) => own.map(qlike)),
    quantileLoss: days.map((own) => own.map((day) => quantileLoss(day, level)))
  }
})

/** Tests whether one of two runs of forecasts of the same returns is better, on the days that both cover. */
export const compare = Effect.fn("compare")(function* (
  first: Track,
  second: Track
): Effect.fn.Return<Comparison, InvalidRiskOption | InvalidForecasts> {
  const losses = yield* sharedLosses([first, second])
  const test = ([own, rival]: ReadonlyArray<ReadonlyArray<number>>) =>
    dieboldMariano(
      own.map((loss, t) => loss - rival[t]),
      first.horizon
    )
  return { days: losses.days, qlike: test(losses.qlike), quantileLoss: test(losses.quantileLoss) }
})

/** Which of several named runs of forecasts of the same returns may be the best, on the days that all cover. */
export const confidenceSet = Effect.fn("confidenceSet")(function* (
  tracks: ReadonlyArray<Track & { readonly name: string }>,
  options: { readonly seed?: number | undefined } = {}
): Effect.fn.Return<ConfidenceSet, InvalidRiskOption | InvalidForecasts> {
  const { seed = 0 } = yield* checkSeed(options)
  if (!(tracks?.length >= 2)) return yield* new InvalidForecasts({ reason: "a set needs two models or more" })
  const losses = yield* sharedLosses(tracks)
  const [byQlike, byQuantile] = [losses.qlike, losses.quantileLoss].map((loss) =>
    eliminate(loss, tracks[0].horizon ?? 1, RandomStream.make(seed)).map((pValue) => ({
      pValue,
      included: pValue + CONFIDENCE >= 1
    }))
  )
  const models = tracks.map(({ name }, i) => ({ name, qlike: byQlike[i], quantileLoss: byQuantile[i] }))
  return { days: losses.days, confidence: CONFIDENCE, seed, models }
})
