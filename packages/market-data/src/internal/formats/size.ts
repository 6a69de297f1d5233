import * as Effect from "effect/Effect"
import { InputTooLarge } from "../../errors.js"
import { limits } from "../../limits.js"

/** Holds a table whose cells are all parsed to the limits. */
export const checkSize = (rows: number, columns: number): Effect.Effect<void, InputTooLarge> => {
  if (columns > limits.columns) return new InputTooLarge({ measure: "columns", limit: limits.columns })
  if (rows > limits.rows) return new InputTooLarge({ measure: "rows", limit: limits.rows })
  if (rows * columns > limits.parsedCells) return new InputTooLarge({ measure: "cells", limit: limits.parsedCells })
  return Effect.void
}
