import type * as Forecast from "@effect-garch/forecast"
import type * as GarchModel from "@effect-garch/garch-model"
import type * as Live from "@effect-garch/live"
import type * as MarketData from "@effect-garch/market-data"
import type * as Pipeline from "@effect-garch/pipeline"
import type * as Portfolio from "@effect-garch/portfolio"
import type * as Reporting from "@effect-garch/report"
import type * as Effect from "effect/Effect"

/** The errors for a model that is not valid, or comes from a newer release. */
export type ModelError = Forecast.ModelFileError | Forecast.NewerFormat

type ErrorOf<Operation extends (...args: never) => Effect.Effect<unknown, unknown>> = Effect.Effect.Error<
  ReturnType<Operation>
>

/** The tagged errors with which each operation can reject, since the type of a Promise cannot say. */
export interface Rejections {
  readonly parseSeries: ErrorOf<typeof MarketData.parseSeries>
  readonly fromPrices: ErrorOf<typeof Live.fromPrices>
  readonly parseEvents: ErrorOf<typeof MarketData.parseEvents>
  readonly fit: ErrorOf<typeof Pipeline.fit>
  readonly selectOrder: ErrorOf<typeof Pipeline.selectOrder>
  readonly bootstrap: ErrorOf<typeof Pipeline.bootstrap>
  readonly nyblomTest: ErrorOf<typeof Pipeline.nyblomTest>
  readonly newsImpact: ModelError
  readonly simulate: ErrorOf<typeof GarchModel.simulate>
  readonly forecast: ErrorOf<typeof Forecast.forecast> | ModelError
  readonly forecastPaths: ErrorOf<typeof Forecast.forecastPaths> | ModelError
  readonly resume: ErrorOf<typeof Forecast.resume> | ModelError
  readonly addBar: Live.AddBarError | ModelError
  readonly forecastStream: Live.ForecastStreamError | ModelError
  readonly barsFromTicks: Live.InvalidBar | Forecast.InvalidRiskOption
  readonly backtest: ErrorOf<typeof Forecast.backtest>
  readonly evaluate: ErrorOf<typeof Forecast.evaluate>
  readonly compare: ErrorOf<typeof Forecast.compare>
  readonly confidenceSet: ErrorOf<typeof Forecast.confidenceSet>
  readonly report: ErrorOf<typeof Reporting.report>
  readonly parseAssets: ErrorOf<typeof MarketData.parseAssets>
  readonly fitPortfolio: ErrorOf<typeof Portfolio.fit>
  readonly forecastPortfolio: ErrorOf<typeof Portfolio.forecast> | ModelError
  readonly forecastPortfolioPaths: ErrorOf<typeof Portfolio.forecastPaths> | ModelError
  readonly correlationHistory: ErrorOf<typeof Portfolio.correlationHistory> | ModelError
  readonly resumePortfolio: ErrorOf<typeof Portfolio.resume> | ModelError
  readonly backtestPortfolio: ErrorOf<typeof Portfolio.backtest>
  readonly reportPortfolio: ErrorOf<typeof Reporting.reportPortfolio>
}
