/**
 * The coordinates in which `auto`'s prior is normal, and its likelihood with that prior as a penalty. They are log ω,
 * logit ρ, logit β, the logit of the falls' share, and then the logarithm of each weight over 1 less its decay.
 */

import {
  add,
  derivative,
  type Expression,
  exp,
  multiply,
  negate,
  reciprocal,
  subtract,
  variable
} from "@effect-garch/garch-model/Expression"
import { perModel } from "@effect-garch/garch-model/perModel"
import { mapping } from "@effect-garch/garch-model/Tape"
import type { Constraint, VarianceModel } from "@effect-garch/garch-model/VarianceModel"
import { dot } from "@effect-garch/support/vectors"
import { idlePart, type Prior } from "../../prior.js"
import { type Kernel, makeEvaluation } from "../optimizer/Kernel.js"

const logit = (share: number): number => Math.log(share / (1 - share))
const logistic = (x: Expression): Expression => reciprocal(add(1, exp(negate(x))))

/** θ from the coordinates, and the curvature that this change adds to a function with a given gradient in θ. */
export const coordinatesOf = perModel(({ names }: VarianceModel) => {
  const coordinates = names.map((_, index) => variable(`coordinate ${index}`))
  const [constant, slowDecay, fastDecay, falls, ...weights] = coordinates
  const [rho, beta] = [logistic(slowDecay), logistic(fastDecay)]
  const weight = (index: number) => multiply(exp(weights[index]), subtract(1, index % 2 === 0 ? rho : beta))
  const byName = new Map([
    ["omega", exp(constant)],
    ["rho", rho],
    ["beta1", beta],
    ["gamma1", subtract(multiply(2, logistic(falls)), 1)],
    ...weights.map((_, i): [string, Expression] => [
      i < 2 ? ["phi", "alpha1"][i] : `${i % 2 === 0 ? "psi" : "xi"}${i >> 1}`,
      weight(i)
    ])
  ])
  const theta = names.flatMap((name) => byName.get(name) ?? [])
  const slopes = names.map((_, index) => variable(`slope ${index}`))
  const tangent = add(...theta.map((entry, index) => multiply(slopes[index], entry)))
  return {
    toTheta: mapping(theta, coordinates),
    /** Its Jacobian's first columns are that curvature. */
    gradient: mapping(
      coordinates.map((coordinate) => derivative(tangent, coordinate)),
      [...coordinates, ...slopes]
    )
  }
})

/** The coordinates of a θ whose weights are all positive. */
export const toCoordinates = (variance: VarianceModel, theta: ReadonlyArray<number>): Array<number> => {
  const { omega, alpha, gamma = [], beta, phi = 0, rho = 0, xi = [], psi = [] } = variance.split(theta)
  const weights = [[phi, alpha[0]], ...psi.map((slow, j) => [slow, xi[j]])]
  const logs = weights.flatMap(([slow, fast]) => [Math.log(slow / (1 - rho)), Math.log(fast / (1 - beta[0]))])
  return [Math.log(omega), logit(rho), logit(beta[0]), logit((1 + gamma[0]) / 2), ...logs]
}

/** This keeps persistence within reach of `auto`'s limit. */
const slowestDecay = 0.998

export const constraints: ReadonlyArray<Constraint> = [
  { kind: "decay", normal: [0, -1], bound: -logit(slowestDecay) },
  { kind: "decay", normal: [0, 1, -1], bound: 0 }
]

export interface Penalty {
  readonly centre: ReadonlyArray<number>
  readonly deviations: ReadonlyArray<number>
}

/** The sizes that turn a prior's shares into weights. */
export interface Sizes {
  /** The mean of |e|, the share of returns that are not zero, and the mean of each √x. */
  readonly shock: number
  readonly moving: number
  readonly regressors: ReadonlyArray<number>
}

/** Under heavy tails, σ is about this many times the mean of |e|. */
export const volatilityPerSize = 4 / 3

/** A prior in coordinates. It leans on the regressor at `leading`, if there is one. */
export const penaltyOf = ({ typical, deviations }: Prior, sizes: Sizes, leading: number | undefined): Penalty => {
  const ofRegressor = (j: number) =>
    j === leading ? [typical.slowRegressor, typical.fastRegressor] : [idlePart, idlePart]
  const parts = [[typical.slow, typical.fast], ...sizes.regressors.map((_, j) => ofRegressor(j))]
  const total = parts.flat().reduce((sum, part) => sum + part, 0)
  const volatility = (volatilityPerSize * sizes.shock) / sizes.moving
  const inputs = [sizes.shock, ...sizes.regressors]
  const weights = parts.flatMap((pair, j) =>
    pair.map((part) => Math.log((volatility * (1 - typical.constant) * part) / total / inputs[j]))
  )
  const shares = [typical.slowDecay, typical.fastDecay, typical.falls].map(logit)
  return {
    centre: [Math.log(volatility * typical.constant), ...shares, ...weights],
    deviations: [
      deviations.constant,
      deviations.slowDecay,
      deviations.fastDecay,
      deviations.falls,
      ...weights.map(() => deviations.weights)
    ]
  }
}

/** The penalty joins the sum over the sample, not its mean, so its weight fades as the sample grows. */
export const penalizedKernel = (kernel: Kernel, variance: VarianceModel, { centre, deviations }: Penalty): Kernel => {
  const { toTheta, gradient } = coordinatesOf(variance)
  const size = centre.length
  const inner = makeEvaluation(size)
  const rows = centre.map((_, i) => inner.hessian.subarray(i * size, (i + 1) * size))
  return (point, out) => {
    kernel(toTheta.at(point), inner)
    const jacobian = toTheta.jacobian(point)
    const columns = point.map((_, j) => jacobian.map((row) => row[j]))
    const curvature = gradient.jacobian([...point, ...inner.gradient])
    out.value = inner.value
    for (let i = 0; i < size; i++) {
      const precision = deviations[i] ** -2
      const curved = rows.map((row) => dot(row, columns[i]))
      out.value -= 0.5 * precision * (point[i] - centre[i]) ** 2
      out.gradient[i] = dot(inner.gradient, columns[i]) - precision * (point[i] - centre[i])
      for (let j = 0; j < size; j++)
        out.hessian[i * size + j] = dot(curved, columns[j]) + curvature[i][j] - (i === j ? precision : 0)
    }
  }
}
