import type * as Effect from "effect/Effect"
import type { Bar } from "./Bar.js"
import type { Dates } from "./Dates.js"
import type { SeriesError } from "./errors.js"

/** A warning about something in a file that may spoil a fit. */
export interface DataWarning {
  readonly _tag: /**
   * The dates may be misread or misaligned, as when two-digit years were put before 1950, or years are before 1600 or
   * after 2200. Check the dates.
   */
    | "DoubtfulDates"
    /**
     * The header, the values and the option `input` disagree on what the column holds. It may hold gross returns,
     * logarithms of prices, a return index or a yield. Check `input`.
     */
    | "DoubtfulKind"
    /**
     * The price about doubles or halves, or moves further, in a way that does not look like a split. Look for a bad
     * tick, a change of units or a truncated last line. `addBar` gives it for a move far beyond the recent returns.
     */
    | "ExtremeJump"
    /** Saturdays and Sundays repeat Friday's value, which understates volatility. Remove those rows. */
    | "FilledWeekends"
    /** The file holds a second table, which was not read. */
    | "FurtherTables"
    /**
     * The last row is a live quote, or covers under 80% of the week or month that the other rows cover. Its return is
     * for an unfinished period.
     */
    | "LiveRow"
    /**
     * More than 31 days, and more than six usual periods, pass without a value. Keep to one side of the gap with `from`
     * or `to`.
     */
    | "LongGap"
    /** Some rows hold a number such as −99.99, which was taken to mean a missing value. */
    | "PlaceholderValues"
    /**
     * The price moves by the ratio of a stock split, ten times more than on the days around, and stays there, with a
     * volume under four times what a split explains. Use adjusted prices or `repair`. For `addBar`, give a
     * `previousClose` that is adjusted for the split.
     */
    | "PossibleSplit"
    /** The option `repair` changed some prices. The message lists them. */
    | "Repaired"
    /** Several instruments seem to follow one another in one series. Read each separately. */
    | "SeveralSymbols"
    /** Some rows were skipped, because they were unreadable or held formulas without values. */
    | "SkippedRows"
    /**
     * Whole prices are followed by a column that looks like their decimals. The decimal comma may have been read as a
     * delimiter.
     */
    | "SplitNumbers"
    /**
     * At least 15% of the returns are zero, or 10 in a row (60 in intraday data). Use a period of active trading, or
     * weekly prices.
     */
    | "StalePrices"
    /** The rows were out of order, and were sorted by date. */
    | "UnorderedDates"
    /** One column of a file was taken, but others may be series too. */
    | "UnreadColumns"
    /**
     * A column that looks like dates was not read, or seems to run backwards although `dateColumn` is `none`. Check
     * that the oldest row comes first.
     */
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
