/** Which of a step's parameters have a standard error, and in which directions they are free to move. */
import { zeros } from "@effect-garch/support/matrices"
import { cholesky, fromRows } from "@effect-garch/support/triangle"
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
const isNegativeAlong = (hessian: Float64Array, directions: Vectors): boolean => {
  const curvature = zeros(directions.length, directions.length)
  for (let a = 0; a < directions.length; a++) {
    const size = directions[a].length
    for (let i = 0; i < size; i++) {
      if (directions[a][i] === 0) continue
      for (let b = 0; b <= a; b++) {
        for (let j = 0; j < size; j++) curvature[a][b] -= directions[a][i] * hessian[i * size + j] * directions[b][j]
      }
    }
  }
  return cholesky(fromRows(curvature), 1e-11) !== undefined
}

/** The entries of a row of the Jacobian that are not 0. */
const sparseRow = (row: ReadonlyArray<number>, own: number, size: number): Unknown["inUsersUnits"] => {
  const entries: Array<Unknown["inUsersUnits"][number]> = []
  for (let j = 0; j < size; j++) if (row[j] !== 0) entries.push({ distance: j - own, slope: row[j] })
  return entries
}

/**
 * A tied parameter moves with those that it follows. One on a constraint is treated as fixed there, and has no standard
 * error. Where the dynamics are not identified, only the level, its factor and the mean are free, and no other
 * variance parameter has one.
 */
export const freeParametersOf = (step: Qmle, prefix: string): FreeParameters => {
  const { problem, theta, hessian, active } = step[solution]
  const { variance, mean } = problem
  const slopes = variance.inUnits.jacobian(Problem.varianceChange(problem, theta, "user's"))
  const meanSlopes = mean.inUnits.jacobian(Problem.meanChange(problem, Problem.meanAt(problem, theta), "user's"))
  const meanSymbols = Problem.fitsMean(problem) ? mean.symbols : []
  const all = [
    ...variance.names.map((name, i) => ({
      name: prefix + name,
      inUsersUnits: sparseRow(slopes[i], i, variance.names.length)
    })),
    ...meanSymbols.map((_, i) => ({
      name: mean.names[i],
      inUsersUnits: sparseRow(meanSlopes[i], i, mean.names.length)
    })),
    ...(problem.family?.shapes ?? []).map(({ name, slopeAt }, index) => ({
      name,
      inUsersUnits: scaledBy(slopeAt(Problem.shapesAt(problem, theta)[index]))
    }))
  ]
  const axes = zeros(all.length, all.length)
  for (let i = 0; i < axes.length; i++) axes[i][i] = 1
  const tieNormals =
    tiedOf(problem)
      ?.near(theta)
      .tangents.map(({ normal }) => normal) ?? []
  const along = (normals: Vectors): Vectors => nullSpace([...normals, ...tieNormals], axes)
  const moves = (index: number, directions: Vectors): boolean => {
    const tie = tiesOf(problem).find(({ name }) => name === Problem.names(problem)[index])
    return tie === undefined || (!tie.isFixed && directions.some((entries) => Math.abs(entries[index]) > 1e-8))
  }
  const isPeak = (directions: Vectors): boolean => isNegativeAlong(hessian, directions)
  const restrictedTo = (invalid: Vectors, directions: Vectors): FreeParameters => ({
    unknowns: all.map(({ name, inUsersUnits }, index) => ({
      name,
      inUsersUnits,
      valid: invalid.every((normal) => !normal[index]) && moves(index, directions)
    })),
    directions: directions.map((entries) => ({ at: 0, entries }))
  })

  const fixed = [...active.map(({ normal }) => normal), ...idleDecays(variance, theta)]
  const usual = along(fixed)
  if (!hasNoNews(step.parameters) && isPeak(usual)) return restrictedTo(fixed, usual)
  // On a flat ridge of the mean's lags, or against the unit circle, the rest keep their errors at that mean.
  const lagAxes = meanSymbols.flatMap((symbol, i) =>
    mean.value.variables.has(symbol) ? [] : [axes[variance.names.length + i]]
  )
  const withoutLags = [...fixed, ...lagAxes]
  const rest = along(withoutLags)
  if (!hasNoNews(step.parameters) && isPeak(rest)) return restrictedTo(withoutLags, rest)
  const varianceAxes = axes.filter((_, i) => i < variance.names.length && !variance.names[i].startsWith("factor"))
  const levelOnly = along([...fixed, ...varianceAxes.slice(1)])
  return isPeak(levelOnly) ? restrictedTo([...fixed, ...varianceAxes], levelOnly) : restrictedTo(axes, [])
}
