/** Every number that a portfolio's page shows. */

import { checker, levelsOf } from "@effect-garch/forecast/riskOptions"
import * as Settings from "@effect-garch/pipeline/Settings"
import type { Warning } from "@effect-garch/pipeline/Warning"
import type { Asset } from "@effect-garch/portfolio/Asset"
import { backtest } from "@effect-garch/portfolio/backtest"
import { fitJoined, joinHeld } from "@effect-garch/portfolio/fit"
import { forecast } from "@effect-garch/portfolio/forecast"
import { correlationHistory, history } from "@effect-garch/portfolio/history"
import type { PortfolioBacktest } from "@effect-garch/portfolio/PortfolioBacktest"
import type { PortfolioModel } from "@effect-garch/portfolio/PortfolioModel"
import * as Effect from "effect/Effect"
import * as Struct from "effect/Struct"
import { shownWithBacktest } from "../text/shownWarnings.js"
import { shownWithPortfolio } from "../text/summarizePortfolio.js"
import { PortfolioReportConfig } from "./ReportConfig.js"
import { backtestPlan, type NoBacktest } from "./recentBacktest.js"
import { wordingFor } from "./Wording.js"

const checkConfig = checker(PortfolioReportConfig)

/** A page refits no more often than this many fits of an asset allow, so that it is made in seconds. */
const MOST_FITS = 1000

/** Under a rule, the first asset. */
const largestHolding = ({ assets, weights }: PortfolioModel): string =>
  typeof weights === "string"
    ? assets[0].name
    : Object.keys(weights).reduce((top, name) => (Math.abs(weights[name]) > Math.abs(weights[top]) ? name : top))

export const analyzePortfolio = Effect.fnUntraced(function* (
  assets: ReadonlyArray<Asset>,
  config: PortfolioReportConfig
) {
  yield* Settings.check(config?.fit ?? {})
  const { title, assumptions = [] } = yield* checkConfig(config)
  const [level, ...others] = yield* levelsOf(config, [0.01])
  const joined = yield* joinHeld(assets, config)
  const model = yield* fitJoined(joined, config)
  const levels = [...new Set([level, ...others, 0.01, 0.05])]
  const { against = largestHolding(model) } = config
  const ahead = yield* forecast(model, {
    against,
    ...Struct.pick(config, "horizon", "periodsPerYear", "paths", "seed", "coming", "position"),
    levels
  })
  const past = yield* history(model, ahead.portfolio.weights)

  const { n, kind } = joined.data
  const plan = backtestPlan(n, config, Math.ceil((n * joined.assets.length) / MOST_FITS / 10) * 10)
  const tested: PortfolioBacktest | NoBacktest =
    "reason" in plan
      ? plan
      : yield* backtest(joined.assets, {
          ...Struct.pick(
            config,
            "weights",
            "holdings",
            "fit",
            "correlation",
            "shrinkage",
            "position",
            "units",
            "scheme"
          ),
          ...plan,
          level
        }).pipe(Effect.catchTag("AllRefitsFailed", ({ message }) => Effect.succeed<NoBacktest>({ reason: message })))
  const shown = shownWithPortfolio(ahead)
  const isNew = ({ _tag }: Warning) => !shown.some((other) => other._tag === _tag)
  // The first asset places the days on an axis.
  const [{ returns, dates: times }] = joined.assets
  return {
    title,
    assumptions,
    returns,
    times,
    wording: wordingFor(times, kind === "prices"),
    forecast: ahead,
    history: past,
    againstHistory: yield* correlationHistory(model, { against }),
    /** The median of the volatilities in `history`. */
    usualVolatility: past.volatilities.slice().sort()[n >> 1],
    backtest: tested,
    warnings: [...shown, ...("reason" in tested ? [] : shownWithBacktest(tested).filter(isNew))]
  }
})

export type PortfolioAnalysis = Effect.Effect.Success<ReturnType<typeof analyzePortfolio>>
