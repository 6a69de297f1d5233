/** The flags that say how to read a series and how to fit it: those of `ReadOptions` and `FitConfig`, and `--config`. */

import { AmbiguousColumn } from "@effect-garch/market-data/errors"
import { withNames } from "@effect-garch/market-data/fileNames"
import { ReadOptions } from "@effect-garch/market-data/ReadOptions"
import { readTable } from "@effect-garch/market-data/read"
import { FitConfig } from "@effect-garch/pipeline/FitConfig"
import { columnsToRead } from "@effect-garch/pipeline/regressorNames"
import { firstFault } from "@effect-garch/support/options"
import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
import { badFlag, UsageError } from "../errors.js"
import * as Files from "../Files.js"
import * as Flag from "../Flag.js"
import { readInputs } from "./inputs.js"

export const inputFlags = Flag.group("Reading the file (inferred unless given)", Flag.fromFields(ReadOptions.fields))

export const readOptions = (values: Flag.Values<typeof inputFlags>): ReadOptions => Flag.pick(inputFlags, values)

const configFlags = Flag.fromFields(FitConfig.from.fields)

export const modelFlags = Flag.group("Model", {
  ...configFlags,
  config: { ...Flag.text("FILE", "These options as JSON; flags take precedence"), isInput: true }
})

const findFault = firstFault(FitConfig)

const readConfigFile = (path: string) =>
  Files.readJson(path).pipe(
    Effect.mapError(({ message }) => new UsageError({ message })),
    Effect.filterOrFail(
      Predicate.isRecord,
      () => new UsageError({ message: `"${path}" must hold an object of options, such as { "model": "gjr" }.` })
    ),
    // Editors find the JSON Schema by this key.
    Effect.map(({ $schema: _, ...options }) => options)
  )

/** The checked configuration: the file of `--config`, if any, under the flags. A fault is named where it was written. */
export const fitConfig = Effect.fnUntraced(function* (values: Flag.Values<typeof modelFlags>) {
  const fromFlags = { ...Flag.pick(configFlags, values), ...(yield* readInputs(values)) }
  const config = { ...(values.config === undefined ? {} : yield* readConfigFile(values.config)), ...fromFlags }
  const fault = findFault(config)
  if (fault === undefined) return config as FitConfig
  const [key] = fault.option.split(".")
  if (values.config === undefined || Object.hasOwn(fromFlags, key)) return yield* badFlag(key, fault.reason)
  return yield* new UsageError({ message: `In "${values.config}", "${fault.option}" ${fault.reason}.` })
})

/** The series in a file, with the regressors of some models, and the names by which a list of symbols may know it. */
export const readFor = Effect.fnUntraced(function* (
  file: string,
  values: Flag.Values<typeof inputFlags>,
  ...configs: ReadonlyArray<FitConfig>
) {
  const { detected, columns, assets } = yield* readTable(file, { ...readOptions(values), ...columnsToRead(...configs) })
  const series = yield* detected?.series ?? new AmbiguousColumn({ columns: columns.map(({ name }) => name) })
  return withNames(series, file, assets[0].name, values.column !== undefined)
})
