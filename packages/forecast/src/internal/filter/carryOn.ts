import type { Model } from "@effect-garch/garch-model/Model"
import type { Parameters } from "@effect-garch/garch-model/Parameters"
import * as Recursion from "@effect-garch/garch-model/Recursion"
import { pickRegressors } from "@effect-garch/garch-model/regressors"
import { columnsOf, combination, overFactors } from "@effect-garch/garch-model/sameDay"
import * as FactorStates from "@effect-garch/pipeline/FactorStates"
import * as Factors from "@effect-garch/pipeline/Factors"

interface Start extends Factors.States {
  readonly model: Model
  readonly parameters: Parameters
  readonly state: Recursion.State
}

/**
 * The mean and variance of each new return, as known just before it. Then the state after the last, and those of the
 * factors that `changed`. `before` is the time of the return before these.
 */
export const carryOn = (start: Start, { returns, regressors, times }: Factors.Timed, before: number) => {
  const names = start.model.regressors ?? []
  const own = { returns, times, regressors: pickRegressors(names, regressors) }
  const { factors, divisor, adjusted, changed } = FactorStates.observe(start, own, before)
  const columns = names.map((name) => adjusted.regressors?.[name] ?? [])
  const sameDay = columnsOf(start.model, regressors)
  const { means, variances, state } = Recursion.run(
    start.parameters,
    start.state,
    adjusted.returns,
    columns,
    overFactors(start.parameters, sameDay, divisor)
  )
  const { slope = [] } = start.parameters
  // The effect of the regressors is the same under a factor that scales only forecasts.
  const scaled = (mean: number, t: number): number => {
    const [factor, effect] = [factors?.[t] ?? 1, combination(slope, sameDay, sameDay.length - slope.length, t)]
    return factor * mean + effect * (1 - factor / (divisor?.[t] ?? 1))
  }
  return { means: factors ? means.map(scaled) : means, variances: Factors.scale(variances, factors, 2), state, changed }
}
