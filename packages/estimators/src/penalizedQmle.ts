/** The estimator of `auto`: one Student's t fit shrunk towards typical values, kept stationary, and then given its scale. */

import * as QuasiLikelihood from "@effect-garch/distributions/QuasiLikelihood"
import type { Model } from "@effect-garch/garch-model/Model"
import * as Parameters from "@effect-garch/garch-model/Parameters"
import * as Stationarity from "@effect-garch/garch-model/Stationarity"
import { span } from "@effect-garch/support/span"
import { cholesky, solve, tabulate } from "@effect-garch/support/triangle"
import { dot, meanSquareOf } from "@effect-garch/support/vectors"
import * as Work from "@effect-garch/support/Work"
import * as Effect from "effect/Effect"
import { DidNotConverge, TooManyZeros } from "./Errors.js"
import { Arena, blockLengthFor, load, operations } from "./internal/columns/columns.js"
import { checkModel, checkStart, toQmle } from "./internal/estimationStep.js"
import { type Filtered, filter } from "./internal/kernels/filter.js"
import { kernelFor } from "./internal/kernels/kernelFor.js"
import { termsOf } from "./internal/kernels/terms.js"
import { type Maximum, maximize } from "./internal/optimizer/newton.js"
import { isActive } from "./internal/optimizer/newtonStep.js"
import {
  constraintsWith,
  coordinatesOf,
  type Penalty,
  pack,
  penalizedKernel,
  penaltyOf,
  type Sizes,
  toCoordinates,
  unpack,
  volatilityPerSize
} from "./internal/penalty/penalty.js"
import { columnConstraints } from "./internal/problem/constraints.js"
import * as Problem from "./internal/problem/Problem.js"
import { meanSquareAbout } from "./meanSquare.js"
import { daily, type Priors } from "./prior.js"
import type { Qmle } from "./Qmle.js"
import type { Series } from "./Series.js"
import { hasTooManyZerosFor } from "./zeros.js"

export interface PenalizedOptions {
  readonly priors?: Priors | undefined
  /** An earlier estimate on similar data, from which the search begins. */
  readonly start?: (Pick<Qmle, "eta"> & { readonly parameters: Parameters.Parameters }) | undefined
}

export interface Penalized extends Qmle {
  /** The regressor that the prior leaned on, if any did better than the returns alone. */
  readonly leadingRegressor: string | null
}

/** Forecasts hardly change from 5 to 12 degrees of freedom. */
const likelihood = QuasiLikelihood.studentT(8)

/** Σ log f(z/η) − log(η·σ), on a series that has been filtered. */
const logLikelihoodOf = (
  { residuals, volatilities }: Pick<Qmle, "residuals" | "volatilities">,
  eta: number
): number => {
  const arena = new Arena(blockLengthFor(residuals.length, 0))
  const block = { x: arena.take(), h: arena.take(), xhPrime: arena.take() }
  const terms = termsOf(likelihood)
  let sum = -residuals.length * Math.log(eta)
  for (let offset = 0; offset < residuals.length; offset += arena.blockLength) {
    sum += terms(load(block.x, residuals, offset, arena.blockLength), block, eta)
    sum -= operations.sumLogs(load(block.x, volatilities, offset, arena.blockLength), block.x)
  }
  return sum
}

const meanBy = (values: Float64Array, change: (value: number) => number): number => {
  let sum = 0
  for (let t = 0; t < values.length; t++) sum += change(values[t])
  return sum / values.length
}

const sizesOf = ({ series, heldMean, regressors, columns }: Problem.Problem): Sizes => ({
  shock: meanBy(series.standardized, (value) => Math.abs(value - (heldMean?.[0] ?? 0))),
  moving: 1 - series.zeros / series.standardized.length,
  regressors: regressors.map(({ standardized }) => meanBy(standardized, Math.sqrt)),
  columns: columns.length
})

/** The prior whose centre, at its best scale, fits best. Without this choice a useless regressor would keep its weight. */
const choosePrior = (problem: Problem.Problem, priors: Priors): { penalty: Penalty; leading: number | undefined } => {
  const sizes = sizesOf(problem)
  const plain = { penalty: penaltyOf(priors.returns, sizes, undefined), leading: undefined }
  if (problem.regressors.length === 0) return plain
  const moves = (_: number, t: number): boolean => problem.series.standardized[t] !== problem.series.zero
  const fitOf = ({ centre }: Penalty): number => {
    const all = filter(problem, coordinatesOf(problem.variance).toTheta.at(centre))
    const [residuals, volatilities] = [all.residuals, all.volatilities].map((values) =>
      problem.series.zeros > 0 ? values.filter(moves) : values
    )
    return logLikelihoodOf({ residuals, volatilities }, volatilityPerSize * meanBy(residuals, Math.abs))
  }
  return [
    plain,
    ...problem.regressors.map((_, leading) => ({ penalty: penaltyOf(priors.regressor, sizes, leading), leading }))
  ]
    .map((candidate) => ({ ...candidate, fit: fitOf(candidate.penalty) }))
    .reduce((best, candidate) => (candidate.fit > best.fit ? candidate : best))
}

const highestPersistence = 0.999
/** The most that the long-run variance may be, in the sample's mean squares. */
const highestLongRun = 4

const isStationary = (problem: Problem.Problem, filtered: Filtered): boolean => {
  const shocks = { ...filtered, meanSquare: meanSquareOf(filtered.residuals) }
  const { persistence, longRunVariance } = Stationarity.of(filtered.parameters, shocks)
  const sample = meanSquareAbout(problem.series, problem.heldMean?.[0] ?? 0) * problem.series.unit ** 2
  return persistence < highestPersistence && longRunVariance !== null && longRunVariance < highestLongRun * sample
}

/**
 * The point itself if it is stationary. Otherwise a share of its weights moves to ω, and that share doubles until it is,
 * which is so at the latest when nearly all has moved.
 */
const makeStationary = (problem: Problem.Problem, point: ReadonlyArray<number>) => {
  const { toTheta } = coordinatesOf(problem.variance)
  const at = (moved: ReadonlyArray<number>) => ({
    point: moved,
    filtered: filter(problem, toTheta.at(moved))
  })
  const fitted = at(point)
  const named = unpack(problem.variance, point)
  const omega = Math.exp(named.logOmega)
  let current = fitted
  for (let share = 1 / 128; share <= 1 && !isStationary(problem, current.filtered); share *= 2) {
    const varying = meanBy(fitted.filtered.volatilities, (value) => value / problem.series.unit - omega)
    const kept = Math.log(Math.max(1 - share, 1e-9))
    const logWeights = named.logWeights.map((weight) => weight + kept)
    current = at(pack({ ...named, logOmega: Math.log(omega + share * varying), logWeights }))
  }
  return current
}

/**
 * The factor that gives the residuals a mean square of about 1. Each square counts for at most a cap, since one crash
 * would otherwise inflate years of forecasts. The cap grows with the sample, so the factor stays consistent.
 */
const scaleOf = (residuals: Float64Array): number => {
  const cap = Math.max(50, residuals.length / 20)
  return Math.sqrt((1 + 1 / cap) * meanBy(residuals, (residual) => Math.min(residual * residual, cap)))
}

/** The penalised Hessian in θ, from that in the coordinates: Kᵀ·H·K, where K inverts θ's Jacobian J. */
const hessianInTheta = (jacobian: ReadonlyArray<ReadonlyArray<number>>, { hessian }: Maximum): Float64Array => {
  const size = jacobian.length
  const factor = cholesky(
    tabulate(size, (i, j) => -hessian[i * size + j]),
    0
  )
  // Its negative is the inverse of the covariance J·(−H)⁻¹·Jᵀ.
  const covariance =
    factor &&
    cholesky(
      tabulate(size, (i, j) => dot(jacobian[i], solve(factor, jacobian[j]))),
      0
    )
  const axis = (i: number) => jacobian.map((_, j) => (i === j ? -1 : 0))
  return Float64Array.from(jacobian.flatMap((_, i) => (covariance ? [...solve(covariance, axis(i))] : axis(-1))))
}

/** A constant mean is the sample's. `logLikelihood` is without the penalty, and the Hessian with it. */
export const penalizedQmle = Effect.fnUntraced(function* (
  series: Series,
  model: Model,
  { priors = daily, start }: PenalizedOptions = {}
) {
  yield* checkModel(series, model)
  yield* checkStart(model, start?.parameters)
  const label = QuasiLikelihood.label(likelihood.spec)
  if (hasTooManyZerosFor(series, likelihood)) {
    return yield* new TooManyZeros({
      likelihood: label,
      zeros: series.zeros,
      n: series.standardized.length,
      chosen: true
    })
  }
  const problem = Problem.make(series, model, { likelihood, eta: 1, hold: { mu: series.mean * series.unit } })
  const { variance } = problem
  const { penalty, leading } = choosePrior(problem, priors)
  const kernel = penalizedKernel(kernelFor(problem, { skipsZeros: true }), variance, penalty)
  const ofColumns = columnConstraints(problem)
  const constraints = constraintsWith(ofColumns)
  const maximizeFrom = (from: ReadonlyArray<number>) =>
    Work.run(() => maximize(kernel, from, constraints, { tolerance: 1e-5 }))
  const earlier =
    start && toCoordinates(variance, Problem.toTheta(problem, Parameters.rescale(start.parameters, start.eta)))
  const warm = earlier?.every(Number.isFinite) ? yield* maximizeFrom(earlier) : undefined
  const maximum = warm?.converged ? warm : yield* maximizeFrom(penalty.centre)
  if (!maximum.converged) return yield* new DidNotConverge({ likelihood: label, iterations: maximum.iterations })

  const { point, filtered } = makeStationary(problem, maximum.theta)
  const factor = scaleOf(filtered.residuals)
  const [at, shift] = [unpack(variance, point), Math.log(factor)]
  const scaled = pack({ ...at, logOmega: at.logOmega + shift, logWeights: at.logWeights.map((each) => each + shift) })
  const { toTheta } = coordinatesOf(variance)
  const value = logLikelihoodOf(filtered, 1) + series.standardized.length * Math.log(series.unit)
  const hessian = hessianInTheta(toTheta.jacobian(scaled), maximum)
  const found = {
    ...maximum,
    theta: toTheta.at(scaled),
    value,
    hessian,
    starts: 1,
    runnerUpGap: null,
    active: ofColumns.filter((_, i) => isActive(constraints[constraints.length - ofColumns.length + i], maximum.theta)),
    filtered: undefined
  }
  const leadingRegressor = leading === undefined ? null : problem.regressors[leading].name
  const result: Penalized = { ...toQmle({ ...problem, eta: 1 / factor }, found), leadingRegressor }
  return result
}, span("penalizedQmle"))
