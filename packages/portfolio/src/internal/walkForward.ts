/** A backtest's forecasts: refit, forecast each day up to the next refit, and go on. */
import * as RandomStream from "@effect-garch/distributions/RandomStream"
import * as Progress from "@effect-garch/executor/Progress"
import { AllRefitsFailed } from "@effect-garch/forecast/errors"
import { type Position, profitOver, sideOf, wholeOf } from "@effect-garch/forecast/Position"
import { type Attempt, account, dayOf, lowerTail, type Risk } from "@effect-garch/forecast/parts"
import { placeWarning } from "@effect-garch/pipeline/citedReturns"
import * as Work from "@effect-garch/support/Work"
import type { Times } from "@effect-garch/time/Times"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import { blame } from "../errors.js"
import { fitJoined } from "../fit.js"
import { gatherWarnings } from "../gatherWarnings.js"
import type { Joined } from "../join.js"
import type { PortfolioBacktest } from "../PortfolioBacktest.js"
import type { PortfolioConfig } from "../PortfolioConfig.js"
import { dccOf, namesOf, type PortfolioModel, residualsOf } from "../PortfolioModel.js"
import { weightsFor } from "../Weights.js"
import { type AssetDay, assetDays, rowsOf } from "./assetDays.js"
import { advance, correlationAhead } from "./dcc.js"
import { drawsOf, type Holding, nextLawOf, partsOf, portfolioReturn, type Risks, risksOf } from "./Holding.js"
import { jointPaths } from "./jointPaths.js"
import { decorrelate, type JointShocks, recolor } from "./jointShocks.js"
import { lagsIn, withVariance } from "./lags.js"
import { portfolioMoments } from "./moments.js"

export interface Schedule extends Joined {
  readonly window: number
  readonly expanding: boolean
  readonly refitEvery: number
  readonly horizon: number
  readonly levels: ReadonlyArray<number>
  readonly seed: number
  readonly position: Position | undefined
}

type Day = PortfolioBacktest["forecasts"][number]

/** The risk of a sum as last simulated, and the mean and variance that the sum then had. */
interface Simulated {
  readonly index: number
  readonly mean: number
  readonly variance: number
  readonly risks: Risks
}

/** The law of a standardised sum moves slowly, so it is simulated only this often, and rescaled in between. */
const PERIODS_PER_SIMULATION = 50
const PATHS = 5000

const rescaled = (then: Simulated, mean: number, variance: number, position: Position | undefined): Risks => {
  const ratio = Math.sqrt(variance / then.variance)
  const move = ({ valueAtRisk, expectedShortfall }: Risk, worth: number): Risk => ({
    valueAtRisk: ratio * valueAtRisk + worth * (ratio * then.mean - mean),
    expectedShortfall: ratio * expectedShortfall + worth * (ratio * then.mean - mean)
  })
  return then.risks.map(({ money, ...risk }) => ({
    ...move(risk, sideOf(position)),
    ...(money && position && { money: move(money, position.amount / wholeOf(position.units)) })
  }))
}

const dayAt = (schedule: Schedule, holding: Holding, index: number, variance: number, risks: Risks): Day => {
  const { assets, horizon, levels, position } = schedule
  const returns = assets.map((asset) => asset.returns.subarray(index, index + horizon))
  const realized = sideOf(position) * portfolioReturn(holding, returns)
  const made = position ? returns.reduce((sum, each, i) => sum + holding.weights[i] * profitOver(position, each), 0) : 0
  return dayOf({ times: assets[0].dates, levels }, index, { variance, risks }, { realized, made })
}

/** Holds the model in use, which carries on where a refit fails. */
class Forecaster {
  readonly days: Array<Day> = []
  weights: Float64Array = new Float64Array()
  current: { readonly model: PortfolioModel; readonly shocks: JointShocks } | undefined
  private simulated: Simulated | undefined
  private lagsFor: ReturnType<typeof lagsIn> | undefined

  constructor(private readonly schedule: Schedule) {}

  /** Forecasts the days `from` to `to`, and takes them in. */
  forecast(from: number, to: number) {
    return Effect.gen(this, function* () {
      if (this.current === undefined) return
      const { model, shocks } = this.current
      const { assets, horizon } = this.schedule
      const runs = yield* Effect.forEach(model.assets, ({ name, filter }, i) =>
        Effect.mapError(assetDays(filter, assets[i], { from, to, horizon }), blame(name, "update"))
      )
      this.lagsFor = horizon > 1 ? lagsIn(model) : undefined
      const state = model.state.slice()
      for (let index = from; index < to; index++) {
        const today = runs.map(({ days }) => days[index - from])
        this.days.push(yield* this.forecastDay({ ...model, state }, shocks, index, today))
        advance(
          dccOf(model),
          state,
          Float64Array.from(today, ({ residual }) => residual)
        )
      }
      const carried = model.assets.map(({ name }, i) => ({ name, filter: runs[i].filter }))
      this.current = { model: { ...model, assets: carried, state }, shocks }
    })
  }

  private forecastDay(model: PortfolioModel, shocks: JointShocks, index: number, today: ReadonlyArray<AssetDay>) {
    return Effect.gen(this, function* () {
      const { horizon, levels, seed, position, data } = this.schedule
      const period = {
        correlation: correlationAhead(dccOf(model), model.state, 0),
        means: Float64Array.from(today, ({ mean }) => mean),
        volatilities: Float64Array.from(today, ({ variances }) => Math.sqrt(variances[0]))
      }
      const weights = yield* weightsFor(model.weights, namesOf(model), period, model.correlation.ridge)
      const holding = { weights, position, ofPrices: data.kind === "prices" }
      const lags = this.lagsFor?.(weights)
      const moments = yield* Work.run(() => portfolioMoments(dccOf(model), model.state, today, weights, lags))
      const variance = moments.sumVariances[horizon - 1]
      const row = (risks: Risks): Day => ({
        ...dayAt(this.schedule, holding, index, variance, risks),
        ...(model.weights === "minimum-variance" && { weights: Array.from(weights) })
      })
      this.weights = weights
      if (horizon === 1) {
        const parts = partsOf(holding, period, yield* recolor(shocks, period.correlation))
        return row(risksOf(drawsOf(parts), nextLawOf(model, weights), levels))
      }
      const mean = today.reduce((sum, { sumMean }, i) => sum + weights[i] * sumMean, 0)
      if (this.simulated === undefined || index - this.simulated.index >= PERIODS_PER_SIMULATION) {
        const filters = today.flatMap(({ filter }) => filter ?? [])
        const plan = { horizon, paths: PATHS, shocks: yield* recolor(shocks, moments.meanCorrelation) }
        const random = RandomStream.make(seed).split(index)
        const draws = yield* Work.run(() => jointPaths(filters, holding, { ...plan, random }))
        this.simulated = {
          index,
          mean,
          variance,
          risks: risksOf(lags ? withVariance(draws, variance) : draws, lowerTail, levels)
        }
      }
      return row(rescaled(this.simulated, mean, variance, position))
    })
  }
}

const refit = Effect.fnUntraced(
  function* ({ assets, data }: Schedule, from: number, to: number, config: PortfolioConfig) {
    const window = {
      assets: assets.map((asset) => rowsOf(asset, from, to)),
      data: { ...data, n: to - from },
      warnings: []
    }
    const model = yield* fitJoined(window, config)
    return { model, shocks: yield* decorrelate(dccOf(model), residualsOf(model)) }
  },
  // Progress is counted in refits, not in their assets.
  Effect.provideService(Progress.Listener, Progress.Listener.defaultValue()),
  Effect.withTracerEnabled(false)
)

/** A refit's warnings, with returns counted from the start of the whole sample. */
const problemsOf = ({ assets, warnings }: PortfolioModel, times: Times | null, start: number) => [
  ...warnings,
  ...gatherWarnings(
    assets.map(({ name, filter }) => ({
      name,
      warnings: filter.fit.warnings.map((each) => placeWarning(each, times, start))
    }))
  )
]

export const walkForward = Effect.fnUntraced(function* (schedule: Schedule, config: PortfolioConfig) {
  const { data, window, expanding, refitEvery, horizon } = schedule
  const times = schedule.assets[0].dates
  const end = data.n - horizon + 1
  const total = Math.ceil((end - window) / refitEvery)
  const count = yield* Progress.start({ unit: "refits", total })
  const forecaster = new Forecaster(schedule)
  const attempts: Array<Attempt> = []
  for (let from = window; from < end; from += refitEvery) {
    const start = expanding ? 0 : from - window
    const outcome = yield* Effect.either(refit(schedule, start, from, config))
    if (Either.isRight(outcome)) {
      forecaster.current = outcome.right
      attempts.push({ failed: false, problems: problemsOf(outcome.right.model, times, start) })
    } else if (outcome.left._tag === "ExecutorError") return yield* outcome.left
    else attempts.push({ failed: true, problems: [{ _tag: outcome.left._tag, message: outcome.left.message }] })
    yield* forecaster.forecast(from, Math.min(from + refitEvery, end))
    yield* count(1)
  }
  if (forecaster.current === undefined) {
    return yield* new AllRefitsFailed({ refits: total, reason: attempts[0].problems[0].message })
  }
  const refits = account(attempts, { ...schedule, times })
  const { method, model } = forecaster.current.model.assets[0].filter.fit
  return { method, model, refits, forecasts: forecaster.days, weights: Array.from(forecaster.weights) }
})
