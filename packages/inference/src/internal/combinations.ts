/** Weighted sums of estimates, by their rows in a covariance matrix that is null where it is not valid. */

type Entries = ReadonlyArray<ReadonlyArray<number | null>>

interface Named {
  readonly names: ReadonlyArray<string>
  readonly matrix: Entries
}

type Terms = ReadonlyArray<{ readonly row: number; readonly weight: number }>

/** The terms of a sum, or null if one of its estimates has no variance. */
export const termsOf = (
  covariance: Named,
  names: ReadonlyArray<string>,
  weights: ReadonlyArray<number>
): Terms | null => {
  const terms: Array<Terms[number]> = []
  for (let i = 0; i < names.length; i++) {
    if (weights[i] === 0) continue
    const row = covariance.names.indexOf(names[i])
    if (row < 0 || covariance.matrix[row][row] === null) return null
    terms.push({ row, weight: weights[i] })
  }
  return terms
}

/** The covariance of two sums, or the variance of one that is given twice. */
export const covarianceOf = (matrix: Entries, left: Terms | null, right: Terms | null): number | null => {
  if (left === null || right === null) return null
  let sum = 0
  for (const a of left) for (const b of right) sum += a.weight * b.weight * (matrix[a.row][b.row] ?? 0)
  return Number.isFinite(sum) ? (left === right ? Math.max(sum, 0) : sum) : null
}

/**
 * The standard error of each of some sums of the named estimates, but for those that `isKnown`. It is null for a sum of known
 * ones alone, and if one of its estimates has no variance.
 */
export const errorsOfSums = (
  covariance: Named,
  names: ReadonlyArray<string>,
  sums: ReadonlyArray<ReadonlyArray<number>>,
  isKnown: (name: string) => boolean
): Array<number | null> => {
  const known = names.map(isKnown)
  return sums.map((weights) => {
    const terms = termsOf(
      covariance,
      names,
      weights.map((weight, i) => (known[i] ? 0 : weight))
    )
    const variance = terms?.length ? covarianceOf(covariance.matrix, terms, terms) : null
    return variance === null ? null : Math.sqrt(variance)
  })
}
