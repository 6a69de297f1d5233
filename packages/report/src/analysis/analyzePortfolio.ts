/** Every number that a portfolio's page shows. */

import type { BacktestConfig } from "@effect-garch/forecast/BacktestConfig"
import { compare, evaluate } from "@effect-garch/forecast/Evaluation"
import { checker, levelsOf } from "@effect-garch/forecast/riskOptions"
import { methodFor } from "@effect-garch/pipeline/methods/registry"
import * as Settings from "@effect-garch/pipeline/Settings"
import type { Warning } from "@effect-garch/pipeline/Warning"
import type { Asset } from "@effect-garch/portfolio/Asset"
import { backtestJoined } from "@effect-garch/portfolio/backtest"
import { fitJoined, joinHeld } from "@effect-garch/portfolio/fit"
import { forecast } from "@effect-garch/portfolio/forecast"
import { bothHistories } from "@effect-garch/portfolio/history"
import { type Joined, rowsOf } from "@effect-garch/portfolio/join"
import type { PortfolioBacktest } from "@effect-garch/portfolio/PortfolioBacktest"
import type { PortfolioModel } from "@effect-garch/portfolio/PortfolioModel"
import * as Effect from "effect/Effect"
import * as Record from "effect/Record"
import * as Struct from "effect/Struct"
import { shownWithBacktest } from "../text/shownWarnings.js"
import { shownWithPortfolio } from "../text/summarizePortfolio.js"
import { PortfolioReportConfig } from "./ReportConfig.js"
import {
  backtestPlan,
  horizonBacktest,
  type NoBacktest,
  noBacktest,
  type Plan,
  previousForecast,
  rivalOf,
  shifted,
  sparserPlan,
  type Targets
} from "./recentBacktest.js"
import { type AutoForecast, autoClearlyWins, nextPeriodOptions, type Rival } from "./rival.js"
import { wordingFor } from "./Wording.js"

const checkConfig = checker(PortfolioReportConfig)

/** A page refits no more often than this many fits of an asset allow, so that it is made in seconds. */
const MOST_FITS = 1000

/** Under a rule, the first asset. */
const largestHolding = ({ assets, weights }: PortfolioModel): string =>
  typeof weights === "string"
    ? assets[0].name
    : Object.keys(weights).reduce((top, name) => (Math.abs(weights[name]) > Math.abs(weights[top]) ? name : top))

const backtestOf = (joined: Joined, config: PortfolioReportConfig, options: BacktestConfig) => {
  const held = Struct.pick(config, "weights", "holdings", "position", "units")
  const model = Struct.pick(config, "fit", "correlation", "shrinkage", "scheme")
  return backtestJoined(joined, { ...held, ...model, ...options })
}

/** The failures after which the rest of the report still stands. */
const spoilsBacktest = ["AllRefitsFailed", "VarianceOverflow", "AssetFailed", "CollinearAssets"] as const

const backtesterOf =
  (joined: Joined, config: PortfolioReportConfig) =>
  (options: BacktestConfig, from = 0) => {
    const { n } = joined.data
    const assets = joined.assets.map((asset) => ({ ...asset, ...rowsOf(asset, from, n) }))
    return backtestOf({ ...joined, assets, data: { ...joined.data, n: n - from } }, config, options).pipe(
      Effect.map((result) => shifted(result, from)),
      Effect.catchTag(...spoilsBacktest, noBacktest)
    )
  }

/** The same assets, each under the model `auto`. Null if they all are already. */
const underAuto = (joined: Joined, config: PortfolioReportConfig): Joined | null => {
  const fits = joined.assets.map(({ fit = config.fit ?? {} }) => fit)
  const isAuto = fits.map((fit) => methodFor(fit).choosesFromData)
  if (isAuto.every(Boolean)) return null
  const assets = joined.assets.map((asset, i) => ({ ...asset, fit: isAuto[i] ? fits[i] : rivalOf(fits[i]).fit }))
  return { ...joined, assets }
}

/** The rival forecasts only the last periods: 1,250 for 40 assets, and never fewer than about a year of days. */
const mostRivalForecasts = (assets: number): number => Math.max(250, Math.floor(50_000 / assets))

const backtestRival = Effect.fnUntraced(function* (
  byAuto: Joined,
  config: PortfolioReportConfig,
  own: PortfolioBacktest,
  plan: Plan
) {
  if (config.weights === "minimum-variance") {
    return { reason: "Under minimum variance each model holds a different portfolio, so the two cannot be compared." }
  }
  const from = Math.max(0, byAuto.data.n - plan.window - mostRivalForecasts(byAuto.assets.length))
  const result = yield* backtesterOf(byAuto, config)({ ...plan, level: own.level }, from)
  if ("reason" in result) return { reason: "The rival model could not be backtested on these returns." }
  const shared = { ...own, forecasts: own.forecasts.filter(({ index }) => index >= result.forecasts[0].index) }
  // Both forecast the same returns up to the last, and have been scored already.
  const [ownEvaluation, dieboldMariano] = yield* Effect.orDie(Effect.all([evaluate(shared), compare(shared, result)]))
  const addsRange =
    byAuto.assets.some(({ regressors }) => regressors?.range) && !own.model.regressors?.includes("range")
  return {
    name: "auto",
    ...Struct.pick(result, "evaluation", "refits", "refitEvery"),
    ownEvaluation,
    dieboldMariano,
    addsRange
  }
})

/** Holdings at the prices before the last return. Shares are valued at the last price, so they are scaled like values. */
const heldBefore = ({ assets, data }: Joined, config: PortfolioReportConfig): PortfolioReportConfig => {
  if (config.holdings === undefined || data.kind !== "prices") return config
  const ratios = new Map(assets.map(({ name, returns }) => [name, Math.exp(-returns[data.n - 1] / 100)]))
  const before = (amounts: Readonly<Record<string, number>> = {}) =>
    Record.map(amounts, (amount, name) => amount * (ratios.get(name) ?? 1))
  const { shares, values, cash } = config.holdings
  return { ...config, holdings: { shares: before(shares), values: before(values), cash } }
}

/** The backtests of one period and of the whole horizon, and the forecast that was made a period ago. */
const lookBack = Effect.fnUntraced(function* (joined: Joined, config: PortfolioReportConfig, targets: Targets) {
  const [{ n }, assets, [level]] = [joined.data, joined.assets.length, targets.levels]
  const run = backtesterOf(joined, config)
  const previous = yield* previousForecast(backtesterOf(joined, heldBefore(joined, config)), n, level)
  const plan = backtestPlan(n, config, Math.ceil((n * assets) / MOST_FITS / 10) * 10)
  if ("reason" in plan) return { previous, backtest: plan, rival: null, horizonBacktest: null }

  const backtest = yield* Effect.catchTag(backtestOf(joined, config, { ...plan, level }), "AllRefitsFailed", noBacktest)
  if ("reason" in backtest) return { previous, backtest, rival: null, horizonBacktest: null }

  const further = sparserPlan(plan, config)
  const byAuto = underAuto(joined, config)
  const rival: Rival | NoBacktest | null = byAuto && (yield* backtestRival(byAuto, config, backtest, further))
  const overHorizon = yield* horizonBacktest(run, { ...further, ...targets }, { n, assets })
  return { previous, backtest, rival, horizonBacktest: overHorizon }
})

const forecastByAuto = (joined: Joined, config: PortfolioReportConfig, level: number) => {
  const byAuto = underAuto(joined, config) ?? joined
  const fits = byAuto.assets.flatMap(({ fit }) => fit ?? [])
  return fitJoined(byAuto, config).pipe(
    Effect.flatMap((model) => forecast(model, nextPeriodOptions(config, level, fits))),
    Effect.orElseSucceed((): AutoForecast | null => null)
  )
}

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
  const { history, correlationHistory } = yield* bothHistories(model, ahead.portfolio.weights, against)
  const past = yield* lookBack(joined, config, { levels, horizon: ahead.steps.length, seed: config.seed })

  const { n, kind } = joined.data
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
    level,
    forecast: ahead,
    history,
    againstHistory: correlationHistory,
    /** The median of the volatilities in `history`. */
    usualVolatility: history.volatilities.slice().sort()[n >> 1],
    ...past,
    /** Only if `auto` clearly beat the assets' models in the backtest. */
    autoForecast: autoClearlyWins(past.rival) ? yield* forecastByAuto(joined, config, level) : null,
    warnings: [...shown, ...("reason" in past.backtest ? [] : shownWithBacktest(past.backtest).filter(isNew))]
  }
})

export type PortfolioAnalysis = Effect.Effect.Success<ReturnType<typeof analyzePortfolio>>
