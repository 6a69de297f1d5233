import { type Rows, times } from "@effect-garch/support/matrices"
import { dot } from "@effect-garch/support/vectors"
import { expectOf, type Law } from "../Law.js"

/**
 * The fixed point of x → A·x, whose first entry stays 1, or null if that grows without bound. With no negative entry, it
 * settles exactly when elimination on I − A meets only positive pivots (Hawkins and Simon, 1949).
 */
const limitOf = (matrix: Rows): Array<number> | null => {
  const rows = matrix.map((row, i) => row.map((entry, j) => (j === 0 ? entry : Number(i === j) - entry)))
  for (let i = 1; i < rows.length; i++) {
    const pivot = rows[i]
    if (!(pivot[i] > 1e-12)) return null
    for (let k = 1; k < rows.length; k++) {
      const multiple = k === i ? 0 : rows[k][i] / pivot[i]
      if (multiple !== 0) for (let j = 0; j < pivot.length; j++) rows[k][j] -= multiple * pivot[j]
    }
  }
  return rows.map((row, i) => (i === 0 ? 1 : row[0] / row[i]))
}

type Vector = ReadonlyArray<number>

/** One kind of news. Its value is a random factor times `reading`·s, and it enters the next state by `weights`. */
export interface Input {
  /** At each of the law's shocks. */
  readonly factors: Float64Array
  readonly reading: Vector
  readonly weights: Vector
}

/** A state s, whose first entry is 1, moves to `fixed`·s plus the inputs. */
export interface LinearSystem {
  readonly fixed: Rows
  readonly inputs: ReadonlyArray<Input>
}

/**
 * E[(left·s)·(right·s)] in coming periods. The state moves to A·s with a random A that is independent of it, so
 * E[s ⊗ s] moves by E[A ⊗ A], which is E A ⊗ E A plus the covariances of the inputs.
 */
export const secondMoments = ({ fixed, inputs }: LinearSystem, law: Law) => {
  const means = inputs.map(({ factors }) => expectOf(law, factors))
  const expected = fixed.map((row, i) =>
    row.map((entry, k) =>
      inputs.reduce((sum, { weights, reading }, a) => sum + means[a] * weights[i] * reading[k], entry)
    )
  )
  const pairs = fixed.flatMap((_, i) => fixed.map((_, j) => [i, j]))
  const transition = pairs.map(([i, j]) => pairs.map(([k, l]) => expected[i][k] * expected[j][l]))
  for (const [a, left] of inputs.entries()) {
    for (const [b, right] of inputs.entries()) {
      const covariance = expectOf(law, left.factors, right.factors) - means[a] * means[b]
      const readings = pairs.map(([k, l]) => covariance * left.reading[k] * right.reading[l])
      pairs.forEach(([i, j], row) => {
        const weight = left.weights[i] * right.weights[j]
        for (let column = 0; column < pairs.length; column++) transition[row][column] += weight * readings[column]
      })
    }
  }
  const transposed = pairs.map((_, column) => transition.map((row) => row[column]))

  return (left: Vector, right: Vector) => {
    // For each horizon, the weights that turn today's moments into its expected product. They serve every origin.
    const readings = [pairs.map(([i, j]) => left[i] * right[j])]
    return {
      limit: (): number | null => {
        const limit = limitOf(transition)
        return limit && dot(readings[0], limit)
      },
      ahead: (state: Vector, horizon: number): Float64Array => {
        const moments = pairs.map(([i, j]) => state[i] * state[j])
        while (readings.length < horizon) readings.push(times(transposed, readings[readings.length - 1]))
        return new Float64Array(horizon).map((_, ahead) => dot(readings[ahead], moments))
      },
      /** The same where, in each period after the first, a known amount is added to entry `at` of the state. */
      aheadWith: (state: Vector, at: number, amounts: Float64Array): Float64Array => {
        let moments: Vector = pairs.map(([i, j]) => state[i] * state[j])
        return amounts.map((amount, ahead) => {
          if (ahead > 0) {
            // The first entry is 1, so the first row of the moments holds the means.
            const before = times(transition, moments)
            const added = (i: number) => (i === at ? amount : 0)
            moments = pairs.map(([i, j], k) => before[k] + added(i) * before[j] + added(j) * (before[i] + added(i)))
          }
          return dot(readings[0], moments)
        })
      }
    }
  }
}
