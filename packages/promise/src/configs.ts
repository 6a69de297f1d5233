/**
 * Each configuration as a type, and as a Standard Schema (https://standardschema.dev) for a router or a form. A schema
 * checks each option. Whether the options suit each other and the data is checked by the operation.
 */
import * as Forecast from "@effect-garch/forecast"
import * as Live from "@effect-garch/live"
import * as MarketData from "@effect-garch/market-data"
import * as Pipeline from "@effect-garch/pipeline"
import * as Portfolio from "@effect-garch/portfolio"
import * as Reporting from "@effect-garch/report"
import * as Either from "effect/Either"
import * as ParseResult from "effect/ParseResult"
import * as Schema from "effect/Schema"

type StandardSchema<A> = Pick<ReturnType<typeof Schema.standardSchemaV1<A, A>>, "~standard">

const standard = <A, I>(schema: Schema.Schema<A, I>): StandardSchema<A> => ({
  "~standard": {
    version: 1,
    vendor: "effect-garch",
    validate: (input) =>
      Either.match(ParseResult.validateEither(schema, { errors: "all", onExcessProperty: "error" })(input), {
        onRight: (value) => ({ value }),
        onLeft: (issue) => ({
          issues: ParseResult.ArrayFormatter.formatIssueSync(issue)
            // An option may be left out, so a wrong value is reported a second time, for not being undefined.
            .filter(({ message }) => !message.startsWith("Expected undefined,"))
            .map(({ path, message }) => ({ path, message }))
        })
      })
  }
})

/** The options of `parseSeries`, as a type and a Standard Schema. */
export type ReadOptions = MarketData.ReadOptions
export const ReadOptions: StandardSchema<ReadOptions> = standard(MarketData.ReadOptions)

/** The options of `fit`, as a type and a Standard Schema. */
export type FitConfig = Pipeline.FitConfig
export const FitConfig: StandardSchema<FitConfig> = standard(Pipeline.FitConfig)

/** The options of `forecast`, as a type and a Standard Schema. */
export type ForecastConfig = Forecast.ForecastConfig
export const ForecastConfig: StandardSchema<ForecastConfig> = standard(Forecast.ForecastConfig)

/** The options of `forecastPaths`, as a type and a Standard Schema. */
export type PathsConfig = Forecast.PathsConfig
export const PathsConfig: StandardSchema<PathsConfig> = standard(Forecast.PathsConfig)

/** The options of `backtest`, as a type and a Standard Schema. */
export type BacktestConfig = Forecast.BacktestConfig
export const BacktestConfig: StandardSchema<BacktestConfig> = standard(Forecast.BacktestConfig)

/** The options of `report`, as a type and a Standard Schema. */
export type ReportConfig = Reporting.ReportConfig
export const ReportConfig: StandardSchema<ReportConfig> = standard(Reporting.ReportConfig)

/** The options of `forecastStream`, as a type and a Standard Schema. */
export type StreamConfig = Live.StreamConfig
export const StreamConfig: StandardSchema<StreamConfig> = standard(Live.StreamConfig)

/** The options of `fitPortfolio`, as a type and a Standard Schema. */
export type PortfolioConfig = Portfolio.PortfolioConfig
export const PortfolioConfig: StandardSchema<PortfolioConfig> = standard(Portfolio.PortfolioConfig)

/** The options of `forecastPortfolio`, as a type and a Standard Schema. */
export type PortfolioForecastConfig = Portfolio.PortfolioForecastConfig
export const PortfolioForecastConfig: StandardSchema<PortfolioForecastConfig> = standard(
  Schema.extend(Forecast.ForecastConfig, Schema.Struct({ weights: Schema.optional(Portfolio.Weights) }))
)

/** The options of `backtestPortfolio`, as a type and a Standard Schema. */
export type PortfolioBacktestConfig = Portfolio.PortfolioBacktestConfig
export const PortfolioBacktestConfig: StandardSchema<PortfolioBacktestConfig> = standard(
  Portfolio.PortfolioBacktestConfig
)

/** The options of `reportPortfolio`, as a type and a Standard Schema. */
export type PortfolioReportConfig = Reporting.PortfolioReportConfig
export const PortfolioReportConfig: StandardSchema<PortfolioReportConfig> = standard(Reporting.PortfolioReportConfig)
