import { mention } from "@effect-garch/support/mention"
import * as Schema from "effect/Schema"
import { count, listColumns, quote } from "./internal/wording.js"

/** The largest input that is read. Anything above fails with `InputTooLarge`. */
export const limits = {
  /** Bytes in a file, or on standard input. */
  fileBytes: 1_000_000_000,
  /** Bytes of JSON, JSON Lines, xls, HTML or XML, which take several times their size once parsed. */
  jsonBytes: 250_000_000,
  /** Bytes in a workbook or a Parquet, zip or gzip file once unpacked. */
  unpackedBytes: 500_000_000,
  /** Cells in a workbook, Parquet or JSON, counting the empty ones between those in use. */
  parsedCells: 50_000_000,
  /** Cells with a value in a workbook, each of which takes up to 150 bytes while it is read. */
  workbookValues: 20_000_000,
  /** Cells in a text table. */
  cells: 200_000_000,
  rows: 20_000_000,
  columns: 100_000
} as const

const ColumnName = Schema.Union(Schema.String, Schema.Int)

/** What a position in the file counts: lines of text, rows or columns of a sheet, or records of JSON. */
const Unit = Schema.Literal("line", "row", "column", "record")

/**
 * An option for reading is unknown, has a wrong value, or does not apply to this file. Correct the `option` as `reason`
 * says.
 */
export class InvalidReadOptions extends Schema.TaggedError<InvalidReadOptions>()("InvalidReadOptions", {
  option: Schema.String,
  reason: Schema.String
}) {
  override get message(): string {
    return `Cannot use ${mention(this.option)}: ${this.reason}.`
  }
}

/** The file cannot be opened, is damaged, or is in a format that is not supported. `remedy` says what to do. */
export class UnreadableFile extends Schema.TaggedError<UnreadableFile>()("UnreadableFile", {
  reason: Schema.String,
  remedy: Schema.String
}) {
  override get message(): string {
    return `${this.reason}. ${this.remedy}.`
  }
}

/** The input is above one of the `limits`. Split it, or export only the rows and columns that you need as CSV. */
export class InputTooLarge extends Schema.TaggedError<InputTooLarge>()("InputTooLarge", {
  measure: Schema.Literal("bytes", "bytes of JSON", "bytes once unpacked", "cells", "rows", "columns"),
  limit: Schema.Int
}) {
  override get message(): string {
    return `The input is too large: the limit is ${count(this.limit)} ${this.measure}. Split it, or export only the rows and columns that you need as CSV.`
  }
}

/** The file, the column or the range of dates holds too few numbers to give a return. `remedy` says what to do. */
export class NoSeries extends Schema.TaggedError<NoSeries>()("NoSeries", {
  reason: Schema.String,
  remedy: Schema.String
}) {
  override get message(): string {
    return `${this.reason}. ${this.remedy}.`
  }
}

/** The file can be read in more than one way. Set the `option` to one of the `choices`. */
export class AmbiguousFormat extends Schema.TaggedError<AmbiguousFormat>()("AmbiguousFormat", {
  reason: Schema.String,
  option: Schema.Literal("dateOrder", "decimal", "input", "sheet"),
  choices: Schema.Array(Schema.String)
}) {
  override get message(): string {
    return `${this.reason}. Pass ${this.choices.map((choice) => mention(this.option, choice)).join(" or ")}.`
  }
}

/** Several columns could be the series. Choose one of the `columns` with the option `column`. */
export class AmbiguousColumn extends Schema.TaggedError<AmbiguousColumn>()("AmbiguousColumn", {
  columns: Schema.Array(ColumnName)
}) {
  override get message(): string {
    return `The file holds ${count(this.columns.length)} series. Choose one with ${mention("column")}: ${listColumns(this.columns)}.`
  }
}

/** No column has the name or position that an option gave. Use one of the `columns`. */
export class ColumnNotFound extends Schema.TaggedError<ColumnNotFound>()("ColumnNotFound", {
  option: Schema.Literal("column", "dateColumn"),
  column: ColumnName,
  columns: Schema.Array(ColumnName)
}) {
  override get message(): string {
    const kind = this.option === "column" ? "numeric column" : "column"
    return `The file has no ${kind} ${quote(this.column)}. Give ${mention(this.option)} one of: ${listColumns(this.columns)}.`
  }
}

/**
 * So many rows cannot be read that the rest cannot be trusted. `line` and `reason` describe the first such row, and
 * `remedy` says what to do.
 */
export class UnreadableRows extends Schema.TaggedError<UnreadableRows>()("UnreadableRows", {
  rows: Schema.Int,
  unit: Unit,
  line: Schema.Int,
  reason: Schema.String,
  remedy: Schema.String
}) {
  override get message(): string {
    return `Cannot read ${count(this.rows, "row")}, starting at ${this.unit} ${this.line}: ${this.reason}. ${this.remedy}.`
  }
}

/** Two rows give different values for the same date. Choose the row to keep with the option `duplicates`. */
export class ConflictingDates extends Schema.TaggedError<ConflictingDates>()("ConflictingDates", {
  date: Schema.String,
  unit: Unit,
  lines: Schema.Tuple(Schema.Int, Schema.Int),
  values: Schema.Tuple(Schema.Finite, Schema.Finite),
  /** Whether the rows look like trades that share their times, oldest first. */
  ticks: Schema.optional(Schema.Boolean)
}) {
  override get message(): string {
    const [first, second] = this.lines.map((line, i) => `${this.values[i]} at ${this.unit} ${line}`)
    const every = this.ticks ? `, or ${mention("dateColumn", "none")} to take every row in file order` : ""
    return `The date ${this.date} is duplicated with different values: ${first} and ${second}. Pass ${mention("duplicates", "first")} or ${mention("duplicates", "last")} to keep that row of each date${every}.`
  }
}

/**
 * A price is zero or negative, so it has no log return. Correct or remove that row, unless `remedy` gives other advice.
 */
export class NonPositivePrice extends Schema.TaggedError<NonPositivePrice>()("NonPositivePrice", {
  column: ColumnName,
  date: Schema.NullOr(Schema.String),
  unit: Unit,
  line: Schema.Int,
  value: Schema.Finite,
  remedy: Schema.optional(Schema.String)
}) {
  override get message(): string {
    const place = `${this.unit} ${this.line}`
    const where = this.date === null ? `at ${place}` : `on ${this.date} (${place})`
    return `Column ${quote(this.column)} has a price of ${this.value} ${where}, and log returns need positive prices. ${this.remedy ?? "Correct or remove that row"}.`
  }
}

/** How reading one column of a table can fail. */
export type SeriesError = AmbiguousFormat | ConflictingDates | NonPositivePrice | NoSeries | UnreadableRows

/** How finding a file's layout can fail. */
export type TableError =
  AmbiguousFormat | ColumnNotFound | InputTooLarge | InvalidReadOptions | NoSeries | UnreadableFile | UnreadableRows

/** How reading a file to one series can fail. */
export type ReadError = AmbiguousColumn | SeriesError | TableError
