import * as MeanModel from "@effect-garch/garch-model/MeanModel"
import type { Model } from "@effect-garch/garch-model/Model"
import { findRegressorFault } from "@effect-garch/garch-model/regressors"
import { findSameDayFault, namesUnder } from "@effect-garch/garch-model/sameDay"
import * as VarianceModel from "@effect-garch/garch-model/VarianceModel"
import type { Fault } from "@effect-garch/support/options"
import { cholesky, solve, tabulate } from "@effect-garch/support/triangle"
import { dot, meanOf } from "@effect-garch/support/vectors"
import { meanSquareAbout } from "../../meanSquare.js"
import type { Series } from "../../Series.js"

/** A regressor divided by `unit`: its mean if it is a variance, and its root mean square if it has any sign. */
export interface Regressor {
  readonly name: string
  readonly standardized: Float64Array
  readonly unit: number
}

/** The model's regressors, which `faultOfRegressors` has passed. Under a logarithm, a 0 leaves the last value standing. */
export const regressorsOf = (series: Series, model: Model): Array<Regressor> =>
  (model.regressors ?? []).map((name) => {
    const values = Float64Array.from(series.regressors?.[name] ?? [])
    const unit = meanOf(values)
    const takesLogs = VarianceModel.of(model).definition.power === null
    for (let t = 0; t < values.length; t++)
      values[t] = values[t] === 0 && takesLogs ? (values[t - 1] ?? 1) : values[t] / unit
    return { name, standardized: values, unit }
  })

const signedRegressors = (series: Series, names: ReadonlyArray<string>, factors?: Float64Array): Array<Regressor> =>
  names.map((name) => {
    const values = Float64Array.from(series.regressors?.[name] ?? [], (value, t) => value / (factors?.[t] ?? 1))
    const unit = Math.sqrt(meanOf(values.map((value) => value * value)))
    return { name, standardized: values.map((value) => value / unit), unit }
  })

export const meanRegressorsOf = (series: Series, model: Model): Array<Regressor> =>
  signedRegressors(series, MeanModel.regressorNames(model), series.factors)

/** The variance's same-day regressors. */
export const columnsOf = (series: Series, model: Model): Array<Regressor> =>
  signedRegressors(series, [...namesUnder(model, "varianceFactor"), ...namesUnder(model, "varianceShift")])

interface Regression {
  readonly series: Series
  readonly mean: MeanModel.MeanModel
  readonly meanRegressors: ReadonlyArray<Regressor>
}

/** The mean by least squares on its regressors, with the mean square that this leaves. A regressor can explain nearly all. */
export const leastSquares = ({ series, mean, meanRegressors }: Regression) => {
  const { standardized } = series
  const columns = meanRegressors.map((regressor) => regressor.standardized)
  if (mean.hasConstant) columns.push(standardized.map(() => 1))
  const products = columns.map((column) => dot(column, standardized))
  const factor = cholesky(tabulate(columns.length, (i, j) => dot(columns[i], columns[j])))
  const slope = factor ? Array.from(solve(factor, products)) : products.map(() => 0)
  return {
    start: mean.join({ slope, mu: slope[meanRegressors.length] }),
    meanSquare: meanSquareAbout(series, 0) - dot(slope, products) / standardized.length
  }
}

/** Less than this share of the returns' variance is the rounding of a file. */
const leastUnexplained = 1e-8

const faultOfRegression = (series: Series, model: Model): Fault | undefined => {
  const meanRegressors = meanRegressorsOf(series, model)
  if (meanRegressors.length === 0) return undefined
  if (leastSquares({ series, mean: MeanModel.of(model), meanRegressors }).meanSquare > leastUnexplained)
    return undefined
  const reason =
    "explains the returns exactly, which leaves no variance to model. Check that it does not name their own column"
  return { option: "meanRegressor", reason }
}

/** Why the series cannot give the model its regressors. */
export const faultOfRegressors = (series: Series, model: Model): Fault | undefined => {
  const varies = ({ standardized, unit }: Regressor): boolean =>
    unit > 1e-100 && unit < 1e100 && standardized.some((value) => Math.abs(value - standardized[0]) > 1e-9)
  const fault = findRegressorFault(model.regressors ?? [], series.regressors, series.standardized.length)
  const name = fault?.name ?? regressorsOf(series, model).find((regressor) => !varies(regressor))?.name
  return name === undefined
    ? (findSameDayFault(model, series.regressors, series.standardized.length) ?? faultOfRegression(series, model))
    : { option: "regressors", reason: `names ${JSON.stringify(name)}, which ${fault?.reason ?? "does not vary"}` }
}
