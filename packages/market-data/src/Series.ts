import type { Dates } from "./Dates.js"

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
  /**
   * What `varianceRegressor` asked for, by the name given; "auto" gives `range` or nothing. Each holds one finite value,
   * 0 or more, for each return. Value t comes from the row of return t, and depends on no later row.
   */
  readonly regressors?: Readonly<Record<string, Float64Array>>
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
