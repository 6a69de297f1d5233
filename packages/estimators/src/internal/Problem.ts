/** One likelihood to maximise, in standardised units. */
import type { QuasiLikelihood } from "@effect-garch/distributions/QuasiLikelihood"
import * as VarianceModel from "@effect-garch/garch-model/internal/VarianceModel"
import type { Model } from "@effect-garch/garch-model/Model"
import * as Parameters from "@effect-garch/garch-model/Parameters"
import type { Series } from "../Series.js"

export interface Problem {
  readonly series: Series
  readonly model: Model
  readonly variance: VarianceModel.VarianceModel
  readonly likelihood: QuasiLikelihood
  readonly eta: number
  /** The mean, if it is held. Otherwise the mean is the last entry of θ. */
  readonly heldMean: number | undefined
}

export const make = (
  series: Series,
  model: Model,
  rest: Pick<Problem, "likelihood" | "eta" | "heldMean">
): Problem => ({ series, model, variance: VarianceModel.of(model), ...rest })

/** The length of θ. */
export const size = (problem: Problem): number =>
  problem.variance.names.length + (problem.heldMean === undefined ? 1 : 0)

export const meanAt = (problem: Problem, theta: ArrayLike<number>): number =>
  problem.heldMean ?? theta[problem.variance.names.length]

/** The mean squared residual at a mean. The standardised returns have variance 1. */
export const meanSquare = (series: Series, mu: number): number => 1 + (mu - series.mean) ** 2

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

/** The presample value at some mean μ, with its first and second derivatives in μ. */
export interface Presample {
  readonly value: number
  readonly slope: number
  readonly curvature: number
}

const presampleAt = (problem: Problem, mu: number): Presample => {
  const { series, model } = problem
  if (model.presample === "mean-square") {
    return { value: meanSquare(series, mu), slope: 2 * (mu - series.mean), curvature: 2 }
  }
  const value = model.presample === "backcast" ? backcast(problem) : model.presample / series.unit ** 2
  return { value, slope: 0, curvature: 0 }
}

export const pointAt = (problem: Problem, theta: ArrayLike<number>): { mu: number; presample: Presample } => {
  const mu = meanAt(problem, theta)
  return { mu, presample: presampleAt(problem, mu) }
}

/** The least ω, as a share of the sample's variance. It stands for ω > 0. */
export const omegaFloor = 1e-12

/** Every constraint on θ. A cap on GJR's persistence depends on the negative shocks' share of the variance. */
export const constraints = (problem: Problem, negativeShare: number): Array<VarianceModel.Constraint> => {
  const { variance, model } = problem
  const all: Array<VarianceModel.Constraint> = [{ kind: "omega", normal: [1], bound: omegaFloor }]
  all.push(...variance.constraints)
  if (model.maxPersistence !== null) {
    const normal = VarianceModel.persistenceWeights(variance, negativeShare).map((weight) => -weight)
    all.push({ kind: "persistence", normal, bound: -model.maxPersistence })
  }
  return all
}

/** θ for parameters in the user's units. */
export const toTheta = (problem: Problem, parameters: Parameters.Parameters): Array<number> => {
  const theta = Parameters.toArray(parameters)
  theta[0] /= problem.series.unit ** 2
  if (problem.heldMean === undefined) theta.push((parameters.mu ?? 0) / problem.series.unit)
  return theta
}

/** Parameters in the user's units. */
export const toParameters = (
  problem: Problem,
  theta: ArrayLike<number>
): Parameters.Parameters & { readonly mu: number } => {
  const { unit } = problem.series
  const { omega, alpha, gamma, beta } = problem.variance.split(theta)
  return {
    mu: meanAt(problem, theta) * unit,
    omega: omega * unit ** 2,
    alpha,
    // Rounding may leave α + γ a hair below 0 on that boundary.
    ...(gamma && { gamma: gamma.map((value, lag) => Math.max(value, 0 - alpha[lag])) }),
    beta
  }
}
