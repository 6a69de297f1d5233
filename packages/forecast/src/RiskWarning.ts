import type { Warning, WarningTag } from "@effect-garch/pipeline/Warning"

/** The warnings that a forecast adds to those of its fit. */
export type ForecastWarningTag =
  /**
   * From `horizon` on, the forecast volatility stays over 1.5 times both today's and the sample's, or under two thirds
   * of both, and does not return in the long run. `value` is its last ratio to the sample's. Shorten the horizon. Or
   * refit, with a `maxPersistence` of 0.99 if the forecast rises, and on a longer period if it falls.
   */
  | "LongHorizon"
  /**
   * The next period's volatility is over 1.5 times the largest return seen, or under a tenth of the mean absolute
   * return, both recent and overall. `value` is that ratio. Check the last returns, or use the `auto` model.
   */
  | "ImplausibleVolatility"
  /**
   * From `horizon` on, the forecast volatility is over 1.1 times the top of its band, because rare shocks make up most
   * of the expected variance.
   */
  | "AboveBand"
  /**
   * The level is below 1/n for a sample or window of n returns, so the VaR lies beyond every residual and is
   * extrapolated. Use a longer sample or a higher level.
   */
  | "ExtrapolatedTail"
  /**
   * Fewer than 20 simulated paths reach the level, so the VaR and CVaR over several periods are noisy. Raise `paths`.
   */
  | "FewPaths"
  /** The dates have no usual frequency, so annualised figures may be wrong. Check `periodsPerYear`. */
  | "IrregularDates"
  /**
   * The size of the returns, or of a regressor, does not suit the units that were given or fitted. Check for percent in
   * place of decimals, or the reverse.
   */
  | "DoubtfulUnits"
  /** A same-day regressor is a step, and the forecast keeps it at its last `value`. Give other values with `coming`. */
  | "StepHeld"
  /**
   * A new `value` of a same-day regressor is far from the fitted values, so its effect is extrapolated. Check its
   * units.
   */
  | "RegressorOutOfRange"

/** The warnings that a backtest adds. */
export type BacktestWarningTag =
  /** Some windows could not be fitted. The result's `refits.failures` says why. */
  | "FailedRefits"
  /** Some of the fits carried a warning. The result's `refits.doubts` says which. */
  | "DoubtfulRefits"
  /** A loss exceeded 10 forecast volatilities. The tests can all pass in spite of it. */
  | "ExtremeLoss"
  /**
   * Fewer than five breaches are expected, or fewer than five times the horizon, so the tests have little power. Use
   * more data or a higher level.
   */
  | "FewDays"
  /**
   * The backtest takes a same-day regressor as known in advance, because the horizon is over 1 or the mean has a
   * measured regressor such as the market's return. Unless it really was known, the scores have look-ahead bias.
   */
  | "RegressorKnownAhead"
  /**
   * A same-day regressor is constant within a window, or follows there from the other regressors, so it has no effect
   * in that refit.
   */
  | "RegressorLeftOut"

/** The warnings of loading a model, or of giving it new returns. The reference of warnings lists them from here. */
export type UpdateWarningTag =
  /**
   * Periods are missing between the model's last return and the new data. Unless the market was closed, add the missing
   * prices first.
   */
  | "Gap"
  /**
   * Nothing shows where the new returns begin, so they were taken to follow the model's last return. Give dates, or
   * repeat the model's last few returns at their start.
   */
  | "AssumedToFollow"
  /**
   * The first new return equals the model's last, and was skipped as a repeat. Dates would settle whether it is one.
   */
  | "AssumedRepeat"
  /**
   * Where the new returns overlap the model's, they differ, so the recursion was restarted on them. They are another
   * series, or were revised.
   */
  | "DifferentSeries"
  /**
   * The returns end before the model's last, so the recursion was restarted on them. The parameters may rest on later
   * data, which is look-ahead.
   */
  | "EndsEarlier"
  /**
   * The recursion was restarted on only `count` returns, so its starting value still has a weight of `value`, over 1%,
   * in the variance. Give more returns.
   */
  | "ShortRestart"
  /**
   * The new returns come from a column with another name than the fitted one, and no overlap shows that they are the
   * same series. Check the file.
   */
  | "OtherColumn"
  /**
   * The new returns or bars have another frequency than the model's. Gather them into the model's periods, as
   * `barsFromTicks` does, or fit again.
   */
  | "OtherFrequency"
  /**
   * The model uses the OHLC range, but the new data have none. The squared return stands in for it, which makes
   * forecasts noisier. Give OHLC bars.
   */
  | "MissingRange"
  /**
   * A saved model's persistence and long-run variance do not follow from its parameters, and were computed afresh. If
   * the file was edited, fit again.
   */
  | "InconsistentModel"

/** A warning of a forecast or a backtest. Its tag must be listed, so that the report knows where to show it. */
export type RiskWarning = Warning & { readonly _tag: WarningTag | ForecastWarningTag | BacktestWarningTag }
