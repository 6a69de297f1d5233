import * as Dates from "@effect-garch/market-data/Dates"
import type { Series } from "@effect-garch/market-data/Series"
import type { FitResult } from "@effect-garch/pipeline/FitResult"
import type { Warning } from "@effect-garch/pipeline/Warning"

/** A fit knows a return only by its number, counted from 1. */
const withDays = (warning: Warning, dates: Dates.Dates): Warning => ({
  ...warning,
  message: warning.message.replace(/\breturn (\d+)\b/gi, (cited, n) => `${cited} (${Dates.label(dates, n - 1)})`)
})

/** The fit with `data` filled in, the reader's warnings before its own, and days beside the returns that these cite. */
export const withSource = <Fit extends Pick<FitResult, "data" | "warnings">>(
  result: Fit,
  { column, kind, firstDate, lastDate, dates, warnings }: Series
): Fit => ({
  ...result,
  data: { n: result.data.n, column, kind, firstDate, lastDate },
  warnings: [...warnings, ...result.warnings.map((warning) => (dates ? withDays(warning, dates) : warning))]
})
