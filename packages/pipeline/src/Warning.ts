import type { Named } from "@effect-garch/support/Named"
import * as Schema from "effect/Schema"

/** The warnings that a fit or its bootstrap can carry. docs/errors.md says what each means. */
export type WarningTag =
  | "ShortSample"
  | "Autocorrelated"
  | "CancellingRoots"
  | "UnitRoot"
  | "SpecificVolatility"
  | "UnstablePremium"
  | "MeanIgnored"
  | "LargeMean"
  | "LargePresample"
  | "ManyZeros"
  | "DummyRegressor"
  | "RareEvent"
  | "ShiftBound"
  | "FactorBound"
  | "TimeOfDay"
  | "TimeOfDaySkipped"
  | "DayOfWeekSkipped"
  | "TradedOnHoliday"
  | "Event"
  | "NoEvents"
  | "EventsOffDate"
  | "EventsEnd"
  | "EventMoved"
  | "IndexGaps"
  | "StaleIndex"
  | "LateIndex"
  | "UnusedInput"
  | "RangeNotUsed"
  | "LikelihoodReplaced"
  | "NoClustering"
  | "BoundaryEstimate"
  | "PersistenceCapped"
  | "StabilityBound"
  | "BeyondBound"
  | "FixedValuesMisfit"
  | "NearIntegrated"
  | "DoubtfulLongRun"
  | "NotStrictlyStationary"
  | "VarianceBreak"
  | "SeveralMaxima"
  | "LowPower"
  | "Outlier"
  | "HeavyTails"
  | "StepsDisagree"
  | "WeightAdjusted"
  | "UnscaledBias"
  | "BiasedMean"
  | "StandardErrorsUnavailable"
  | "BootstrapDisagrees"
  | "BootstrapOffCenter"
  | "BootstrapIncomplete"

/**
 * A reason to doubt a result, with the facts that its message states. The tag is any string, because readers of files
 * and later releases add their own.
 */
export const Warning = Schema.Struct({
  _tag: Schema.String,
  message: Schema.String,
  /** The zero-based position of the return that it is about. */
  index: Schema.optional(Schema.Int),
  /** The date of that return. */
  date: Schema.optional(Schema.String),
  /** The positions, if it is about several returns. */
  indices: Schema.optional(Schema.Array(Schema.Int)),
  /** The figure that raised it. docs/errors.md says which that is for each tag. */
  value: Schema.optional(Schema.Number),
  /** How many returns, refits or paths it counts. */
  count: Schema.optional(Schema.Int),
  /** The parameters that it is about, named as in the covariance. */
  parameters: Schema.optional(Schema.Array(Schema.String)),
  /** The horizon from which it holds. */
  horizon: Schema.optional(Schema.Int)
})
export type Warning = Named<typeof Warning.Type>
