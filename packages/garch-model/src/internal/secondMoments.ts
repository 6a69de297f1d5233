import { dot } from "@effect-garch/support/quadratic"
import { type Dynamics, expectOf, type Law } from "../Law.js"
import { limitOf, type Rows, times } from "./linearRecursion.js"

/** σ = offset + Σ components, each of which moves to constant + decay·itself + loading·σ. */
interface Linear {
  readonly offset: number
  readonly constants: ReadonlyArray<number>
  readonly decays: ReadonlyArray<number>
  /** For each component, at each of the law's shocks. */
  readonly loadings: ReadonlyArray<Float64Array>
}

/**
 * E σ² where σ itself is the level. The state s = (1, components) moves to A·s with a random A that is independent of
 * it, so E[s ⊗ s] moves by E[A ⊗ A]. The state is counted in units of its intercepts, to keep that matrix balanced.
 */
export const secondMoments = (
  { offset, constants, decays, loadings }: Linear,
  law: Law
): Pick<Dynamics, "longRunVariance" | "expectedVariances"> => {
  const unit = constants.reduce((sum, value) => sum + value, offset)
  const toLevel = [offset / unit, ...constants.map(() => 1)]
  const fixed = (row: number, column: number): number =>
    row === 0 ? Number(column === 0) : column === 0 ? constants[row - 1] / unit : row === column ? decays[row - 1] : 0
  const means = [0, ...loadings.map((loading) => expectOf(law, loading))]
  const products = loadings.map((left) => loadings.map((right) => expectOf(law, left, right)))
  const pairs = toLevel.flatMap((_, i) => toLevel.map((_, j) => [i, j]))
  const transition: Rows = pairs.map(([i, j]) =>
    pairs.map(
      ([k, l]) =>
        fixed(i, k) * fixed(j, l) +
        fixed(i, k) * means[j] * toLevel[l] +
        means[i] * toLevel[k] * fixed(j, l) +
        (products[i - 1]?.[j - 1] ?? 0) * toLevel[k] * toLevel[l]
    )
  )
  // For each horizon, the weights that turn today's moments into its variance. They serve every origin.
  const readings = [pairs.map(([i, j]) => unit * unit * toLevel[i] * toLevel[j])]
  const transposed = pairs.map((_, column) => transition.map((row) => row[column]))
  return {
    longRunVariance: () => {
      const limit = limitOf(transition)
      return limit && dot(readings[0], limit)
    },
    expectedVariances: ({ components }, horizon) => {
      const state = [1, ...Array.from(components, (value) => value / unit)]
      const moments = pairs.map(([i, j]) => state[i] * state[j])
      while (readings.length < horizon) readings.push(times(transposed, readings[readings.length - 1]))
      return new Float64Array(horizon).map((_, ahead) => dot(readings[ahead], moments))
    }
  }
}
