import * as Schema from "effect/Schema"

/**
 * An option of a forecast or a backtest is unknown, out of range, or does not apply. Correct the `option` as `reason`
 * says.
 */
export class InvalidRiskOption extends Schema.TaggedError<InvalidRiskOption>()("InvalidRiskOption", {
  option: Schema.String,
  reason: Schema.String
}) {
  override get message(): string {
    return `The option "${this.option}" ${this.reason}.`
  }
}

/**
 * `evaluate`, `compare` or `confidenceSet` cannot score the forecasts that it was given. `reason` says what to correct.
 */
export class InvalidForecasts extends Schema.TaggedError<InvalidForecasts>()("InvalidForecasts", {
  reason: Schema.String
}) {
  override get message(): string {
    return `Cannot score these forecasts: ${this.reason}.`
  }
}

/**
 * The variance grew past the largest number. If that happened on new returns, check them and their units. If it
 * happened in a forecast, the model is explosive, so use a shorter horizon.
 */
export class VarianceOverflow extends Schema.TaggedError<VarianceOverflow>()("VarianceOverflow", {
  during: Schema.Literal("filter", "forecast")
}) {
  override get message(): string {
    return this.during === "filter"
      ? "The variance overflowed on the new returns. Check them for errors and for their units."
      : "The variance overflows before the horizon, because the model is explosive. Use a shorter horizon."
  }
}

/**
 * New returns lack a regressor that the model needs, or its values are unusable. Give one valid value for each return.
 */
export class InvalidRegressor extends Schema.TaggedError<InvalidRegressor>()("InvalidRegressor", {
  regressor: Schema.String,
  reason: Schema.String
}) {
  override get message(): string {
    return `The model needs the regressor ${JSON.stringify(this.regressor)}, which ${this.reason}.`
  }
}

/**
 * New returns are in other units than the model's, such as decimals in place of percent. Rescale them, or fit again.
 */
export class UnitsMismatch extends Schema.TaggedError<UnitsMismatch>()("UnitsMismatch", {
  /** The typical size of the new returns over that of the fitted ones. */
  ratio: Schema.Finite
}) {
  override get message(): string {
    const factor = Number(Math.max(this.ratio, 1 / this.ratio).toPrecision(2))
    return (
      `The new returns are about ${factor} times ${this.ratio > 1 ? "larger" : "smaller"} than those the model was ` +
      "fitted to, so their units differ. Prices give returns in percent: rescale the new returns, or fit again."
    )
  }
}

/**
 * New returns do not continue the model's sample, and are too few to restart the recursion on. Give returns that
 * continue the sample, or at least `needed` returns.
 */
export class CannotResume extends Schema.TaggedError<CannotResume>()("CannotResume", {
  reason: Schema.String,
  needed: Schema.Int
}) {
  override get message(): string {
    return `${this.reason} Give returns that continue the model's, or at least ${this.needed} to start afresh on.`
  }
}

/** A saved model cannot be read or written, or is not a valid model. Check the path, or fit again. */
export class ModelFileError extends Schema.TaggedError<ModelFileError>()("ModelFileError", {
  path: Schema.String,
  action: Schema.Literal("load", "save"),
  reason: Schema.String
}) {
  override get message(): string {
    return `Cannot ${this.action} the model ${this.path}: ${this.reason}.`
  }
}

/** A saved model comes from a later release. Upgrade effect-garch, or fit again. */
export class NewerFormat extends Schema.TaggedError<NewerFormat>()("NewerFormat", {
  path: Schema.String,
  found: Schema.Number,
  supported: Schema.Int
}) {
  override get message(): string {
    return `${this.path} has formatVersion ${this.found}, but this release reads up to ${this.supported}. Upgrade effect-garch, or fit again.`
  }
}

/** A backtest's window leaves no period to forecast. Use a shorter window or more data. */
export class WindowTooLong extends Schema.TaggedError<WindowTooLong>()("WindowTooLong", {
  window: Schema.Int,
  n: Schema.Int,
  horizon: Schema.optional(Schema.Int)
}) {
  override get message(): string {
    const ahead = this.horizon === undefined ? "" : `, with a horizon of ${this.horizon},`
    return `A window of ${this.window}${ahead} leaves none of the ${this.n} returns to forecast. Use a shorter window or more data.`
  }
}

/** No window of a backtest could be fitted. `reason` is the first window's error, and says what to do. */
export class AllRefitsFailed extends Schema.TaggedError<AllRefitsFailed>()("AllRefitsFailed", {
  refits: Schema.Int,
  /** Why the first failed. */
  reason: Schema.String
}) {
  override get message(): string {
    return `None of the ${this.refits} windows could be fitted. The first: ${this.reason}`
  }
}
