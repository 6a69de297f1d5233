/** The flags that say how to read a file: one for each key of `ReadOptions` but the regressors, which belong to the model. */
import * as Dates from "@effect-garch/market-data/Dates"
import type { ReadOptions } from "@effect-garch/market-data/ReadOptions"
import { readSeries } from "@effect-garch/market-data/read"
import type { Series } from "@effect-garch/market-data/Series"
import * as Flag from "../Flag.js"

export const inputFlags = Flag.group("Reading the file (inferred unless given)", {
  column: Flag.text("NAME", "A header, a symbol or a zero-based position"),
  input: Flag.choice(
    ["auto", "prices", "returns", "levels"],
    "prices, returns, or levels such as yields, which are differenced",
    "KIND"
  ),
  from: Flag.text("YYYY-MM-DD", "The first day to keep"),
  to: Flag.text("YYYY-MM-DD", "The last day to keep"),
  dateColumn: Flag.text("NAME", "The column of dates, or none for file order"),
  dateOrder: Flag.choice(["dmy", "mdy", "ymd"], "How to read 01/02/03: dmy, mdy or ymd", "ORDER"),
  decimal: Flag.choice(["point", "comma"], "The decimal mark"),
  delimiter: Flag.choice(
    ["comma", "semicolon", "tab", "pipe", "space", "none"],
    "comma, semicolon, tab, pipe, space or none",
    "NAME"
  ),
  encoding: Flag.text("NAME", "The text encoding, such as windows-1250"),
  sheet: Flag.text("NAME", "A workbook's sheet, by name or by number from 1"),
  missing: Flag.repeated(Flag.text("TEXT", "Another cell value that means none; repeatable")),
  duplicates: Flag.choice(["first", "last"], "Of rows with one date, keep the file's first or last", "WHICH"),
  repair: Flag.boolean("Mend hundredfold ticks and unadjusted splits, and list each")
} satisfies Record<Exclude<keyof ReadOptions, "varianceRegressor">, Flag.Flag<unknown>>)

type InputValues = Flag.Values<typeof inputFlags>

export const readOptions = (values: InputValues): ReadOptions => Flag.pick(inputFlags, values)

/** The series in a file, or on standard input for `-`. */
export const readInput = (file: string, values: InputValues) => readSeries(file, readOptions(values))

/** The `date` column of a CSV export, or none when the file had no dates. */
export const dateColumn = ({ dates }: Series): Record<string, (row: number) => string> =>
  dates === null ? {} : { date: (row) => Dates.label(dates, row) }
