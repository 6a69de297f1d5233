/** One likelihood to maximise, in standardised units. */

import type { QuasiLikelihood } from "@effect-garch/distributions/QuasiLikelihood"
import * as Coefficients from "@effect-garch/garch-model/Coefficients"
import type { Ties } from "@effect-garch/garch-model/Equation"
import * as MeanModel from "@effect-garch/garch-model/MeanModel"
import type { Model } from "@effect-garch/garch-model/Model"
import type { Parameters } from "@effect-garch/garch-model/Parameters"
import { tiesFor } from "@effect-garch/garch-model/restrictions"
import type { State } from "@effect-garch/garch-model/State"
import { hasRegressors } from "@effect-garch/garch-model/sameDay"
import * as VarianceModel from "@effect-garch/garch-model/VarianceModel"
import { dot } from "@effect-garch/support/vectors"
import { meanOnKink } from "../../meanOnKink.js"
import type { Series } from "../../Series.js"
import { type Family, memberAt } from "./Family.js"
import { columnsOf, meanRegressorsOf, type Regressor, regressorsOf } from "./regressors.js"

/** θ is the variance equation's coefficients, then the mean's unless they are held, then the positions of any shapes. */
export interface Problem {
  readonly series: Series
  readonly model: Model
  readonly variance: VarianceModel.VarianceModel
  readonly mean: MeanModel.MeanModel
  readonly regressors: ReadonlyArray<Regressor>
  /** The same-day regressors of the variance, and those of the mean. */
  readonly columns: ReadonlyArray<Regressor>
  readonly meanRegressors: ReadonlyArray<Regressor>
  readonly ties: Ties | undefined
  readonly likelihood: QuasiLikelihood
  readonly eta: number
  readonly heldMean: ReadonlyArray<number> | undefined
  /** Where a held mean uses the variance, the likelihood is of these shocks. `state` is the one that they end in. */
  readonly heldShocks?: { readonly values: Float64Array; readonly state: State } | undefined
  /** Present if the shapes are estimated, which needs η = 1. `likelihood` is then any member, such as the start. */
  readonly family?: Family | undefined
}

interface Objective extends Pick<Problem, "likelihood" | "eta"> {
  /** The mean to hold, in the user's units. Without one it is estimated. */
  readonly hold?: Coefficients.MeanCoefficients<number> | undefined
}

const none: ReadonlyArray<Regressor> = []

export const make = (series: Series, model: Model, { likelihood, eta, hold }: Objective): Problem => {
  const variance = VarianceModel.of(model)
  const mean = MeanModel.of(model)
  const takesRegressors = hasRegressors(model)
  const meanRegressors = takesRegressors ? meanRegressorsOf(series, model) : none
  const heldMean = hold && mean.inUnits.at(meanChange({ series, meanRegressors }, mean.join(hold), "standardized"))
  if (heldMean && mean.hasConstant) heldMean[0] = meanOnKink(variance, heldMean[0], series.standardized)
  return {
    series,
    model,
    variance,
    mean,
    regressors: takesRegressors ? regressorsOf(series, model) : none,
    columns: takesRegressors ? columnsOf(series, model) : none,
    meanRegressors,
    ties: tiesFor(model, variance),
    likelihood,
    eta,
    heldMean,
    heldShocks: undefined,
    family: undefined
  }
}

export const fitsMean = ({ heldMean, mean }: Problem): boolean => heldMean === undefined && mean.names.length > 0

/** The name of each entry of θ. */
export const names = ({ variance, mean, heldMean, family }: Problem): ReadonlyArray<string> => [
  ...variance.names,
  ...(heldMean === undefined ? mean.names : []),
  ...(family?.shapes.map(({ name }) => name) ?? [])
]

export const meanAt = ({ variance, mean, heldMean }: Problem, theta: ReadonlyArray<number>): ReadonlyArray<number> =>
  heldMean ?? theta.slice(variance.names.length, variance.names.length + mean.names.length)

export const shapesAt = ({ family }: Problem, theta: ReadonlyArray<number>): ReadonlyArray<number> =>
  family ? theta.slice(-family.shapes.length) : []

export const likelihoodAt = (problem: Problem, theta: ReadonlyArray<number>): QuasiLikelihood =>
  problem.family ? memberAt(problem.family, shapesAt(problem, theta)) : problem.likelihood

/** θ, from its parts. Shapes that are left out are at their starts. */
export const assemble = (
  { heldMean, family }: Problem,
  variance: ReadonlyArray<number>,
  mean: ReadonlyArray<number>,
  shapes: ReadonlyArray<number> = family?.shapes.map(({ start }) => start) ?? []
): Array<number> => (heldMean === undefined ? [...variance, ...mean, ...shapes] : [...variance, ...shapes])

/** As in Python's arch: the first 75 squared residuals about the sample mean, with weights that decay at 0.94. */
const backcast = ({ series, model }: Problem): number => {
  const centre = model.mean === "constant" ? series.mean : 0
  let sum = 0
  let total = 0
  for (let t = 0, weight = 1; t < Math.min(75, series.standardized.length); t++, weight *= 0.94) {
    sum += weight * (series.standardized[t] - centre) ** 2
    total += weight
  }
  return sum / total
}

/** The presample variance, under a rule that does not depend on the mean's estimate. */
export const fixedPresample = (problem: Problem): number => {
  const { model, series } = problem
  return typeof model.presample === "number" ? model.presample / series.unit ** 2 : backcast(problem)
}

type Units = "user's" | "standardized"

/** Appends the factor on each of some data, on the way to the user's units or back. */
const withUnits = (values: Array<number>, data: ReadonlyArray<{ readonly unit: number }>, to: Units): Array<number> => {
  for (let i = 0; i < data.length; i++) values.push(to === "user's" ? data[i].unit : 1 / data[i].unit)
  return values
}

/** The inputs of the equation's `inUnits`, on the way to the user's units or back. */
export const varianceChange = (problem: Problem, theta: ReadonlyArray<number>, to: Units): Array<number> => {
  const values = withUnits(theta.slice(0, problem.variance.names.length), [problem.series], to)
  return withUnits(withUnits(values, problem.regressors, to), problem.columns, to)
}

/** The same for the mean's. */
export const meanChange = (
  problem: Pick<Problem, "series" | "meanRegressors">,
  mean: ReadonlyArray<number>,
  to: Units
) => withUnits(withUnits(mean.slice(), [problem.series], to), problem.meanRegressors, to)

/** θ for parameters in the user's units. */
export const toTheta = (problem: Problem, parameters: Parameters): Array<number> => {
  const { variance, mean } = problem
  const coefficients = variance.inUnits.at(varianceChange(problem, variance.join(parameters), "standardized"))
  return assemble(problem, coefficients, mean.inUnits.at(meanChange(problem, mean.join(parameters), "standardized")))
}

/** Rounding can leave a sum such as α + γ a hair below its bound of 0. Its last term then moves onto the bound. */
const onBounds = ({ constraints }: VarianceModel.VarianceModel, theta: Array<number>): Array<number> => {
  for (let i = 0; i < constraints.length; i++) {
    const { normal, bound } = constraints[i]
    const gap = bound === 0 ? dot(normal, theta) : 0
    if (gap >= 0 || gap < -1e-12) continue
    const last = normal.findLastIndex((entry) => entry !== 0)
    theta[last] = 0 - dot(normal, theta.with(last, 0)) / normal[last]
  }
  return theta
}

/** Parameters in the user's units. A fixed one is exactly as it was given. */
export const toParameters = (problem: Problem, theta: ReadonlyArray<number>): Parameters & { readonly mu: number } => {
  const { variance, mean, ties } = problem
  const name = variance.equation.name as Model["variance"]
  const coefficients = variance.split(onBounds(variance, variance.inUnits.at(varianceChange(problem, theta, "user's"))))
  const ofMean = mean.split(mean.inUnits.at(meanChange(problem, meanAt(problem, theta), "user's")))
  const isNamed = VarianceModel.nameOf(coefficients) !== name
  const tags = mean.usesVariance ? { inMean: problem.model.inMean } : undefined
  const all = Object.assign(isNamed ? { model: name } : {}, tags, ofMean, coefficients)
  if (ties === undefined) return all
  const asGiven = (value: number, name: string): number => (typeof ties[name] === "number" ? ties[name] : value)
  return Object.assign(all, Coefficients.map(all, asGiven))
}

/** The same likelihood under each of the largest variance equations nested in this one. */
export const nested = (problem: Problem): Array<Problem> =>
  VarianceModel.nested(problem.variance).map((variance) => ({
    ...problem,
    variance,
    ties: tiesFor(problem.model, variance),
    regressors: problem.regressors.slice(0, variance.form.regressors),
    columns: problem.columns.slice(0, variance.columns.length)
  }))

/** A nested problem's θ as one of the larger problem. */
export const embed = (inner: Problem, theta: ReadonlyArray<number>, outer: Problem): Array<number> =>
  assemble(
    outer,
    outer.variance.join(inner.variance.split(theta)),
    outer.mean.join(inner.mean.split(meanAt(inner, theta))),
    shapesAt(inner, theta)
  )
