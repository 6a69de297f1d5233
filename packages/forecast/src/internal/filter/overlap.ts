/** Recognising, by their values, returns that a model has seen. */

/** How many of its latest returns a filter keeps. */
export const REMEMBERED = 30

/** Vendors round prices and restate adjusted ones, which moves returns by up to this share of their size. */
const RESTATED = 0.05

/** Whether the values up to `end` are the last of `known`, as far back as both go, but for an error of `tolerance`. */
const agreeUpTo = (
  values: ArrayLike<number>,
  end: number,
  known: ArrayLike<number>,
  tolerance: (count: number, size: number) => number
): boolean => {
  const count = Math.min(end + 1, known.length)
  let error = 0
  let size = 0
  for (let back = 0; back < count; back++) {
    const value = known[known.length - 1 - back]
    error += (values[end - back] - value) ** 2
    size += value * value
  }
  return Math.sqrt(error / count) < tolerance(count, Math.sqrt(size / count))
}

/** Whether the values up to `end`, where the dates say that `known` ends, are indeed those. */
export const confirms = (values: ArrayLike<number>, end: number, known: ArrayLike<number>, typical: number): boolean =>
  agreeUpTo(values, end, known, (_, size) => RESTATED * Math.max(size, typical))

/** The index in `values` at which `known` ends, or −1. A short overlap must be exact, since chance could make it. */
export const locate = (values: ArrayLike<number>, known: ArrayLike<number>, typical: number): number => {
  const tolerance = (count: number, size: number): number =>
    size < 1e-9 * typical ? 0 : size * (count < 5 ? 1e-6 : RESTATED)
  let end = values.length - 1
  while (end >= 0 && !agreeUpTo(values, end, known, tolerance)) end--
  return end
}

/** The median size of the returns that are not zero, and how many those are. */
export const typicalSize = (returns: Float64Array): { readonly size: number; readonly count: number } => {
  const sizes = returns.map(Math.abs).sort()
  // A zero that was rebuilt from its residual comes back as rounding error.
  const moves = sizes.filter((size) => size > 1e-12 * sizes[sizes.length - 1])
  return { size: moves[moves.length >> 1] ?? 0, count: moves.length }
}
