/** What `garch report` makes with `--weights`. */
import { basename } from "node:path"
import type { ReportConfig } from "@effect-garch/report/analysis/ReportConfig"
import { reportPortfolio } from "@effect-garch/report/reportPortfolio"
import * as Effect from "effect/Effect"
import { badFlag } from "../errors.js"
import type * as Flag from "../Flag.js"
import { type executionFlags, withExecution } from "../options/execution.js"
import { portfolioCsv } from "./backtestPortfolio.js"
import { type PortfolioValues, readPortfolio } from "./readAssets.js"

export const reportOnFiles = Effect.fnUntraced(function* (
  values: PortfolioValues & Flag.Values<typeof executionFlags> & { readonly export?: string },
  files: ReadonlyArray<string>,
  options: ReportConfig
) {
  const { assets, config, assumptions } = yield* readPortfolio(files, values, options.fit ?? {})
  const title = files.length === 1 && files[0] !== "-" ? `Portfolio from ${basename(files[0])}` : undefined
  const result = yield* withExecution(values)(reportPortfolio(assets, { title, ...options, ...config, assumptions }))
  const { html: _, backtest, ...rest } = result
  if (values.export !== undefined && backtest === null)
    return yield* badFlag("export", "writes a portfolio's backtest, and there is none")
  return {
    result,
    assumptions,
    shown: result.warnings,
    json: () => ({ ...rest, backtest }),
    csv: () => (backtest === null ? [] : portfolioCsv(backtest))
  }
})
