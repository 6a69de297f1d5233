import type { Model } from "@effect-garch/garch-model/Model"
import type { Sample } from "@effect-garch/garch-model/Observations"
import type { Parameters } from "@effect-garch/garch-model/Parameters"
import * as Recursion from "@effect-garch/garch-model/Recursion"
import { pickRegressors } from "@effect-garch/garch-model/regressors"
import { divide } from "@effect-garch/pipeline/TimeOfDay"

/** The mean and variance of each new return, as known just before it, and the state after the last. */
export const carryOn = (
  {
    model,
    parameters,
    state
  }: { readonly model: Model; readonly parameters: Parameters; readonly state: Recursion.State },
  sample: Sample,
  factors: Float64Array | undefined
) => {
  const names = model.regressors ?? []
  const own = { returns: sample.returns, regressors: pickRegressors(names, sample.regressors) }
  const { returns, regressors } = factors ? divide(own, factors) : own
  const run = Recursion.run(
    parameters,
    state,
    returns,
    names.map((name) => regressors?.[name] ?? [])
  )
  if (factors === undefined) return run
  return {
    means: run.means.map((mean, t) => mean * factors[t]),
    variances: run.variances.map((variance, t) => variance * factors[t] ** 2),
    state: run.state
  }
}
