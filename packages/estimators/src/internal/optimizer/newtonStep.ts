/** One Newton step that respects linear constraints. A fit takes dozens, so the usual cases allocate almost nothing. */
import type { Constraint } from "@effect-garch/garch-model/VarianceModel"
import { minimizeNonNegative } from "@effect-garch/support/quadratic"
import type { Evaluation } from "./Kernel.js"

/** The dot product of `support`, kept apart so that V8 sees few kinds of array here. */
const along = (normal: ReadonlyArray<number>, point: ArrayLike<number>): number => {
  let sum = 0
  for (let i = Math.min(normal.length, point.length) - 1; i >= 0; i--) sum += normal[i] * point[i]
  return sum
}

export const slack = ({ normal, bound }: Constraint, theta: ArrayLike<number>): number => along(normal, theta) - bound

export const isActive = (constraint: Constraint, theta: ArrayLike<number>): boolean =>
  slack(constraint, theta) <= (constraint.kind === "intercept" ? 1e-6 * constraint.bound : 1e-12)

/** Scratch space, in rows of θ's length: a curvature −H, and its factors L·D·Lᵀ with 1/D on the diagonal. */
let curvature = new Float64Array(0)
let factors = new Float64Array(0)
let scales = new Float64Array(0)
const leastScale = 1e-8

/** Factors the curvature with `ridge` times the scales added, unless a pivot is below `tolerance` times its entry. */
const factorize = (size: number, ridge: number, tolerance: number): boolean => {
  const from = curvature
  const to = factors
  for (let i = 0; i < size; i++) {
    const row = i * size
    const diagonal = from[row + i] + ridge * scales[i]
    let pivot = diagonal
    for (let j = 0; j < i; j++) {
      // The upper triangle holds D·Lᵀ.
      let entry = from[row + j]
      for (let k = 0; k < j; k++) entry -= to[row + k] * to[k * size + j]
      to[j * size + i] = entry
      to[row + j] = entry * to[j * size + j]
      pivot -= entry * to[row + j]
    }
    if (!(pivot > tolerance * Math.abs(diagonal))) return false
    to[row + i] = 1 / pivot
  }
  return true
}

/** The factored curvature's inverse times `b`, which may leave out trailing zeros. */
const solve = (size: number, b: ArrayLike<number>): Array<number> => {
  const x: Array<number> = []
  for (let i = 0; i < size; i++) {
    let value = i < b.length ? b[i] : 0
    for (let j = 0; j < i; j++) value -= factors[i * size + j] * x[j]
    x.push(value)
  }
  for (let i = size - 1; i >= 0; i--) {
    let value = x[i] * factors[i * size + i]
    for (let j = i + 1; j < size; j++) value -= factors[j * size + i] * x[j]
    x[i] = value
  }
  return x
}

/** The forces u ≥ 0 that constraints exert, where u along the normals moves θ by `responses` and must make up `needs`. */
const forcesOf = (
  constraints: ReadonlyArray<Constraint>,
  responses: ReadonlyArray<ReadonlyArray<number>>,
  needs: ReadonlyArray<number>
): Array<number> =>
  constraints.length === 1
    ? [Math.max(0, needs[0] / along(constraints[0].normal, responses[0]))]
    : minimizeNonNegative(
        constraints.map(({ normal }) => responses.map((response) => along(normal, response))),
        needs
      )

/** Stiffens the curvature across the active constraints that the gradient presses against, if there are any. */
const stiffen = (gradient: Float64Array, active: ReadonlyArray<Constraint>): boolean => {
  if (active.length === 0) return false
  const scaled = active.map(({ normal }) => normal.map((entry, i) => entry / scales[i]))
  const pressures = scaled.map((normal) => -along(normal, gradient))
  const forces = forcesOf(active, scaled, pressures)
  active.forEach(({ normal }, index) => {
    const stiffness = forces[index] > 0 ? 1e5 / along(normal, scaled[index]) : 0
    for (let i = 0; i < normal.length; i++)
      for (let j = 0; j <= i; j++) curvature[i * gradient.length + j] += stiffness * normal[i] * normal[j]
  })
  return true
}

/**
 * A coefficient is idle where the weight that it shapes is 0. It has no curvature but is coupled to that weight, which
 * only a ridge that stops all progress would outweigh. It is given just enough curvature of its own.
 */
const anchorIdle = (size: number, hessian: Float64Array): void => {
  for (let i = 0; i < size; i++) {
    if (scales[i] > 2 * leastScale) continue
    for (let j = 0; j < size; j++)
      if (scales[j] > 2 * leastScale && j !== i) scales[i] += hessian[i * size + j] ** 2 / scales[j]
    curvature[i * size + i] = scales[i]
  }
}

/**
 * Factors −H, made positive definite with as little change as possible. It is first stiffened across the constraints
 * that hold θ back, which leaves the step along them an exact Newton step. Only then is the diagonal raised, in
 * Levenberg's way.
 */
const factorCurvature = (
  theta: ReadonlyArray<number>,
  { gradient, hessian }: Evaluation,
  constraints: ReadonlyArray<Constraint>
): "exact" | "raised" | "failed" => {
  const size = gradient.length
  if (scales.length < size)
    [curvature, factors, scales] = [size * size, size * size, size].map((n) => new Float64Array(n))
  for (let at = 0; at < size * size; at++) curvature[at] = -hessian[at]
  for (let i = 0; i < size; i++) scales[i] = Math.abs(curvature[i * size + i]) + leastScale
  if (factorize(size, 0, 1e-13)) return "exact"
  anchorIdle(size, hessian)
  const active = constraints.filter((constraint) => isActive(constraint, theta))
  if (stiffen(gradient, active) && factorize(size, 0, 1e-14)) return "exact"
  // Bisects for the power of 2 at which a ridge first works. That one may be almost singular, so the next is used.
  let ridge = 2 ** 64
  for (let ratio = 2 ** 64; ratio >= 2; ratio = Math.sqrt(ratio))
    if (ridge / ratio >= 2 ** -34 && factorize(size, ridge / ratio, 1e-14)) ridge /= ratio
  return factorize(size, 2 * ridge, 1e-14) ? "raised" : "failed"
}

/** Moves θ onto the binding constraints and inside the others, undoing the rounding of the quadratic programme. */
const settle = (theta: Array<number>, constraints: ReadonlyArray<Constraint>, binding: ReadonlyArray<Constraint>) => {
  const fixed: Array<number> = []
  for (const constraint of constraints) {
    if (slack(constraint, theta) >= 0 && !binding.includes(constraint)) continue
    const { normal, bound } = constraint
    let moved = -1
    for (let i = 0; i < normal.length; i++) {
      if (normal[i] === 0 || fixed.includes(i)) continue
      if (moved < 0 || Math.abs(normal[i] * theta[i]) > Math.abs(normal[moved] * theta[moved])) moved = i
    }
    if (moved < 0) continue
    theta[moved] = 0
    theta[moved] = (bound - along(normal, theta)) / normal[moved] + 0
    fixed.push(moved)
  }
}

/** The first constraint that a point breaks, other than those that have been `met`. */
const firstBroken = (point: Array<number>, constraints: ReadonlyArray<Constraint>, met?: ReadonlyArray<Constraint>) => {
  for (let i = 0; i < constraints.length; i++) {
    if (slack(constraints[i], point) < 0 && !met?.includes(constraints[i])) return constraints[i]
  }
  return undefined
}

/** The feasible point nearest to `free` in the factored curvature. Constraints join the dual problem as they are broken. */
const project = (free: Array<number>, constraints: ReadonlyArray<Constraint>): Array<number> => {
  const met: Array<Constraint> = []
  const responses: Array<Array<number>> = []
  const needs: Array<number> = []
  let target = free
  let forces: Array<number> = []
  for (let broken = firstBroken(free, constraints); broken; broken = firstBroken(target, constraints, met)) {
    met.push(broken)
    responses.push(solve(free.length, broken.normal))
    needs.push(-slack(broken, free))
    forces = forcesOf(met, responses, needs)
    target = free.slice()
    for (let k = 0; k < met.length; k++) for (let i = 0; i < free.length; i++) target[i] += forces[k] * responses[k][i]
  }
  settle(
    target,
    constraints,
    met.filter((_, k) => forces[k] > 0)
  )
  return target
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
  const outcome = factorCurvature(theta, evaluation, constraints)
  if (outcome === "failed") return undefined
  const { gradient } = evaluation
  const free = solve(theta.length, gradient)
  let slope = 0
  for (let i = 0; i < free.length; i++) {
    slope += gradient[i] * free[i]
    free[i] += theta[i]
  }
  const target = firstBroken(free, constraints) ? project(free, constraints) : free
  if (target !== free) {
    slope = 0
    for (let i = 0; i < target.length; i++) slope += gradient[i] * (target[i] - theta[i])
  }
  return { target, slope, exact: outcome === "exact" }
}

/** −dᵀHd for the difference d of two points: twice the fall from one to the other, if the first is a maximum. */
export const squaredDistance = (
  hessian: Float64Array,
  from: ReadonlyArray<number>,
  to: ReadonlyArray<number>
): number => {
  let sum = 0
  for (let i = 0; i < from.length; i++)
    for (let j = 0; j < from.length; j++) sum -= hessian[i * from.length + j] * (to[i] - from[i]) * (to[j] - from[j])
  return sum
}
