/** The flags that say how to read a file: one for each key of `ReadOptions` but the regressors, which belong to the model. */
import { ReadOptions } from "@effect-garch/market-data/ReadOptions"
import * as Flag from "../Flag.js"

export const inputFlags = Flag.group("Reading the file (inferred unless given)", Flag.fromFields(ReadOptions.fields))

export const readOptions = (values: Flag.Values<typeof inputFlags>): ReadOptions => Flag.pick(inputFlags, values)
