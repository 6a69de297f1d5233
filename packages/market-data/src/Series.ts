import type * as Effect from "effect/Effect"
import type { Bar } from "./Bar.js"
import type { Dates } from "./Dates.js"
import type { SeriesError } from "./errors.js"

/** Something in the data that may spoil a fit. */
export interface DataWarning {
  readonly _tag:
    | "DoubtfulDates"
    | "DoubtfulKind"
    | "ExtremeJump"
    | "FilledWeekends"
    | "FurtherTables"
    | "LiveRow"
    | "LongGap"
    | "PlaceholderValues"
    | "PossibleSplit"
    | "Repaired"
    | "SeveralSymbols"
    | "SkippedRows"
    | "SplitNumbers"
    | "StalePrices"
    | "UnorderedDates"
    | "UnreadColumns"
    | "UnreadDates"
  readonly message: string
  /** The returns that it is about, by their zero-based positions. */
  readonly indices?: ReadonlyArray<number>
}

/** A price, with its moment on the series' own clock and that clock's offset from UTC. */
interface Price {
  readonly close: number
  readonly adjustedClose?: number
  readonly time?: number
  readonly offset?: number
  readonly flatBars?: number
  readonly regressors?: Readonly<Record<string, number>>
}

/** The returns in one column of a file, oldest first, with an account of how they were read. */
export interface Series {
  /** 100·Δlog of prices, or the file's own returns in their own units. Never empty, always finite. */
  readonly returns: Float64Array
  /** The date of each return, or null when the file has none. */
  readonly dates: Dates | null
  /** For dated prices or levels, the moment of the first, from which the first return runs. On the clock of `dates`. */
  readonly firstPriceTime?: number
  /** The offset of that moment, where `dates` has `offsets`. */
  readonly firstPriceOffset?: number
  /** For prices or levels, the first, which gives no return. `addBar` joins it to a model that ends just before it. */
  readonly firstBar?: Bar
  /** For prices or levels, the last two. A model remembers them for `addBar`. */
  readonly lastPrice?: Price & { readonly previous: Price; readonly units: "log-percent" | "points" }
  /**
   * What `varianceRegressor` asked for, by the name given; "auto" gives `range` or nothing. Each holds one finite value,
   * 0 or more, for each return. Value t comes from the row of return t, and depends on no later row. Same-day
   * regressors are here too, and may have any sign.
   */
  readonly regressors?: Readonly<Record<string, Float64Array>>
  /** The values of the same-day regressors in the rows after the last price or return, if there are any. */
  readonly coming?: Readonly<Record<string, Float64Array>>
  /** The regressors of the mean that held prices, if any did. `regressors` and `coming` have their percent log returns. */
  readonly priceRegressors?: ReadonlyArray<string>
  /** The regressor `range`, for any model that wants it. Set if the file has valid OHLC bars, by default or under "auto". */
  readonly range?: Float64Array
  /** The column's header, or its zero-based position where it has none. */
  readonly column: string | number
  /** What the column held. Levels count as "returns", since their changes keep the file's units, and are `differenced`. */
  readonly kind: "prices" | "returns"
  /** Set if the column held levels, such as yields: `returns` are then its first differences, and not relative changes. */
  readonly differenced?: true
  /** The day of the first return, as `YYYY-MM-DD`. */
  readonly firstDate: string | null
  /** The day of the last return. */
  readonly lastDate: string | null
  /** What was inferred and what was skipped, in sentences for the user. */
  readonly assumptions: ReadonlyArray<string>
  /** The rows that gave no observation. */
  readonly skipped: {
    /** How many had no value. */
    readonly missing: number
    /** How many repeated another row's date and value, or were left out by `duplicates`. */
    readonly duplicates: number
    /** The line of each that could not be read. */
    readonly unreadable: ReadonlyArray<number>
  }
  readonly warnings: ReadonlyArray<DataWarning>
}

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
   * One series for each asset: its price or its return, and not its high or its volume. Where the file gives no
   * ticker, the column's name stands for it. Never empty.
   */
  readonly assets: ReadonlyArray<Column & { readonly ticker: string }>
  /** The column that `readSeries` would take, or null for a panel, where none stands out. */
  readonly detected: Column | null
  /** Whether it holds several assets. One may be detected all the same, if the rest are empty or text. */
  readonly isPanel: boolean
  /** The columns beside the detected one that may be series too: those that are not its open, its volume or the like. */
  readonly passedOver: ReadonlyArray<string | number>
}
