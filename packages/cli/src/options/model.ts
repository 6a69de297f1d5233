/** The flags that say how to fit: one for each key of `FitConfig`, and `--config`. */

import { names } from "@effect-garch/garch-model/equations/registry"
import type { ReadOptions } from "@effect-garch/market-data/ReadOptions"
import { readSeries } from "@effect-garch/market-data/read"
import { FitConfig } from "@effect-garch/pipeline/FitConfig"
import { regressorsToRead } from "@effect-garch/pipeline/regressorNames"
import { firstFault } from "@effect-garch/support/options"
import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
import { badFlag, UsageError } from "../errors.js"
import * as Files from "../Files.js"
import * as Flag from "../Flag.js"
import { readOptions } from "./input.js"

/** A comma before a number belongs to a name, as in skew-t:7,-0.2. */
const readPool = (text: string) =>
  ["standard", "heavy-tailed", "skewed"].includes(text)
    ? text
    : text
        .replace(/\s*,\s*/g, ",")
        .trim()
        .split(/,(?![-+.\d])/)

const configFlags = {
  method: Flag.text("NAME", "two-step, gaussian, aggregated, unscaled or mle"),
  likelihood: Flag.text(
    "NAME",
    "auto, t:4, gg:1.2, skew-t:7,-0.2, gaussian or mixture; t, gg or skew-t alone with unscaled or mle"
  ),
  model: Flag.text("NAME", `${names.join(", ")}. For forecasts, use auto`),
  p: Flag.integer("N", "ARCH lags (default 1)"),
  q: Flag.integer("N", "GARCH lags (default 1)"),
  power: Flag.number("D", "Fixes the power of aparch; that of component is 1 or 2"),
  varianceRegressor: Flag.repeated(
    Flag.text("NAME", "A column in the variance equation, range (from open, high and low) or none; repeatable")
  ),
  seasonal: Flag.text("NAME", "none, or time-of-day: a factor in the volatility of intraday returns"),
  mean: Flag.text("NAME", "constant or zero"),
  ar: Flag.integer("P", "Autoregressive lags in the mean (default 0)"),
  ma: Flag.integer("Q", "Moving-average lags in the mean (default 0)"),
  presample: Flag.make(
    "VALUE",
    "mean-square, backcast or a variance",
    "a name or a number",
    (text) => Flag.readNumber(text) ?? text
  ),
  maxPersistence: Flag.number("X", "A cap on persistence, such as 0.999"),
  covariance: Flag.text("NAME", "sandwich or theory; hessian or opg for one-step methods"),
  confidence: Flag.number("X", "The level of intervals (default 0.95)"),
  pool: Flag.make(
    "NAMES",
    "Candidates for auto and mixture: standard, heavy-tailed, skewed or a list like t:4,gg:1",
    "a list",
    readPool
  ),
  firstStep: Flag.text("NAME", "The first step's likelihood (default gaussian)"),
  eta: Flag.number("X", "A known scale for a fixed likelihood")
} satisfies Record<keyof FitConfig, Flag.Flag<unknown>>

export const modelFlags = Flag.group("Model (the first value is the default)", {
  ...configFlags,
  config: Flag.text("FILE", "These options as JSON; flags take precedence")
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
  const fromFlags = Flag.pick(configFlags, values)
  const config = { ...(values.config === undefined ? {} : yield* readConfigFile(values.config)), ...fromFlags }
  const fault = findFault(config)
  if (fault === undefined) return config as FitConfig
  const [key] = fault.option.split(".")
  if (values.config === undefined || Object.hasOwn(fromFlags, key)) return yield* badFlag(key, fault.reason)
  return yield* new UsageError({ message: `In "${values.config}", "${fault.option}" ${fault.reason}.` })
})

/** What the reader must find in the file for these models. */
export const regressorOptions = (...configs: ReadonlyArray<FitConfig>): Pick<ReadOptions, "varianceRegressor"> => ({
  varianceRegressor: [...new Set(configs.flatMap(regressorsToRead))]
})

/** The series in a file, with the regressors of some models. */
export const readFor = (
  file: string,
  values: Parameters<typeof readOptions>[0],
  ...configs: ReadonlyArray<FitConfig>
) => readSeries(file, { ...readOptions(values), ...regressorOptions(...configs) })
