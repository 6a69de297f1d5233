import * as MeanModel from "@effect-garch/garch-model/MeanModel"
import { fixedPresample, type Problem } from "./Problem.js"

/**
 * The same likelihood as a problem on the held shocks themselves. Its mean is a regression on `columns` with slopes of 0,
 * so a derivative in one of those slopes is that in a shift of the mean along its column.
 */
export const onHeldShocks = (problem: Problem, columns: ReadonlyArray<Float64Array> = []): Problem => {
  const { series, model, heldShocks } = problem
  if (heldShocks === undefined) return problem
  const meanRegressors = columns.map((standardized, index) => ({ name: String(index), standardized, unit: 1 }))
  return {
    ...problem,
    series: { ...series, standardized: heldShocks.values },
    model: model.presample === "backcast" ? { ...model, presample: fixedPresample(problem) * series.unit ** 2 } : model,
    mean: MeanModel.of({ mean: "zero", meanRegressor: meanRegressors.map(({ name }) => name) }),
    meanRegressors,
    heldMean: columns.map(() => 0),
    heldShocks: undefined
  }
}
