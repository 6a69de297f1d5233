/** `A` as JSON holds it: a `Float64Array` at any depth is a list of numbers, and an absent criterion is null. */
export type Plain<A> = A extends Float64Array
  ? Array<number>
  : A extends object
    ? { [Key in keyof A]: Key extends "aic" | "bic" | "hqic" ? number | null : Plain<A[Key]> }
    : A

const copy = (value: unknown): unknown => {
  // JSON has no negative zero, and no NaN.
  if (value === 0) return 0
  if (Number.isNaN(value)) return null
  if (typeof value !== "object" || value === null) return value
  if (value instanceof Float64Array || Array.isArray(value)) return Array.from(value, copy)
  return Object.fromEntries(
    Object.entries(value).flatMap(([key, inner]) => (inner === undefined ? [] : [[key, copy(inner)]]))
  )
}

/** A copy that `JSON.stringify` and `JSON.parse` leave as it is. It knows no keys, so it suits any result. */
export const toPlain = <A>(value: A): Plain<A> => copy(value) as Plain<A>
