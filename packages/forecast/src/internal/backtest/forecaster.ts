/** From the refits of a backtest to its forecasts. */

import * as RandomStream from "@effect-garch/distributions/RandomStream"
import * as MeanModel from "@effect-garch/garch-model/MeanModel"
import { slice } from "@effect-garch/garch-model/Observations"
import { columnsOf } from "@effect-garch/garch-model/sameDay"
import * as FactorStates from "@effect-garch/pipeline/FactorStates"
import * as Factors from "@effect-garch/pipeline/Factors"
import type { Settings } from "@effect-garch/pipeline/Settings"
import type { Work } from "@effect-garch/support/Work"
import { sliceTimes } from "@effect-garch/time/Times"
import { sideOf } from "../../Position.js"
import type { Refit } from "../../refitJob.js"
import { carryOn } from "../filter/carryOn.js"
import { summedPaths } from "../horizon/paths.js"
import { momentsAhead } from "../horizon/returnMoments.js"
import { lowerTail, shockLawUnder } from "../risk/lowerTail.js"
import { compounding, holderRule, type RiskRule, riskRule } from "../risk/money.js"
import { type Day, dayAt, PERIODS_PER_SIMULATION, type Targets } from "./days.js"

type Fitted = NonNullable<Refit["fitted"]>

const pathsFor = (horizon: number): number => Math.max(5000, Math.min(20_000, Math.round(200_000 / horizon)))

/** Gathers the forecasts of one series, from each refit in turn. */
export class Forecaster {
  readonly days: Array<Day> = []
  /** It names the factors that any refit used. */
  model: Settings["model"]
  private simulated: { readonly index: number; readonly rule: RiskRule } | undefined

  constructor(private readonly schedule: Targets & Pick<Settings, "method" | "model">) {
    this.model = schedule.model
  }

  /** Forecasts the days `from` to `to`, and gives the model after them. */
  *forecast(fitted: Fitted, from: number, to: number): Work<Fitted> {
    this.model = Factors.markModel(this.model, fitted)
    const { sample } = fitted
    return sample !== undefined && this.schedule.horizon > 1
      ? yield* this.forecastSums(fitted, sample, from, to)
      : this.forecastDays(fitted, from, to)
  }

  private add(index: number, mean: number, variance: number, rule: RiskRule): void {
    const day = dayAt(this.schedule, index, { mean, variance, rule })
    const meanMoves = !MeanModel.isConstant(MeanModel.of(this.schedule.model))
    this.days.push(meanMoves ? { ...day, mean: sideOf(this.schedule.position) * mean } : day)
  }

  /** The times of the bars to come are taken as known, as a timetable is. */
  private factors(fitted: Fitted, from: number, to: number): Float64Array | undefined {
    const { times } = this.schedule
    return times
      ? FactorStates.ahead(fitted, sliceTimes(times, from, to).milliseconds, times.milliseconds[from - 1]).factors
      : undefined
  }

  /** Takes in the returns `from` to `to`. Gives their means and variances, and the model after them. */
  private run(fitted: Fitted, from: number, to: number) {
    const { model, times } = this.schedule
    const rows = { ...slice(this.schedule, from, to), times: times && sliceTimes(times, from, to) }
    const { state, changed, ...moments } = carryOn(
      { ...fitted, model },
      rows,
      times?.milliseconds[from - 1] ?? Number.NaN
    )
    return { ...moments, after: { ...fitted, ...changed, state } }
  }

  private forecastDays(fitted: Fitted, from: number, to: number): Fitted {
    const { means, variances, after } = this.run(fitted, from, to)
    const { method, position, levels } = this.schedule
    const rule = fitted.sample
      ? riskRule(position, { sample: fitted.sample.residuals, lawOf: shockLawUnder(method) }, levels)
      : holderRule([fitted.shock, ...(fitted.otherShocks ?? [])])
    for (let t = 0; t < variances.length; t++) {
      this.add(from + t, means[t], variances[t], rule)
    }
    return after
  }

  /** Each day has its own mean and variance of the sum. They place and scale the law that was last simulated. */
  private *forecastSums(fitted: Fitted, sample: NonNullable<Fitted["sample"]>, from: number, to: number): Work<Fitted> {
    const { method, model, horizon, levels, seed, position } = this.schedule
    const { parameters } = fitted
    const fit = { method, model, ...sample }
    const ahead = momentsAhead(fit, parameters)
    let current = fitted
    for (let index = from; index < to; index++) {
      const { state } = current
      const factors = this.factors(current, index, index + horizon)
      const columns = columnsOf(model, slice(this.schedule, index, index + horizon).regressors)
      const { means, sumVariances } = ahead(state, horizon, factors, columns)
      const [mean, variance] = [means.reduce((sum, each) => sum + each), sumVariances[horizon - 1]]
      if (this.simulated === undefined || from - this.simulated.index >= PERIODS_PER_SIMULATION) {
        const compounded = compounding(position, pathsFor(horizon))
        const sums = yield* summedPaths(parameters, state, {
          horizon,
          paths: pathsFor(horizon),
          fit,
          factors,
          columns,
          record: compounded?.record,
          random: RandomStream.make(seed).split(index)
        })
        const standardize = (sum: number) => (sum - mean) / Math.sqrt(variance)
        const outcomes = {
          sample: sums.map(standardize),
          lawOf: lowerTail,
          compounded: compounded?.sums.map(standardize)
        }
        this.simulated = { index, rule: riskRule(position, outcomes, levels) }
      }
      this.add(index, mean, variance, this.simulated.rule)
      current = this.run(current, index, index + 1).after
      yield
    }
    return current
  }
}
