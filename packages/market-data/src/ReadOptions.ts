import { option } from "@effect-garch/support/declarations"
import { withRule } from "@effect-garch/support/options"
import * as Schema from "effect/Schema"

const Day = Schema.String.pipe(
  Schema.filter((text) => /^\d{4}-\d\d-\d\d$/.test(text) && new Date(text).toJSON()?.startsWith(text) === true, {
    message: ({ actual }) => `Expected a day such as 2020-01-31, actual ${JSON.stringify(actual)}`,
    description: "a day such as 2020-01-31",
    jsonSchema: { format: "date" }
  })
)

const NameOrPosition = Schema.Union(Schema.String, Schema.NonNegativeInt)

const Columns = Schema.optional(
  Schema.Union(NameOrPosition, Schema.Array(NameOrPosition)).pipe(withRule("must be a column, or a list of columns"))
)

/** Columns to read into `regressors` and `coming` as same-day regressors, under the options that name them in a fit. */
export const sameDayFields = {
  /** Columns to read for the fit's option `varianceFactor`. */
  varianceFactor: Columns,
  /** Columns to read for the fit's option `varianceShift`. */
  varianceShift: Columns,
  /** Columns to read for the fit's option `meanRegressor`. */
  meanRegressor: Columns
}

/** How to read a file. Whatever is left out is inferred. */
export const ReadOptions = Schema.Struct({
  column: option(NameOrPosition, { help: "A header, a symbol or a zero-based position", label: "Column" }),
  input: option(Schema.Literal("auto", "prices", "returns", "levels"), {
    help: "What the column holds; levels, such as yields, are differenced",
    placeholder: "KIND",
    label: "The column holds",
    valueLabels: { auto: "Inferred", prices: "Prices", returns: "Returns", levels: "Levels, such as yields" }
  }),
  from: option(Day, {
    help: "The first day to keep; rows are cut before returns are taken",
    placeholder: "YYYY-MM-DD",
    label: "First day"
  }),
  to: option(Day, { help: "The last day to keep", placeholder: "YYYY-MM-DD", label: "Last day" }),
  dateColumn: option(NameOrPosition, { help: "The column of dates, or none for file order", label: "Column of dates" }),
  dateOrder: option(Schema.Literal("dmy", "mdy", "ymd"), {
    help: "How to read 01/02/03",
    placeholder: "ORDER",
    label: "Order of dates",
    valueLabels: { dmy: "Day, month, year", mdy: "Month, day, year", ymd: "Year, month, day" }
  }),
  decimal: option(Schema.Literal("point", "comma"), {
    help: "The decimal mark",
    label: "Decimal mark",
    valueLabels: { point: "Decimal point: 1,234.5", comma: "Decimal comma: 1.234,5" }
  }),
  delimiter: option(Schema.Literal("comma", "semicolon", "tab", "pipe", "space", "none"), {
    help: "What separates the columns of a text file",
    label: "Delimiter"
  }),
  encoding: option(Schema.String, { help: "The text encoding, such as windows-1250", label: "Encoding" }),
  sheet: option(NameOrPosition, { help: "A workbook's sheet, by name or by number from 1", label: "Sheet" }),
  missing: option(Schema.Array(Schema.String), {
    help: "A further cell value that marks a missing value, such as 0",
    placeholder: "TEXT",
    label: "Words for no value"
  }),
  duplicates: option(Schema.Literal("first", "last"), {
    help: "Which of the rows with one date to keep, in the file's order",
    placeholder: "WHICH",
    label: "Repeated dates",
    valueLabels: { first: "The first in the file", last: "The last in the file" }
  }),
  repair: option(Schema.Boolean, {
    help: "Correct unadjusted splits and prices that are off by a factor of 100, and list each",
    label: "Mend bad prices"
  }),
  priceRegressor: option(Schema.Array(NameOrPosition), {
    help: "A regressor of the mean that holds prices, to be turned into returns, or none",
    default: "inferred",
    placeholder: "COLUMN"
  }),
  /** What to read into `regressors`: columns, "range", or "auto" for the range if the file has valid OHLC bars. */
  varianceRegressor: Schema.optional(Schema.Array(NameOrPosition)),
  ...sameDayFields
}).annotations({ identifier: "ReadOptions" })
export type ReadOptions = typeof ReadOptions.Type
