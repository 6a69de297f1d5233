import type * as Effect from "effect/Effect"
import type { SeriesError } from "./errors.js"
import type { Series } from "./Series.js"

/** One series of a table, not yet read. */
export interface Column {
  /** The header, or the zero-based position where there is none. In a long-format file it starts with the symbol. */
  readonly name: string | number
  /** Reads the column each time it is run. The table keeps nothing of the result. */
  readonly series: Effect.Effect<Series, SeriesError>
}

/** A file whose layout is known. It holds the file's bytes and four more for each cell. */
export interface Table {
  /** Every series in file order, even one that will fail to read, or those that `column` names. Never empty. */
  readonly columns: ReadonlyArray<Column>
  /**
   * One series for each asset: its price or its return, and not its high or its volume. Each is named by its ticker where
   * the file gives one, and otherwise by its column. Never empty.
   */
  readonly assets: ReadonlyArray<Column>
  /** The column that `readSeries` would take, or null for a panel, where none stands out. */
  readonly detected: Column | null
  /** Whether it holds several assets. One may be detected all the same, if the rest are empty or text. */
  readonly isPanel: boolean
  /** The columns beside the detected one that may be series too: those that are not its open, its volume or the like. */
  readonly passedOver: ReadonlyArray<string | number>
}
