/** The coordinates in which `auto`'s prior is normal, and its likelihood with that prior as a penalty. */
import {
  add,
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
import { idlePart, type Prior } from "../../prior.js"
import { inCoordinates } from "../kernels/coordinates.js"
import type { Kernel } from "../optimizer/Kernel.js"

const logit = (share: number): number => Math.log(share / (1 - share))
const logistic = (x: Expression): Expression => reciprocal(add(1, exp(negate(x))))

/** A point by name. The two decays, ρ and β, and the falls' share are logits. */
interface Point<A> {
  readonly logOmega: A
  readonly slowDecay: A
  readonly fastDecay: A
  readonly falls: A
  /** The logarithm of each weight over 1 less its decay: the slow and the fast one, of the shocks and then of each regressor. */
  readonly logWeights: ReadonlyArray<A>
  /** The weights of a factor, and those of a shift over ω. They have no prior. */
  readonly sameDay: ReadonlyArray<A>
}

export const pack = <A>(at: Point<A>): Array<A> => [
  at.logOmega,
  at.slowDecay,
  at.fastDecay,
  at.falls,
  ...at.logWeights,
  ...at.sameDay
]

export const unpack = <A>({ columns }: VarianceModel, point: ReadonlyArray<A>): Point<A> => {
  const [logOmega, slowDecay, fastDecay, falls, ...logWeights] = point
  const sameDay = logWeights.splice(logWeights.length - columns.length)
  return { logOmega, slowDecay, fastDecay, falls, logWeights, sameDay }
}

/** θ from the coordinates, and a kernel in θ as one in them. */
export const coordinatesOf = perModel((variance: VarianceModel) => {
  const { names } = variance
  const coordinates = names.map((_, index) => variable(`coordinate ${index}`))
  const { logOmega, slowDecay, fastDecay, falls, logWeights, sameDay } = unpack(variance, coordinates)
  const [rho, beta] = [logistic(slowDecay), logistic(fastDecay)]
  const weight = (index: number) => multiply(exp(logWeights[index]), subtract(1, index % 2 === 0 ? rho : beta))
  const byName = new Map([
    ["omega", exp(logOmega)],
    ["rho", rho],
    ["beta1", beta],
    ["gamma1", subtract(multiply(2, logistic(falls)), 1)],
    ...logWeights.map((_, i): [string, Expression] => [
      i < 2 ? ["phi", "alpha1"][i] : `${i % 2 === 0 ? "psi" : "xi"}${i >> 1}`,
      weight(i)
    ]),
    ...names
      .slice(names.length - sameDay.length)
      .map((name, i): [string, Expression] => [
        name,
        multiply(sameDay[i], name.startsWith("shift") ? exp(logOmega) : 1)
      ])
  ])
  const theta = names.flatMap((name) => byName.get(name) ?? [])
  return { toTheta: mapping(theta, coordinates), kernel: inCoordinates(theta, coordinates) }
})

/** The coordinates of a θ whose weights are all positive. */
export const toCoordinates = (variance: VarianceModel, theta: ReadonlyArray<number>): Array<number> => {
  const {
    omega,
    alpha,
    gamma = [],
    beta,
    phi = 0,
    rho = 0,
    xi = [],
    psi = [],
    factor = [],
    shift = []
  } = variance.split(theta)
  const weights = [[phi, alpha[0]], ...psi.map((slow, j) => [slow, xi[j]])]
  const logs = weights.flatMap(([slow, fast]) => [Math.log(slow / (1 - rho)), Math.log(fast / (1 - beta[0]))])
  const sameDay = [...factor, ...shift.map((weight) => weight / omega)]
  return [Math.log(omega), logit(rho), logit(beta[0]), logit((1 + gamma[0]) / 2), ...logs, ...sameDay]
}

/** This keeps persistence within reach of `auto`'s limit. */
const slowestDecay = 0.998

/** A shift leaves this share of ω. */
const leastIntercept = 1e-6

/** The constraints on a point, given those that same-day regressors put on θ. Their weights come last in both. */
export const constraintsWith = (ofColumns: ReadonlyArray<Constraint>): Array<Constraint> => [
  { kind: "decay", normal: [0, -1], bound: -logit(slowestDecay) },
  { kind: "decay", normal: [0, 1, -1], bound: 0 },
  ...ofColumns.map((each) =>
    each.kind === "shift" ? { ...each, normal: each.normal.with(0, 0), bound: leastIntercept - 1 } : each
  )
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
  /** The number of same-day regressors. */
  readonly columns: number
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
  const sameDay = Array.from({ length: sizes.columns }, () => 0)
  return {
    centre: [Math.log(volatility * typical.constant), ...shares, ...weights, ...sameDay],
    deviations: [
      deviations.constant,
      deviations.slowDecay,
      deviations.fastDecay,
      deviations.falls,
      ...weights.map(() => deviations.weights),
      ...sameDay.map(() => Number.POSITIVE_INFINITY)
    ]
  }
}

/** The penalty joins the sum over the sample, not its mean, so its weight fades as the sample grows. */
export const penalizedKernel = (kernel: Kernel, variance: VarianceModel, { centre, deviations }: Penalty): Kernel => {
  const likelihood = coordinatesOf(variance).kernel(kernel)
  return (point, out) => {
    likelihood(point, out)
    for (let i = 0; i < centre.length; i++) {
      const precision = deviations[i] ** -2
      out.value -= 0.5 * precision * (point[i] - centre[i]) ** 2
      out.gradient[i] -= precision * (point[i] - centre[i])
      out.hessian[i * centre.length + i] -= precision
    }
  }
}
