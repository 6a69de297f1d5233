/** The flags that say how to read a file: one for each key of `ReadOptions` but the regressors, which belong to the model. */
import * as Dates from "@effect-garch/market-data/Dates"
import { ReadOptions } from "@effect-garch/market-data/ReadOptions"
import { readSeries } from "@effect-garch/market-data/read"
import type { Series } from "@effect-garch/market-data/Series"
import * as Flag from "../Flag.js"

export const inputFlags = Flag.group("Reading the file (inferred unless given)", Flag.fromFields(ReadOptions.fields))

type InputValues = Flag.Values<typeof inputFlags>

export const readOptions = (values: InputValues): ReadOptions => Flag.pick(inputFlags, values)

/** The series in a file, or on standard input for `-`. */
export const readInput = (file: string, values: InputValues) => readSeries(file, readOptions(values))

/** The `date` column of a CSV export, or none when the file had no dates. */
export const dateColumn = ({ dates }: Series): Record<string, (row: number) => string> =>
  dates === null ? {} : { date: (row) => Dates.label(dates, row) }
