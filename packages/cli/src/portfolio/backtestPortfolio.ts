/** `garch backtest` with `--weights`. */
import type { BacktestConfig } from "@effect-garch/forecast/BacktestConfig"
import { fitsOf } from "@effect-garch/forecast/Rival"
import { backtest } from "@effect-garch/portfolio/backtest"
import type { PortfolioBacktest } from "@effect-garch/portfolio/PortfolioBacktest"
import { shownWithBacktest } from "@effect-garch/report/text/shownWarnings"
import { summarizePortfolioBacktest } from "@effect-garch/report/text/summarizePortfolio"
import * as Effect from "effect/Effect"
import * as Files from "../Files.js"
import type * as Flag from "../Flag.js"
import { backtestCsv } from "../formats/results.js"
import * as Output from "../Output.js"
import { type executionFlags, withExecution } from "../options/execution.js"
import { type PortfolioValues, readPortfolio } from "./readAssets.js"

/** Where the weights change from day to day, each asset has a column. */
export const portfolioCsv = ({ forecasts, portfolio }: PortfolioBacktest) => {
  const columns = portfolio.assets.map((name, i) => [`weight ${name}`, (row: number) => forecasts[row].weights?.[i]])
  const days = forecasts.map(({ weights: _, ...day }) => day)
  return backtestCsv({ forecasts: days }, forecasts[0].weights && Object.fromEntries(columns))
}

export const backtestPortfolio = Effect.fnUntraced(function* (
  values: PortfolioValues & Flag.Values<typeof executionFlags> & { readonly json?: true; readonly export?: string },
  files: ReadonlyArray<string>,
  schedule: BacktestConfig
) {
  const { assets, config, assumptions } = yield* readPortfolio(files, values, ...fitsOf(schedule))
  const result = yield* withExecution(values)(backtest(assets, { ...schedule, ...config }))

  if (values.export) yield* Files.writeAtomically(values.export, portfolioCsv(result))
  yield* Output.result(values, {
    notes: assumptions,
    warnings: result.warnings,
    shown: shownWithBacktest(result),
    json: () => ({ data: { column: null, ...result.portfolio.data }, ...result }),
    text: () => summarizePortfolioBacktest(result, { assumptions })
  })
})
