import * as Schema from "effect/Schema"

const Day = Schema.String.pipe(
  Schema.filter((text) => /^\d{4}-\d\d-\d\d$/.test(text) && new Date(text).toJSON()?.startsWith(text) === true, {
    message: ({ actual }) => `Expected a day such as 2020-01-31, actual ${JSON.stringify(actual)}`,
    description: "a day such as 2020-01-31",
    jsonSchema: { format: "date" }
  })
)

const NameOrPosition = Schema.Union(Schema.String, Schema.NonNegativeInt)

const option = <A>(schema: Schema.Schema<A>, description: string) =>
  Schema.optional(schema).annotations({ description })

/** How to read a file. Whatever is left out is inferred. Each key is also a flag: `dateOrder` is `--date-order`. */
export const ReadOptions = Schema.Struct({
  column: option(NameOrPosition, "The column to read: a header, a symbol or a zero-based position."),
  input: option(
    Schema.Literal("auto", "prices", "returns", "levels"),
    "What the column holds. Levels become first differences."
  ),
  from: option(Day, "The first day to keep, applied before returns are taken."),
  to: option(Day, "The last day to keep."),
  dateColumn: option(NameOrPosition, 'The column of dates, or "none" to take the rows in file order.'),
  dateOrder: option(Schema.Literal("dmy", "mdy", "ymd"), "The order of day, month and year in dates like 01/02/03."),
  decimal: option(Schema.Literal("point", "comma"), "The decimal mark."),
  delimiter: option(
    Schema.Literal("comma", "semicolon", "tab", "pipe", "space", "none"),
    "What separates the columns of a text file."
  ),
  encoding: option(Schema.String, "The encoding of a text file, such as windows-1250."),
  sheet: option(NameOrPosition, "The sheet of a workbook: its name, or its number from 1."),
  missing: option(Schema.Array(Schema.String), 'More cell values that mean no value, such as "0".'),
  duplicates: option(
    Schema.Literal("first", "last"),
    "Which of the rows that share a date to keep, in the file's order."
  ),
  repair: option(Schema.Boolean, "Mends prices that are off a hundredfold, and unadjusted splits."),
  varianceRegressor: option(
    Schema.Array(NameOrPosition),
    'What to read into `regressors`: columns, "range", or "auto" for the range if the file has sound bars.'
  )
}).annotations({ identifier: "ReadOptions" })
export type ReadOptions = typeof ReadOptions.Type
