import { type Dynamics, expect, type Law } from "../Law.js"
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
  const means = [0, ...loadings.map((loading) => expect(law, (t) => loading[t]))]
  const products = loadings.map((left) => loadings.map((right) => expect(law, (t) => left[t] * right[t])))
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
  const varianceOf = (moments: ReadonlyArray<number>): number =>
    unit * unit * pairs.reduce((sum, [i, j], at) => sum + toLevel[i] * toLevel[j] * moments[at], 0)
  return {
    longRunVariance: () => {
      const limit = limitOf(transition)
      return limit && varianceOf(limit)
    },
    expectedVariances: ({ components }, horizon) => {
      const state = [1, ...Array.from(components, (value) => value / unit)]
      let moments = pairs.map(([i, j]) => state[i] * state[j])
      return Float64Array.from({ length: horizon }, () => {
        const variance = varianceOf(moments)
        moments = times(transition, moments)
        return variance
      })
    }
  }
}
