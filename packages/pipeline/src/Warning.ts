import * as Schema from "effect/Schema"

/** The warnings that a fit can carry. docs/errors.md says what each means. */
export type WarningTag =
  | "ShortSample"
  | "Autocorrelated"
  | "MeanIgnored"
  | "LargeMean"
  | "LargePresample"
  | "ManyZeros"
  | "LikelihoodReplaced"
  | "NoClustering"
  | "BoundaryEstimate"
  | "PersistenceCapped"
  | "NearIntegrated"
  | "DoubtfulLongRun"
  | "NotStrictlyStationary"
  | "VarianceBreak"
  | "SeveralMaxima"
  | "Outlier"
  | "HeavyTails"
  | "StepsDisagree"
  | "WeightAdjusted"
  | "UnscaledBias"
  | "StandardErrorsUnavailable"

/** A reason to doubt a result. The tag is any string, because readers of files and later releases add their own. */
export const Warning = Schema.Struct({ _tag: Schema.String, message: Schema.String })
export type Warning = typeof Warning.Type
