import type { Warning, WarningTag } from "@effect-garch/pipeline/Warning"

/** The warnings that a portfolio adds to those of its assets. */
export type PortfolioWarningTag =
  /**
   * Joining the assets lost over 10% of the dates, because some asset has no value on them. `count` is their number.
   * The message names the shortest asset.
   */
  | "DaysLost"
  /**
   * One asset ends before the others, so the portfolio stops at the last common date. Bring that asset up to date, or
   * leave it out.
   */
  | "EndsEarly"
  /**
   * Some times have a time zone and others have none, so a zone was assumed. Write all times in the same way. `addBar`
   * gives it for a bar that is an instant when the model's dates have no zone.
   */
  | "UnknownZone"
  /**
   * The weights sum to `value`, not 1, and were used as given. Or the holdings are worth little or nothing net, so
   * weights are shares of their gross value.
   */
  | "WeightsNotOne"
  /**
   * Minimum-variance weights over 10 or more assets favour the assets whose risk happens to be underestimated, so the
   * risk figures are too low. A backtest measures by how much.
   */
  | "OptimizedWeights"
  /**
   * There are many assets for the number of returns, so every correlation was shrunk towards the average by the share
   * `value`. That overstates the risk of a close hedge.
   */
  | "ManyAssets"
  /**
   * Several assets take the same list of events, because it has no column of symbols. Add one if the events belong to
   * single assets.
   */
  | "SharedEvents"
  /**
   * The portfolio's return is autocorrelated, as when markets close at different times. Risk over several periods
   * allows for this. In a forecast, `value` is the factor on the variance over the horizon.
   */
  | "LaggedCorrelation"

/** A warning of a portfolio. Its tag must be listed, so that the report knows where to show it. */
export type PortfolioWarning = Warning & { readonly _tag: WarningTag | PortfolioWarningTag }
