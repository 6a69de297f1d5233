/** One Newton step that respects linear constraints. */
import type { Constraint } from "@effect-garch/garch-model/VarianceModel"
import { cholesky, dot, type Matrix, minimizeNonNegative, solve } from "@effect-garch/support/quadratic"
import type { Evaluation } from "./kernels/Kernel.js"

export const slack = ({ normal, bound }: Constraint, theta: ArrayLike<number>): number => dot(normal, theta) - bound

export const isActive = (constraint: Constraint, theta: ArrayLike<number>): boolean =>
  slack(constraint, theta) <= (constraint.kind === "intercept" ? 1e-6 * constraint.bound : 1e-12)

/** The active constraints that the gradient presses against, in a metric that makes the parameters comparable. */
const pressedAgainst = (active: ReadonlyArray<Constraint>, gradient: Float64Array, scales: ReadonlyArray<number>) => {
  const scaled = active.map(({ normal }) => normal.map((entry, i) => entry / scales[i]))
  const coupling = active.map(({ normal }) => scaled.map((other) => dot(normal, other)))
  const forces = minimizeNonNegative(
    coupling,
    scaled.map((normal) => -dot(normal, gradient))
  )
  return active.filter((_, index) => forces[index] > 0)
}

/**
 * A Cholesky factor of −H, made positive definite with as little change as possible. It is first stiffened across the
 * constraints that hold θ back, which leaves the step along them an exact Newton step. Only then is the diagonal
 * raised, in Levenberg's way.
 */
const curvatureFactor = ({ gradient, hessian }: Evaluation, active: ReadonlyArray<Constraint>) => {
  const size = gradient.length
  const curvature: Matrix = []
  for (let i = 0; i < size; i++) {
    curvature.push([])
    for (let j = 0; j <= i; j++) curvature[i].push(-hessian[i * size + j])
  }
  const plain = cholesky(curvature, 1e-13)
  if (plain !== undefined) return { factor: plain, exact: true }

  const scales = curvature.map((row, i) => Math.abs(row[i]) + 1e-8)
  for (const { normal } of pressedAgainst(active, gradient, scales)) {
    const stiffness = 1e5 / normal.reduce((sum, entry, i) => sum + (entry * entry) / scales[i], 0)
    for (let i = 0; i < normal.length; i++)
      for (let j = 0; j <= i; j++) curvature[i][j] += stiffness * normal[i] * normal[j]
  }
  const diagonal = curvature.map((row, i) => row[i])
  const raisedBy = (ridge: number): Matrix | undefined => {
    for (let i = 0; i < size; i++) curvature[i][i] = diagonal[i] + ridge * scales[i]
    return cholesky(curvature, 1e-14)
  }
  const stiffened = raisedBy(0)
  if (stiffened !== undefined) return { factor: stiffened, exact: true }
  // Bisects for the power of 2 at which a ridge first works. That one may be almost singular, so the next is used.
  let power = 64
  for (let width = 64; width >= 1; width /= 2)
    if (power - width >= -34 && raisedBy(2 ** (power - width))) power -= width
  const factor = raisedBy(2 ** (power + 1))
  return factor && { factor, exact: false }
}

/** Moves θ onto the binding constraints and inside the others, undoing the rounding of the quadratic programme. */
const settle = (theta: Array<number>, constraints: ReadonlyArray<Constraint>, binding: ReadonlyArray<boolean>) => {
  const fixed = theta.map(() => false)
  constraints.forEach((constraint, index) => {
    const gap = slack(constraint, theta)
    if (gap >= 0 && !binding[index]) return
    const { normal, bound } = constraint
    const movable = normal.flatMap((entry, i) => (entry !== 0 && !fixed[i] ? [i] : []))
    if (movable.length === 0) return
    const i = movable.reduce((a, b) => (Math.abs(normal[b] * theta[b]) > Math.abs(normal[a] * theta[a]) ? b : a))
    theta[i] = 0
    theta[i] = (bound - dot(normal, theta)) / normal[i] + 0
    fixed[i] = true
  })
  return theta
}

export interface NewtonStep {
  /** The feasible maximum of the quadratic model. */
  readonly target: Array<number>
  /** The slope of the objective towards the target: about twice the gain that the step promises. */
  readonly slope: number
  /** Whether the Hessian was negative definite along the active constraints. */
  readonly exact: boolean
}

/** Maximises gᵀd + ½·dᵀHd subject to the constraints, through its dual. There is no step if H is not finite. */
export const newtonStep = (
  theta: ReadonlyArray<number>,
  evaluation: Evaluation,
  constraints: ReadonlyArray<Constraint>
): NewtonStep | undefined => {
  const active = constraints.filter((constraint) => isActive(constraint, theta))
  const curvature = curvatureFactor(evaluation, active)
  if (curvature === undefined) return undefined
  const { factor, exact } = curvature
  const { gradient } = evaluation
  const free = solve(factor, gradient)
  const target = theta.map((value, i) => value + free[i])
  const violations = constraints.map((constraint) => -slack(constraint, target))
  if (violations.every((violation) => violation <= 0)) return { target, slope: dot(gradient, free), exact }

  const responses = constraints.map(({ normal }) => solve(factor, normal))
  const coupling = constraints.map(({ normal }) => responses.map((response) => dot(normal, response)))
  const multipliers = minimizeNonNegative(coupling, violations)
  responses.forEach((response, index) => {
    for (let i = 0; i < target.length; i++) target[i] += multipliers[index] * response[i]
  })
  const binding = multipliers.map((multiplier) => multiplier > 0)
  const step = settle(target, constraints, binding).map((value, i) => value - theta[i])
  return { target, slope: dot(gradient, step), exact }
}
