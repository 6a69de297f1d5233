/** Loops over rows, and the small summaries of columns from which a file's form is inferred. */

import { pause } from "@effect-garch/support/Work"
import * as Effect from "effect/Effect"
/** The integers from `start` up to, and without, `end`. */
export const range = (start: number, end: number): Array<number> => {
  const integers: Array<number> = []
  for (let i = start; i < end; i++) integers.push(i)
  return integers
}

/** At most `size` integers spread over that range. Uneven steps keep them from following a weekly pattern. */
export const spread = (start: number, end: number, size: number): Array<number> => {
  const step = (end - start) / size
  if (step <= 1) return range(start, end)
  const integers: Array<number> = []
  for (let i = 0; i < size; i++) {
    const turn = i * 0.618
    integers.push(start + Math.floor(i * step) + Math.floor((turn - Math.floor(turn)) * Math.floor(step)))
  }
  return integers
}

/** The share of the items that pass a test; 0 when there are none. */
export const share = <A>(items: ReadonlyArray<A>, test: (item: A, index: number) => boolean): number =>
  items.length === 0 ? 0 : items.filter(test).length / items.length

/** Allocating it takes longer than sorting it, so every median uses this one. */
const medianSample = new Float64Array(201)

/** The median of the values, or of an even sample of a long array. */
export const median = (values: ArrayLike<number>): number => {
  const indices = spread(0, values.length, medianSample.length)
  for (let i = 0; i < indices.length; i++) medianSample[i] = values[indices[i]]
  return medianSample.subarray(0, indices.length).sort()[indices.length >> 1]
}

/** The commonest value; of several, the largest. */
export const mode = (values: ReadonlyArray<number>): number => {
  const counts = new Map<number, number>()
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1)
  return [...counts].sort(([a, timesA], [b, timesB]) => timesB - timesA || b - a)[0]?.[0] ?? 0
}

/** The first item with the highest score. */
export const best = <A>(items: ReadonlyArray<A>, score: (item: A) => number): A | undefined => {
  if (items.length === 1) return items[0]
  const scores = items.map(score)
  return items[scores.reduce((top, value, i) => (value > scores[top] ? i : top), 0)]
}

const rowsPerSlice = 50_000

/** Calls `visit` with 0 to `length` − 1, pausing between slices so that a long loop can be interrupted. */
export const forEachIndex = (length: number, visit: (index: number) => void, start = 0): Effect.Effect<void> =>
  Effect.suspend(() => {
    const end = Math.min(length, start + rowsPerSlice)
    visitRange(start, end, visit)
    return end < length ? Effect.zipRight(pause, forEachIndex(length, visit, end)) : Effect.void
  })

const visitRange = (start: number, end: number, visit: (index: number) => void): void => {
  for (let index = start; index < end; index++) visit(index)
}
