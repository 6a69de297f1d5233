import type { Warning, WarningTag } from "@effect-garch/pipeline/Warning"

/** The warnings that a forecast adds to those of its fit. */
export type ForecastWarningTag =
  | "LongHorizon"
  | "ImplausibleVolatility"
  | "AboveBand"
  | "ExtrapolatedTail"
  | "FewPaths"
  | "IrregularDates"
  | "DoubtfulUnits"
  | "StepHeld"
  | "RegressorOutOfRange"

/** The warnings that a backtest adds. */
export type BacktestWarningTag =
  "FailedRefits" | "DoubtfulRefits" | "ExtremeLoss" | "FewDays" | "RegressorKnownAhead" | "RegressorLeftOut"

/** A warning of a forecast or a backtest. Its tag must be listed, so that the report knows where to show it. */
export type RiskWarning = Warning & { readonly _tag: WarningTag | ForecastWarningTag | BacktestWarningTag }
