import type { Warning, WarningTag } from "@effect-garch/pipeline/Warning"

/** The warnings that a portfolio adds to those of its assets. */
export type PortfolioWarningTag =
  | "DaysLost"
  | "EndsEarly"
  | "UnknownZone"
  | "WeightsNotOne"
  | "OptimizedWeights"
  | "ManyAssets"
  | "SharedEvents"
  | "LaggedCorrelation"

/** A warning of a portfolio. Its tag must be listed, so that the report knows where to show it. */
export type PortfolioWarning = Warning & { readonly _tag: WarningTag | PortfolioWarningTag }
