/** A fit together with what only its file can tell. */
import * as Dates from "@effect-garch/market-data/Dates"
import type { Series } from "@effect-garch/market-data/Series"
import { FitResult } from "@effect-garch/pipeline/FitResult"
import type { Warning } from "@effect-garch/pipeline/Warning"
import * as Effect from "effect/Effect"
import * as ParseResult from "effect/ParseResult"
import * as Schema from "effect/Schema"
import { CommandFailed } from "./errors.js"
import * as Files from "./Files.js"

/** A fit knows a return only by its number, counted from 1. */
const withDays = (warning: Warning, dates: Dates.Dates): Warning => ({
  ...warning,
  message: warning.message.replace(/\breturn (\d+)\b/gi, (cited, n) => `${cited} (${Dates.label(dates, n - 1)})`)
})

/** The fit with `data` filled in, the reader's warnings before its own, and days beside the returns that these cite. */
export const withSource = (
  result: FitResult,
  { column, kind, firstDate, lastDate, dates, warnings }: Series
): FitResult => ({
  ...result,
  data: { n: result.data.n, column, kind, firstDate, lastDate },
  warnings: [...warnings, ...result.warnings.map((warning) => (dates ? withDays(warning, dates) : warning))]
})

/** The JSON form of a fit. */
export const encode = Schema.encodeSync(FitResult)

/** The fit in a file that `garch fit --save` or `garch fit --json` wrote. */
export const load = (path: string) =>
  Effect.flatMap(Files.readJson(path), (json) =>
    Effect.mapError(Schema.decodeUnknown(FitResult)(json), (error) => {
      const [issue] = ParseResult.ArrayFormatter.formatErrorSync(error)
      const where = issue.path.length === 0 ? "the file" : `"${issue.path.join(".")}"`
      const fault = issue.message.startsWith("formatVersion")
        ? issue.message
        : `${where} ${issue._tag === "Missing" ? "is missing" : "is not as expected"}. Make one with garch fit --save`
      return new CommandFailed({ message: `Cannot load a fit from "${path}": ${fault}.` })
    })
  )
