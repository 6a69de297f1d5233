/**
 * The warnings that `addBar` and `forecastStream` add to those of `resume`. The reference of warnings lists them from
 * here.
 */
export type LiveWarningTag =
  /**
   * The model follows adjusted closes that differ from the traded ones, but the bar has only `close`. Give
   * `adjustedClose`.
   */
  | "AdjustedClose"
  /**
   * The bar's `previousClose` differs from the close that the model remembers. This is expected after a split or a
   * dividend.
   */
  | "PreviousClose"
  /**
   * The bar's open, high and low are unusable or contradict its close, and were replaced as in a file. Add the bar
   * again with valid OHLC prices.
   */
  | "InvalidRange"
  /** A stream's refit failed, so the last parameters stand until the next refit. The message gives the fit's error. */
  | "RefitFailed"
  /** A stream's refit lacked some returns before the model's last bar. Give the series up to that bar as `history`. */
  | "IncompleteHistory"
