import { pause } from "@effect-garch/support/Work"
import * as Effect from "effect/Effect"

const rowsPerSlice = 50_000

/** Calls `visit` with 0 to `length` − 1, pausing between slices so that a long loop can be interrupted. */
export const forEachIndex = Effect.fnUntraced(function* (length: number, visit: (index: number) => void) {
  for (let start = 0; start < length; start += rowsPerSlice) {
    if (start > 0) yield* pause
    visitRange(start, Math.min(length, start + rowsPerSlice), visit)
  }
})

const visitRange = (start: number, end: number, visit: (index: number) => void): void => {
  for (let index = start; index < end; index++) visit(index)
}
