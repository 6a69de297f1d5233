/** Which of a step's parameters have a standard error, and in which directions they are free to move. */
import { zeros } from "@effect-garch/support/matrices"
import { cholesky, rowStart } from "@effect-garch/support/triangle"
import { dot } from "@effect-garch/support/vectors"
import type { Qmle } from "../../Qmle.js"
import { hasNoNews } from "../../stepFacts.js"
import { tiedOf } from "../kernels/tied.js"
import * as Problem from "../problem/Problem.js"
import { solution } from "../problem/Solution.js"
import { tiesOf } from "../problem/ties.js"

export interface Unknown {
  readonly name: string
  /** Its derivative, in the user's units, in each standardised unknown that moves it, counted from itself. */
  readonly inUsersUnits: ReadonlyArray<{ readonly distance: number; readonly slope: number }>
  /** Whether Wald inference holds for it. */
  readonly valid: boolean
}

/** A unit vector over the unknowns from `at` on. */
export interface Direction {
  readonly at: number
  readonly entries: ReadonlyArray<number>
}

export interface FreeParameters {
  readonly unknowns: ReadonlyArray<Unknown>
  /** An orthonormal basis. There are fewer than unknowns where a constraint binds. */
  readonly directions: ReadonlyArray<Direction>
}

type Vectors = ReadonlyArray<ReadonlyArray<number>>

export const scaledBy = (slope: number): Unknown["inUsersUnits"] => [{ distance: 0, slope }]

/** An orthonormal basis of the normals' null space, by Gram and Schmidt's process. */
const nullSpace = (normals: Vectors, axes: Vectors): Vectors => {
  if (normals.length === 0) return axes
  const basis: Array<Array<number>> = []
  const extend = (vector: ReadonlyArray<number>): boolean => {
    let rest = axes.map((_, i) => vector[i] ?? 0)
    for (const known of basis) {
      const along = dot(rest, known)
      rest = rest.map((entry, i) => entry - along * known[i])
    }
    const length = Math.sqrt(dot(rest, rest))
    return length > 1e-8 && basis.push(rest.map((entry) => entry / length)) > 0
  }
  const rank = normals.filter(extend).length
  axes.forEach(extend)
  return basis.slice(rank)
}

/** The decays of a component that no news reach mean nothing, unless a long lag shares them. Gives their gradients. */
const idleDecays = (
  { terms, weights, equation }: Problem.Problem["variance"],
  theta: ReadonlyArray<number>
): Vectors => {
  if (equation.longMemory) return []
  const values = weights.at(theta)
  const isReached = (index: number) =>
    terms.some(({ component, news }, i) => component === index && news >= 0 && values[i] !== 0)
  return terms.flatMap(({ component, news }, i) =>
    news < 0 && !isReached(component) ? [weights.jacobian(theta)[i]] : []
  )
}

/** Whether the Hessian is negative definite along some directions. */
const isPeak = (hessian: Float64Array, directions: Vectors): boolean => {
  const curvature = new Float64Array(rowStart(directions.length))
  for (let a = 0; a < directions.length; a++) {
    const size = directions[a].length
    for (let i = 0; i < size; i++) {
      if (directions[a][i] === 0) continue
      for (let b = 0, at = rowStart(a); b <= a; b++) {
        for (let j = 0; j < size; j++) curvature[at + b] -= directions[a][i] * hessian[i * size + j] * directions[b][j]
      }
    }
  }
  return cholesky(curvature, 1e-11) !== undefined
}

/** Adds an unknown for each name. Its derivatives are the entries of its row of the Jacobian that are not 0. */
const addUnknowns = (
  unknowns: Array<Unknown>,
  names: ReadonlyArray<string>,
  jacobian: Vectors,
  prefix: string
): void => {
  for (let i = 0; i < names.length; i++) {
    const inUsersUnits: Array<Unknown["inUsersUnits"][number]> = []
    for (let j = 0; j < names.length; j++)
      if (jacobian[i][j] !== 0) inUsersUnits.push({ distance: j - i, slope: jacobian[i][j] })
    unknowns.push({ name: prefix + names[i], inUsersUnits, valid: true })
  }
}

/** One for each entry of θ. */
const unknownsOf = (problem: Problem.Problem, theta: ReadonlyArray<number>, prefix: string): Array<Unknown> => {
  const { variance, mean, family } = problem
  const unknowns: Array<Unknown> = []
  addUnknowns(
    unknowns,
    variance.names,
    variance.inUnits.jacobian(Problem.varianceChange(problem, theta, "user's")),
    prefix
  )
  if (Problem.fitsMean(problem)) {
    const change = Problem.meanChange(problem, Problem.meanAt(problem, theta), "user's")
    addUnknowns(unknowns, mean.names, mean.inUnits.jacobian(change), "")
  }
  family?.shapes.forEach(({ name, slopeAt }, index) => {
    unknowns.push({ name, inUsersUnits: scaledBy(slopeAt(Problem.shapesAt(problem, theta)[index])), valid: true })
  })
  return unknowns
}

const toDirections = (vectors: Vectors): Array<Direction> => vectors.map((entries) => ({ at: 0, entries }))

/** The axes of θ's space, by its size. */
const allAxes: Array<{ readonly axes: Vectors; readonly directions: ReadonlyArray<Direction> }> = []

const axesOf = (size: number) => {
  if (allAxes[size] === undefined) {
    const axes = zeros(size, size)
    for (let i = 0; i < size; i++) axes[i][i] = 1
    allAxes[size] = { axes, directions: toDirections(axes) }
  }
  return allAxes[size]
}

/**
 * A tied parameter moves with those that it follows. One on a constraint is treated as fixed there, and has no standard
 * error. Where the dynamics are not identified, only the level, its factor and the mean are free, and no other
 * variance parameter has one.
 */
const restricted = (step: Qmle, unknowns: ReadonlyArray<Unknown>, axes: Vectors): FreeParameters => {
  const { problem, theta, hessian, active } = step[solution]
  const { variance, mean } = problem
  const tieNormals =
    tiedOf(problem)
      ?.near(theta)
      .tangents.map(({ normal }) => normal) ?? []
  const along = (normals: Vectors): Vectors => nullSpace([...normals, ...tieNormals], axes)
  const moves = (index: number, directions: Vectors): boolean => {
    const tie = tiesOf(problem).find(({ name }) => name === Problem.names(problem)[index])
    return tie === undefined || (!tie.isFixed && directions.some((entries) => Math.abs(entries[index]) > 1e-8))
  }
  const restrictedTo = (invalid: Vectors, directions: Vectors): FreeParameters => ({
    unknowns: unknowns.map(({ name, inUsersUnits }, index) => ({
      name,
      inUsersUnits,
      valid: invalid.every((normal) => !normal[index]) && moves(index, directions)
    })),
    directions: toDirections(directions)
  })

  const fixed = [...active.map(({ normal }) => normal), ...idleDecays(variance, theta)]
  const usual = along(fixed)
  if (!hasNoNews(step.parameters) && isPeak(hessian, usual)) return restrictedTo(fixed, usual)
  // On a flat ridge of the mean's lags, or against the unit circle, the rest keep their errors at that mean.
  const lagAxes = (Problem.fitsMean(problem) ? mean.symbols : []).flatMap((symbol, i) =>
    mean.value.variables.has(symbol) ? [] : [axes[variance.names.length + i]]
  )
  const withoutLags = [...fixed, ...lagAxes]
  const rest = along(withoutLags)
  if (!hasNoNews(step.parameters) && isPeak(hessian, rest)) return restrictedTo(withoutLags, rest)
  const varianceAxes = axes.filter((_, i) => i < variance.names.length && !variance.names[i].startsWith("factor"))
  const levelOnly = along([...fixed, ...varianceAxes.slice(1)])
  return isPeak(hessian, levelOnly) ? restrictedTo([...fixed, ...varianceAxes], levelOnly) : restrictedTo(axes, [])
}

/** At most maxima, every parameter is free and has a standard error. */
export const freeParametersOf = (step: Qmle, prefix: string): FreeParameters => {
  const { problem, theta, hessian, active } = step[solution]
  const unknowns = unknownsOf(problem, theta, prefix)
  const { axes, directions } = axesOf(unknowns.length)
  const isInside = active.length === 0 && problem.ties === undefined
  const isIdentified =
    isInside &&
    !hasNoNews(step.parameters) &&
    (problem.variance.definition.components.length === 1 || idleDecays(problem.variance, theta).length === 0)
  return isIdentified && isPeak(hessian, axes) ? { unknowns, directions } : restricted(step, unknowns, axes)
}
