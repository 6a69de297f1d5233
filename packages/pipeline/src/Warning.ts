import type { Named } from "@effect-garch/support/Named"
import * as Schema from "effect/Schema"

/** The warnings that a fit or its bootstrap can carry. */
export type WarningTag =
  /**
   * There are fewer than 250 returns, so estimates and standard errors are unreliable. Profile intervals hold better
   * than Wald intervals.
   */
  | "ShortSample"
  /**
   * The residuals' lag-1 autocorrelation is beyond ±0.12 and 4 standard errors, or under a constant mean the returns'
   * is beyond ±0.5. Risk over several periods is then wrong. Use an ARMA mean, unless the values are levels.
   */
  | "Autocorrelated"
  /**
   * An AR root and an MA root nearly cancel, and add less than about 20 to the log-likelihood, so their coefficients
   * are barely identified. `value` is the distance between the roots. Lower both orders.
   */
  | "CancellingRoots"
  /**
   * An inverse AR root is within 30/n of the unit circle, or an inverse MA root within 3/√n, with both limits kept
   * between 0.002 and 0.2. `value` is the root's size. The values may be levels (AR), or differenced once too often
   * (MA).
   */
  | "UnitRoot"
  /**
   * Regressors of the mean, other than dummies and trends, explain over 1% of the variance. `value` is their share. The
   * VaR is too low unless these regressors are known in advance.
   */
  | "SpecificVolatility"
  /**
   * The GARCH-in-mean premium does not agree with the second step's variance, and the result is the Gaussian fit. Or
   * doubling the volatility would move the mean by `value` volatilities, more than 2, and μ and the premium are
   * unreliable.
   */
  | "UnstablePremium"
  /**
   * The mean is fixed at zero, but is clearly over 0.3 standard deviations, so the variance is overstated. Use a
   * constant mean.
   */
  | "MeanIgnored"
  /** The mean is over 5 standard deviations from 0. Check whether the values are gross returns. */
  | "LargeMean"
  /** The given `presample` is over 30 times the variance. Check its units. Over 1,000 times is an error. */
  | "LargePresample"
  /**
   * At least 15% of the returns are zero, or 15 in a row, or a likelihood collapsed on the zeros. The prices may be
   * stale.
   */
  | "ManyZeros"
  /**
   * A variance regressor takes only two values. It is lagged, held positive and, in EGARCH, logged, so ξ is not the
   * dummy's effect. Use `varianceFactor` instead.
   */
  | "DummyRegressor"
  /**
   * A variance factor or shift rests on fewer than 10 periods. `count` is their number. Rely on its interval rather
   * than its estimate.
   */
  | "RareEvent"
  /**
   * A variance shift is held at the bound where ω + θ′x is 0, so its effect may be understated. Use `varianceFactor`
   * instead.
   */
  | "ShiftBound"
  /** A variance factor is held at its limit, so its effect may be understated. */
  | "FactorBound"
  /**
   * Volatility depends on the time of day: some hour's moves are over 1.25 times the average, with a p-value under
   * 10⁻⁵. `value` is that ratio. A backtest's pooled tests cannot see this. Set `seasonal` to `time-of-day`.
   */
  | "TimeOfDay"
  /** The sample has fewer than five days, so no time-of-day factor was used. */
  | "TimeOfDaySkipped"
  /**
   * No day-of-week factor was used. Either prices hardly move on some weekday, as when weekends repeat Friday's value,
   * or the model was restarted on returns without dates. Remove those rows, or give the dates.
   */
  | "DayOfWeekSkipped"
  /**
   * The series has a return on `count` of the days in `holidays`. Check that the list is for this market, and holds no
   * half days.
   */
  | "TradedOnHoliday"
  /**
   * The `auto` model was given no events, but the largest moves lie whole quarters apart, as earnings announcements do.
   * Give their dates as `events`.
   */
  | "Event"
  /**
   * No event falls in the sample, so the size of an event's move could not be estimated. Add past dates to the list.
   */
  | "NoEvents"
  /**
   * The moves at the events are not clearly larger than on other days, or come a day or two away from them. Check the
   * dates and their timing.
   */
  | "EventsOffDate"
  /**
   * The list of events ends so early that another may be due within the horizon, or within a backtest. Extend the list.
   */
  | "EventsEnd"
  /** A later list of events replaced a saved date within the horizon, so that date does not raise the forecast. */
  | "EventMoved"
  /**
   * Over 2% of the returns have no recent close of the implied-volatility index. Check that the index covers the
   * sample.
   */
  | "IndexGaps"
  /**
   * The implied-volatility index has no close for the day of the last return, or mostly repeats its value. Update the
   * index.
   */
  | "StaleIndex"
  /** The implied-volatility index seems to close after the asset, so it is lagged by a day. */
  | "LateIndex"
  /**
   * An input, such as a regressor, a list of holidays or the value of the holdings, was given but not used. The message
   * says how to use it.
   */
  | "UnusedInput"
  /** The `auto` model had too few valid OHLC bars to use their range, and was fitted to the closes alone. */
  | "RangeNotUsed"
  /** The best candidate likelihood collapsed on zero returns, so one with lighter tails was used. */
  | "LikelihoodReplaced"
  /**
   * The series shows no volatility clustering: α is 0, or a constant variance fits about as well. The estimate of β
   * means little.
   */
  | "NoClustering"
  /** A parameter lies on a constraint, so it has no standard error. α = 0 is usual for GJR on stock indices. */
  | "BoundaryEstimate"
  /** The cap `maxPersistence` binds, so α and β have no standard errors. */
  | "PersistenceCapped"
  /**
   * EGARCH's α is held at its lowest stable value, so α and γ have no standard errors. `unrestricted` lifts the bound.
   */
  | "StabilityBound"
  /** EGARCH has α under |γ|/2 or β under 0, through `unrestricted` or `fix`. Its forecasts can be far off. */
  | "BeyondBound"
  /**
   * Some coefficients of the variance are fixed, and the residuals' mean square, `value`, is outside 2/3 to 1.5. Check
   * the units of the fixed values.
   */
  | "FixedValuesMisfit"
  /**
   * The persistence, `value`, is 0.999 or more, and was not set by `igarch` or `fix`. Forecasts at long horizons are
   * unreliable. From a persistence of 1 there is no long-run variance.
   */
  | "NearIntegrated"
  /**
   * The long-run volatility is over twice the sample's, under half of it, or infinite. Forecasts at long horizons are
   * unreliable.
   */
  | "DoubtfulLongRun"
  /** The Lyapunov exponent on the residuals is not negative, so the fitted process is explosive. */
  | "NotStrictlyStationary"
  /**
   * A constant variance with one shift fits as well as GARCH. `value` is the factor of the shift. Fit the two periods
   * separately.
   */
  | "VarianceBreak"
  /**
   * Another local maximum lies within 2 of the log-likelihood, so the intervals are too narrow. In a portfolio it may
   * concern the correlations' a and b.
   */
  | "SeveralMaxima"
  /**
   * APARCH's δ is under 0.5, in the estimate or in the first step, and the mean is estimated. The search may have
   * missed the highest maximum, and μ's standard error does not hold. Fix `power` at 1 or 2.
   */
  | "LowPower"
  /**
   * A standardised residual, `value`, is beyond ±10, or holds a quarter of the sum of squares. Check that observation.
   */
  | "Outlier"
  /**
   * The tail index, `value`, is under 4 and the kurtosis is over 5, so the standard errors of `parameters` may be
   * invalid. Summaries and reports mark them with `*`, and give no p-value from them.
   */
  | "HeavyTails"
  /** The final residuals' mean square is outside 0.8 to 1.25, so the level of volatility is doubtful. */
  | "StepsDisagree"
  /**
   * The best aggregation weight is undefined or breaks a constraint, so one of the two estimates was returned in place
   * of their average.
   */
  | "WeightAdjusted"
  /**
   * The method is `unscaled` or `mle`, which is biased unless the likelihood is right. `value` is the estimated bias of
   * the variances, η² − 1. The method `two-step` removes it.
   */
  | "UnscaledBias"
  /**
   * The method is `unscaled` or `mle`, and the residuals' mean is over 2 standard errors from 0. Skewness has biased μ
   * and its interval. Use `two-step`.
   */
  | "BiasedMean"
  /**
   * Some standard errors are absent, because an estimation step ended on a flat ridge, or on a boundary that the final
   * estimate is not on.
   */
  | "StandardErrorsUnavailable"
  /** The bootstrap's standard error of μ is over twice the sandwich's, or under half of it. `value` is their ratio. */
  | "BootstrapDisagrees"
  /** A bootstrap interval does not contain its estimate, as happens near a boundary. */
  | "BootstrapOffCenter"
  /** Over a tenth of the bootstrap's replications failed. `value` is that share. */
  | "BootstrapIncomplete"

/**
 * A reason to doubt a result, with the facts that its message states. The tag is any string, because readers of files
 * and later releases add their own.
 */
export const Warning = Schema.Struct({
  /** The kind of warning. */
  _tag: Schema.String,
  /** What was found and what to do about it, in words. */
  message: Schema.String,
  /** The zero-based position of the return that the warning is about. Messages count from 1. */
  index: Schema.optional(Schema.Int),
  /** The date of that return. */
  date: Schema.optional(Schema.String),
  /** The positions, if the warning is about several returns. */
  indices: Schema.optional(Schema.Array(Schema.Int)),
  /** The figure that raised the warning. The description of each tag says which figure that is. */
  value: Schema.optional(Schema.Number),
  /** How many returns, refits or paths the warning counts. */
  count: Schema.optional(Schema.Int),
  /** The parameters that the warning is about, named as in the covariance. */
  parameters: Schema.optional(Schema.Array(Schema.String)),
  /** The horizon from which the warning holds. */
  horizon: Schema.optional(Schema.Int)
})
export type Warning = Named<typeof Warning.Type>
