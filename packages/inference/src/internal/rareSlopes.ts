/**
 * The slope of a rare dummy takes up the shocks of its own few periods, so their scores are near 0 and the sandwich is far
 * too small. Its variance is then at least that of weighted least squares, which rests on the fitted volatilities instead.
 */
import { instrumentMoments } from "@effect-garch/estimators/EstimatingEquations"
import type { Qmle } from "@effect-garch/estimators/Qmle"
import * as MeanModel from "@effect-garch/garch-model/MeanModel"
import { effectivePeriods } from "@effect-garch/garch-model/sameDay"
import { cholesky, solve, tabulate } from "@effect-garch/support/triangle"
import { meanSquareOf } from "@effect-garch/support/vectors"

/** From this many periods on, the sandwich holds its level. */
const enoughPeriods = 30

/** The least variance of each such slope in standardised units, by its name. */
export const leastVariances = (step: Qmle): Map<string, number> => {
  const { model, series, residuals } = step
  const columns = MeanModel.regressorNames(model).map((name) => series.regressors?.[name] ?? [])
  const rare = columns.flatMap((_, index) =>
    effectivePeriods(columns, index) < enoughPeriods ? `slope${index + 1}` : []
  )
  if (rare.length === 0) return new Map()
  const { matrix, varianceSize, meanSize } = instrumentMoments(step)
  const from = varianceSize + meanSize
  const factor = cholesky(tabulate(meanSize, (i, j) => matrix[from + i][from + j]))
  if (factor === undefined) return new Map()
  const { names } = MeanModel.of(model)
  const inverseAt = (name: string) =>
    solve(
      factor,
      names.map((each) => Number(each === name))
    )[names.indexOf(name)]
  return new Map(rare.map((name) => [name, (inverseAt(name) * meanSquareOf(residuals)) / residuals.length]))
}
