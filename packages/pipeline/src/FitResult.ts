import * as QuasiLikelihood from "@effect-garch/distributions/QuasiLikelihood"
import { Convergence } from "@effect-garch/estimators/Qmle"
import { LastPrice } from "@effect-garch/garch-model/LastPrice"
import { Model } from "@effect-garch/garch-model/Model"
import { State } from "@effect-garch/garch-model/Recursion"
import { Stationarity } from "@effect-garch/garch-model/Stationarity"
import { Coming } from "@effect-garch/garch-model/sameDay"
import { Coefficient, ScaleForm, UsualForm } from "@effect-garch/inference/Coefficient"
import { Covariance } from "@effect-garch/inference/Covariance"
import { Efficiency } from "@effect-garch/inference/Efficiency"
import { EtaTest } from "@effect-garch/inference/EtaTest"
import { InformationCriteria } from "@effect-garch/inference/InformationCriteria"
import type { Named } from "@effect-garch/support/Named"
import { TradingDays } from "@effect-garch/time/TradingDays"
import * as Schema from "effect/Schema"
import { Float64Series } from "./Float64Series.js"
import { fitFields } from "./factors/registry.js"
import { FormatVersion } from "./formatVersion.js"
import { methodNames } from "./methods/registry.js"
import { Warning } from "./Warning.js"

/** What was fitted. The dates are null for bare returns, and `column` and `kind` unless they came from a file. */
const Data = Schema.Struct({
  n: Schema.Int,
  /** A header, or a zero-based position in a file that has none. */
  column: Schema.NullOr(Schema.Union(Schema.String, Schema.Int)),
  kind: Schema.NullOr(Schema.Literal("prices", "returns")),
  /** Set if the returns are first differences of levels, such as yields. */
  differenced: Schema.optional(Schema.Literal(true)),
  /** The regressors of the mean that the file held as prices. The fit took their percent log returns. */
  priceRegressors: Schema.optional(Schema.Array(Schema.String)),
  /** The days of the first and the last return. */
  firstDate: Schema.NullOr(Schema.String),
  lastDate: Schema.NullOr(Schema.String)
})

/** The typical values towards which a fit of the model `auto` was shrunk. */
const Prior = Schema.Struct({
  /** Those for intraday, daily, or weekly and longer returns. Returns without dates count as daily. */
  frequency: Schema.Literal("intraday", "daily", "longer"),
  /** The regressor that they lean on, if one did better than the returns alone. */
  regressor: Schema.NullOr(Schema.String)
})

/**
 * A fitted model: its estimates, standard errors, residuals and warnings. Its encoded form is the JSON of `garch fit
 * --json`, and holds all that a forecast needs.
 */
export const FitResult = Schema.Struct({
  /** The version of the saved format, from 1 to 3. */
  formatVersion: FormatVersion,
  /** What was fitted: the number of returns `n`, their `firstDate` and `lastDate`, and a file's `column` and `kind`. */
  data: Data,
  /** The estimator. That of the `auto` model is `penalized`. */
  method: Schema.Literal(...methodNames),
  /** The model that was asked for, with the defaults filled in. */
  model: Model,
  /**
   * The likelihood's `family`, `shape` and any `skew`. A mixture has `components`, and a custom likelihood a `name`.
   */
  likelihood: QuasiLikelihood.Spec,
  /** The coefficients `mu` and `omega`, the lists `alpha` and `beta`, and any others that the model has. */
  parameters: UsualForm,
  /**
   * The coefficients in the paper's scale form, with `sigma`, `a`, `g` and `b` for `omega`, `alpha`, `gamma` and
   * `beta`.
   */
  scaleForm: ScaleForm,
  /** The scale at which the likelihood was maximised. It is 1, with no standard error, for one-step methods. */
  eta: Coefficient,
  /** The likelihood's shape, if `unscaled` or `mle` estimated it. */
  shape: Schema.NullOr(Coefficient),
  /** The skewed t's λ, if `unscaled` or `mle` estimated it. */
  skew: Schema.optional(Coefficient),
  /** The log-likelihood at the estimate. */
  logLikelihood: Schema.Finite,
  /**
   * `aic`, `bic` and `hqic`, on the scale of −2·log-likelihood. For a mixture and for the `auto` model they are NaN, or
   * null in JSON.
   */
  informationCriteria: InformationCriteria,
  /**
   * The variance factors `A` and `gaussianA`, their difference `efficiencyGain`, the best aggregation `weight` and
   * `crossMoment`, all from the first step's residuals. A Gaussian fit needs `gaussianA / A` times the data for the
   * same precision in a and b.
   */
  efficiency: Efficiency,
  /** The weight that `aggregated` gave to the two-step estimate. */
  aggregationWeight: Schema.NullOr(Schema.Finite),
  /**
   * The test of η = 1, with its `standardError` and `varianceBias`, which is η² − 1. `likelihoodChosen` is true if the
   * data chose the likelihood.
   */
  etaTest: Schema.NullOr(EtaTest),
  /** The prior that the `auto` model chose. */
  prior: Schema.optional(Prior),
  /** The `persistence`, `halfLife`, `longRunVariance` and `negativeShare`. */
  stationarity: Stationarity,
  /** The Gaussian fit with which every method begins, or the first step that `firstStep` asked for. */
  firstStep: Schema.Struct({
    likelihood: QuasiLikelihood.Spec,
    parameters: UsualForm,
    logLikelihood: Schema.Finite,
    convergence: Convergence
  }),
  /** The level of the intervals. */
  confidence: Schema.Finite,
  /** Present if the intervals of the variance's coefficients are from the profile likelihood, and not Wald's. */
  interval: Schema.optional(Schema.Literal("profile")),
  /**
   * The covariance of `parameters`, and of `shape` and `skew` if they were estimated: its `kind`, `names` and `matrix`.
   */
  covariance: Schema.Struct({ kind: Schema.Literal("sandwich", "theory", "hessian", "opg"), ...Covariance.fields }),
  /** The optimiser's `iterations`, `evaluations`, `starts`, `remainingGain`, `runnerUpGap` and binding `boundary`. */
  convergence: Convergence,
  /** The reasons to doubt the data or the fit, with those of the file first. */
  warnings: Schema.Array(Warning),
  /** The squared residual and variance assumed before the sample. */
  presample: Schema.Finite,
  /** The recursion's state after the last return. */
  state: State,
  /** For each regressor in the variance, its ratio to the variance on each day. Forecasts draw these with the residuals. */
  regressors: Schema.optional(Schema.Array(Schema.Struct({ name: Schema.String, ratios: Float64Series }))),
  /** Each same-day regressor's value for each return. */
  sameDayRegressors: Schema.optional(Schema.Record({ key: Schema.String, value: Float64Series })),
  /** The same-day regressors' values after the last return, as far as they were given. */
  coming: Schema.optional(Coming),
  /** exp(θ′x/2) under `varianceFactor`, which `volatilities` include. `stationarity` is that of periods with x = 0. */
  regressorFactors: Schema.optional(Float64Series),
  /** The first P returns under an ARMA mean. Their residuals are 0, so in files without `returns` nothing else tells them. */
  firstReturns: Schema.optional(Schema.Array(Schema.Finite)),
  /** With factors, whose product is f, `parameters`, `stationarity`, `presample` and `state` are those of r/f. */
  ...fitFields,
  /** The conditional volatility σₜ of each return. */
  volatilities: Float64Series,
  /** The standardised residuals eₜ/σₜ, where eₜ is the return less its conditional mean. */
  residuals: Float64Series,
  /** The returns that were fitted. Files of 0.2.0 and earlier lack them. */
  returns: Schema.optional(Float64Series),
  /** The prices that the returns end with, if they came from prices or levels. `addBar` goes on from them. */
  lastPrice: Schema.optional(LastPrice),
  /** The days on which daily or intraday returns came, and any holidays that were given. Expected dates follow from them. */
  calendar: Schema.optional(TradingDays),
  /** The number of returns a year, if their dates tell it. Forecasts annualise by it. */
  periodsPerYear: Schema.optional(Schema.Finite.pipe(Schema.positive()))
}).annotations({ identifier: "FitResult" })
export type FitResult = Named<typeof FitResult.Type>

/** The keys that hold a value for each return, which a summary of a fit leaves out. */
export const seriesKeys = [
  "returns",
  "volatilities",
  "residuals",
  "calendar",
  "regressors",
  "sameDayRegressors",
  "regressorFactors"
] as const
