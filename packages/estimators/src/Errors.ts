/** How an estimation step can fail. */
import { mention } from "@effect-garch/support/mention"
import * as Schema from "effect/Schema"

export { NonFiniteReturn } from "@effect-garch/garch-model/Observations"

/** The sample has `found` returns, but the model needs `needed`. Use a longer sample or lower orders. */
export class TooFewObservations extends Schema.TaggedError<TooFewObservations>()("TooFewObservations", {
  found: Schema.Int,
  needed: Schema.Int
}) {
  override get message(): string {
    return `Too few returns: found ${this.found}, but this model needs at least ${this.needed}. Use a longer sample.`
  }
}

/** Every return is the same, up to rounding, so there is no volatility to model. Check the column. */
export class ConstantSeries extends Schema.TaggedError<ConstantSeries>()("ConstantSeries", { value: Schema.Finite }) {
  override get message(): string {
    const value = Number(this.value.toPrecision(6))
    return `The series is constant: every return is ${value}, so there is no volatility to model. Check the data.`
  }
}

/**
 * The values look like prices: all are positive, and their autocorrelation is above 0.8. Pass returns, or convert the
 * prices with `fromPrices`.
 */
export class LooksLikePrices extends Schema.TaggedError<LooksLikePrices>()("LooksLikePrices", {
  autocorrelation: Schema.Finite
}) {
  override get message(): string {
    return (
      "The values look like prices, not returns: all are positive, and each follows the last closely " +
      `(autocorrelation ${this.autocorrelation.toFixed(3)}). Pass 100·Δlog of them, or use ${mention("input", "prices")} on a file.`
    )
  }
}

/**
 * The largest return is outside the range from 1e-30 to 1e30, so ω and its variance cannot be represented. Rescale the
 * returns.
 */
export class ExtremeScale extends Schema.TaggedError<ExtremeScale>()("ExtremeScale", { largest: Schema.Finite }) {
  override get message(): string {
    return `The largest return is ${this.largest.toExponential(2)} in size. Rescale them to between 1e-30 and 1e30.`
  }
}

/**
 * A likelihood's shape is out of range, or a custom likelihood throws or has wrong derivatives. `reason` says what to
 * correct.
 */
export class InvalidLikelihood extends Schema.TaggedError<InvalidLikelihood>()("InvalidLikelihood", {
  likelihood: Schema.String,
  reason: Schema.String
}) {
  override get message(): string {
    return `Cannot use the likelihood ${this.likelihood}: ${this.reason}.`
  }
}

/** No scale η solves the score equation on these residuals. Choose a likelihood with lighter tails. */
export class ScaleNotIdentified extends Schema.TaggedError<ScaleNotIdentified>()("ScaleNotIdentified", {
  likelihood: Schema.String
}) {
  override get message(): string {
    return (
      `The scale η has no estimate under the likelihood ${this.likelihood}: the residuals are too concentrated at ` +
      "zero for it, or its h(x) never falls below -1. Choose a likelihood with lighter tails."
    )
  }
}

/**
 * So many returns are exactly zero, as from stale prices, that the estimate collapses. Use the default likelihood or
 * the `auto` model, or a period in which the price moves.
 */
export class TooManyZeros extends Schema.TaggedError<TooManyZeros>()("TooManyZeros", {
  likelihood: Schema.String,
  zeros: Schema.Int,
  n: Schema.Int,
  /** Set if the model chose the likelihood itself, so that no other can be asked for. */
  chosen: Schema.optional(Schema.Literal(true))
}) {
  override get message(): string {
    const share = ((100 * this.zeros) / this.n).toPrecision(2)
    const remedy = this.likelihood === "gaussian" || this.chosen ? "Use" : "Leave the likelihood to auto, or use"
    return (
      `${this.zeros} of ${this.n} returns (${Number(share)}%) are exactly zero (or one repeated value), and the fit under ` +
      `the likelihood ${this.likelihood} collapses on those zeros. ${remedy} a period or frequency at which the price moves.`
    )
  }
}

/** The optimiser reached no maximum from any start. Check the data for errors, or lower the orders. */
export class DidNotConverge extends Schema.TaggedError<DidNotConverge>()("DidNotConverge", {
  likelihood: Schema.String,
  iterations: Schema.Int
}) {
  override get message(): string {
    return (
      `No maximum of the likelihood ${this.likelihood} was reached in ${this.iterations} iterations. ` +
      "Check the data for errors and long constant stretches, or try lower orders."
    )
  }
}
