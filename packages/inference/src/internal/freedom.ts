/** Which of a step's parameters have a standard error, and in which directions they are free to move. */
import { cholesky, dot } from "@effect-garch/estimators/internal/quadratic"
import { solution } from "@effect-garch/estimators/internal/Solution"
import type { Qmle } from "@effect-garch/estimators/Qmle"

export interface Unknown {
  readonly name: string
  /** The factor from standardised units to the user's. */
  readonly unit: number
  /** Whether Wald inference holds for it. */
  readonly valid: boolean
}

export interface Freedom {
  readonly unknowns: ReadonlyArray<Unknown>
  /** An orthonormal basis. */
  readonly directions: ReadonlyArray<ReadonlyArray<number>>
}

const axis = (index: number, size: number): Array<number> => {
  const vector: Array<number> = []
  for (let i = 0; i < size; i++) vector.push(i === index ? 1 : 0)
  return vector
}

/** An orthonormal basis of the vectors at right angles to every normal, by Gram and Schmidt's process. */
const complement = (normals: ReadonlyArray<ReadonlyArray<number>>, axes: ReadonlyArray<Array<number>>) => {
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

/** Whether no shock moves the variance. Then β only shapes the fading of the presample, and means nothing. */
export const hasNoNews = ({ alpha, gamma = [] }: Qmle["parameters"]): boolean =>
  [...alpha, ...gamma].every((value) => value === 0)

/**
 * A parameter on a constraint is treated as fixed there, and has no standard error. Where the dynamics are not
 * identified, only the level and the mean are free, and no variance parameter has one.
 */
export const freedomOf = (step: Qmle, prefix: string): Freedom => {
  const { problem, hessian, active, family } = step[solution]
  const { unit } = step.series
  const all = [
    ...problem.variance.names.map((name, index) => ({ name: prefix + name, unit: index === 0 ? unit * unit : 1 })),
    ...(problem.heldMean === undefined ? [{ name: "mu", unit }] : []),
    ...(family ? [{ name: "shape", unit: 1 }] : [])
  ]
  const size = all.length
  const axes = all.map((_, index) => axis(index, size))
  const rows = all.map((_, i) => hessian.subarray(i * size, (i + 1) * size))
  const isPeak = (directions: Freedom["directions"]): boolean => {
    const bent = directions.map((direction) => rows.map((row) => -dot(row, direction)))
    return (
      cholesky(
        bent.map((left) => directions.map((right) => dot(left, right))),
        1e-11
      ) !== undefined
    )
  }
  const onConstraints = active.map(({ normal }) => normal)
  const restrictedTo = (invalid: ReadonlyArray<ReadonlyArray<number>>, directions: Freedom["directions"]): Freedom => ({
    unknowns: all.map(({ name, unit }, index) => ({ name, unit, valid: invalid.every((normal) => !normal[index]) })),
    directions
  })

  const usual = complement(onConstraints, axes)
  if (!hasNoNews(step.parameters) && isPeak(usual)) return restrictedTo(onConstraints, usual)
  const varianceAxes = axes.slice(0, problem.variance.names.length)
  const levelOnly = complement([...onConstraints, ...varianceAxes.slice(1)], axes)
  return isPeak(levelOnly) ? restrictedTo([...onConstraints, ...varianceAxes], levelOnly) : restrictedTo(axes, [])
}
