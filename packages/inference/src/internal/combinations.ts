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
  { names: all, matrix }: Named,
  names: ReadonlyArray<string>,
  sums: ReadonlyArray<ReadonlyArray<number>>,
  isKnown: (name: string) => boolean
): Array<number | null> => {
  const rows = names.map((name) => (isKnown(name) ? undefined : all.indexOf(name)))
  const errors: Array<number | null> = []
  for (let s = 0; s < sums.length; s++) {
    const weights = sums[s]
    let variance: number | undefined
    for (let i = 0; i < rows.length; i++) {
      for (let j = 0, row = rows[i]; j < rows.length && row !== undefined && weights[i] !== 0; j++) {
        const column = rows[j]
        if (column === undefined || weights[j] === 0) continue
        const entry = row < 0 || column < 0 ? null : matrix[row][column]
        variance = (variance ?? 0) + weights[i] * weights[j] * (entry ?? (i === j ? Number.NaN : 0))
      }
    }
    errors.push(variance !== undefined && Number.isFinite(variance) ? Math.sqrt(Math.max(variance, 0)) : null)
  }
  return errors
}
