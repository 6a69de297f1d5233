import * as Effect from "effect/Effect"
import { InputTooLarge } from "../../errors.js"
import { limits } from "../../limits.js"

/** How far a sheet or a table reaches, from its first cell to the last in use. */
export interface Extent {
  readonly rows: number
  readonly columns: number
}

/** Holds the tables of a format whose cells are all parsed to the limits, which they share. */
export const checkSize = (tables: ReadonlyArray<Extent>): Effect.Effect<void, InputTooLarge> => {
  if (tables.some(({ columns }) => columns > limits.columns))
    return new InputTooLarge({ measure: "columns", limit: limits.columns })
  if (tables.some(({ rows }) => rows > limits.rows)) return new InputTooLarge({ measure: "rows", limit: limits.rows })
  const cells = tables.reduce((sum, { rows, columns }) => sum + rows * columns, 0)
  return cells > limits.parsedCells ? new InputTooLarge({ measure: "cells", limit: limits.parsedCells }) : Effect.void
}
