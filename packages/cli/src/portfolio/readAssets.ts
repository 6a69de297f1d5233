/** The portfolio that the files and `--weights` describe. */

import { existsSync } from "node:fs"
import { readHeldAssets } from "@effect-garch/batch/inputs/assets"
import { checkHoldings } from "@effect-garch/batch/inputs/held"
import { checker } from "@effect-garch/forecast/riskOptions"
import { parseHoldings, parseWeightList } from "@effect-garch/market-data/holdings"
import type { FitConfig } from "@effect-garch/pipeline/FitConfig"
import { columnsToRead } from "@effect-garch/pipeline/regressorNames"
import { PortfolioConfig } from "@effect-garch/portfolio/PortfolioConfig"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import { badFlag, UsageError } from "../errors.js"
import * as Files from "../Files.js"
import * as Flag from "../Flag.js"
import { type inputFlags, readOptions } from "../options/model.js"
import { type againstFlags, portfolioFlags } from "../options/risk.js"

const readFile = Effect.fnUntraced(function* (path: string) {
  const bytes = yield* Effect.mapError(Files.readBytes(path), ({ message }) => new UsageError({ message }))
  return yield* Effect.mapError(parseHoldings(bytes), ({ message }) =>
    badFlag("weights", `cannot use "${path}". ${message.replace(/\.$/, "")}`)
  )
})

const forms = "A=0.6,B=0.4, equal, minimum-variance or the path of a file"

/** The value of `--weights`: a rule, a list such as `A=0.6,B=0.4`, or a file with such a list or a table of holdings. */
export const readWeights = Effect.fnUntraced(function* (text: string) {
  if (text === "equal" || text === "minimum-variance") return text
  const isFile = existsSync(text)
  if (!isFile && !text.includes("="))
    return yield* badFlag("weights", `must be ${forms}, but is "${text}", and there is no such file`)
  const table = isFile
    ? yield* readFile(text)
    : yield* Either.mapLeft(parseWeightList(text), (part) =>
        badFlag("weights", `must be ${forms}, but "${part}" is no NAME=NUMBER`)
      )
  return yield* checkHoldings(table)
})

export type PortfolioValues = Flag.Values<typeof portfolioFlags & typeof inputFlags & typeof againstFlags>

/** The assets that the flags ask for, with the regressors of some models, and the options of their portfolio. */
export const readPortfolio = Effect.fnUntraced(function* (
  files: ReadonlyArray<string>,
  values: PortfolioValues,
  ...fits: ReadonlyArray<FitConfig>
) {
  const given = yield* readWeights(values.weights ?? "equal")
  const config = yield* checker(PortfolioConfig)({ ...Flag.pick(portfolioFlags, values), weights: undefined })
  const options = { ...readOptions(values), ...columnsToRead(...fits) }
  const { assets, held, assumptions } = yield* readHeldAssets(files, options, given, values.against)
  return { assets, config: { ...config, ...held }, assumptions }
})
