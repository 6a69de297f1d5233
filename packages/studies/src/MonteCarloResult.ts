import * as Schema from "effect/Schema"
import { Design } from "./Design.js"

/** A figure from a simulation, with a 95% interval for its Monte Carlo error. */
export const Measured = Schema.Struct({ value: Schema.Finite, interval: Schema.Tuple(Schema.Finite, Schema.Finite) })
export type Measured = typeof Measured.Type

/** The replications that one kind of error stopped, with the index and message of the first. */
export const Failure = Schema.Struct({
  error: Schema.String,
  count: Schema.Int,
  firstReplication: Schema.Int,
  message: Schema.String
})
export type Failure = typeof Failure.Type

const ParameterSummary = Schema.Struct({
  name: Schema.String,
  truth: Schema.Finite,
  bias: Measured,
  standardDeviation: Schema.Finite,
  /** The interquartile range over 1.349: the standard deviation of a normal law, and deaf to a few wild runs. */
  robustDeviation: Schema.Finite,
  rootMeanSquaredError: Schema.Finite,
  /** The share of fits whose interval held the truth, if the design asked. A fit with no interval counts as a miss. */
  coverage: Schema.NullOr(Schema.Struct({ ...Measured.fields, withoutInterval: Schema.Int }))
})

const EstimatorSummary = Schema.Struct({
  name: Schema.String,
  succeeded: Schema.Int,
  failures: Schema.Array(Failure),
  /** How often `auto` chose each likelihood, commonest first. Empty for other estimators. */
  chosen: Schema.Array(Schema.Struct({ likelihood: Schema.String, count: Schema.Int })),
  /** Empty if fewer than two replications succeeded. */
  parameters: Schema.Array(ParameterSummary)
})
export type EstimatorSummary = typeof EstimatorSummary.Type

const Ratio = Schema.NullOr(Measured)

const Comparison = Schema.Struct({
  numerator: Schema.String,
  denominator: Schema.String,
  /** The number of replications in which both succeeded. Only those are compared. */
  pairs: Schema.Int,
  /** Above 1, the denominator is the more precise. A ratio is null if the denominator's estimates do not vary. */
  ratios: Schema.Array(
    Schema.Struct({ name: Schema.String, variance: Ratio, meanSquaredError: Ratio, robustVariance: Ratio })
  )
})
export type Comparison = typeof Comparison.Type

/** What a Monte Carlo experiment found under each distribution of the shocks. */
export const MonteCarloResult = Schema.Struct({
  design: Design,
  laws: Schema.Array(
    Schema.Struct({
      innovation: Schema.String,
      estimators: Schema.Array(EstimatorSummary),
      comparisons: Schema.Array(Comparison)
    })
  )
}).annotations({ identifier: "MonteCarloResult" })
export type MonteCarloResult = typeof MonteCarloResult.Type
