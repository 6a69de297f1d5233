/** One Newton step that respects linear constraints. */
import type { Constraint } from "@effect-garch/garch-model/internal/VarianceModel"
import type { Evaluation } from "./kernels/Kernel.js"
import { cholesky, dot, type Matrix, minimizeNonNegative, solve } from "./quadratic.js"

export const slack = ({ normal, bound }: Constraint, theta: ArrayLike<number>): number => dot(normal, theta) - bound

export const isActive = (constraint: Constraint, theta: ArrayLike<number>): boolean =>
  slack(constraint, theta) <= (constraint.kind === "omega" ? 1e-6 * constraint.bound : 1e-12)

/**
 * A Cholesky factor of −H, made positive definite with as little change as possible. Curvature across the active
 * constraints is added first, because it leaves the step along them an exact Newton step. Only then is the diagonal
 * raised, in Levenberg's way.
 */
const curvatureFactor = (hessian: Float64Array, size: number, active: ReadonlyArray<Constraint>) => {
  const curvature: Matrix = []
  for (let i = 0; i < size; i++) {
    curvature.push([])
    for (let j = 0; j <= i; j++) curvature[i].push(-hessian[i * size + j])
  }
  const plain = cholesky(curvature, 1e-13)
  if (plain !== undefined) return { factor: plain, exact: true }

  const scales = curvature.map((row, i) => Math.abs(row[i]) + 1e-8)
  const across = curvature.map((row) => row.map(() => 0))
  for (const { normal } of active) {
    const norm = normal.reduce((sum, entry, i) => sum + (entry * entry) / scales[i], 0)
    for (let i = 0; i < normal.length; i++) for (let j = 0; j <= i; j++) across[i][j] += (normal[i] * normal[j]) / norm
  }
  const modified = (stiffness: number, ridge: number): Matrix | undefined =>
    cholesky(
      curvature.map((row, i) =>
        row.map((entry, j) => entry + stiffness * across[i][j] + (i === j ? ridge * scales[i] : 0))
      ),
      1e-13
    )
  for (let stiffness = 1e-2; active.length > 0 && stiffness <= 1e4; stiffness *= 10) {
    const factor = modified(stiffness, 0)
    if (factor !== undefined) return { factor, exact: true }
  }
  for (let ridge = 1e-10; ridge < 1e20; ridge *= 4) {
    // The least ridge that works leaves the matrix almost singular, and the step far too long.
    const factor = modified(1, ridge) && modified(1, 2 * ridge)
    if (factor !== undefined) return { factor, exact: false }
  }
  return undefined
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
  { gradient, hessian }: Evaluation,
  constraints: ReadonlyArray<Constraint>
): NewtonStep | undefined => {
  const active = constraints.filter((constraint) => isActive(constraint, theta))
  const curvature = curvatureFactor(hessian, theta.length, active)
  if (curvature === undefined) return undefined
  const { factor, exact } = curvature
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
