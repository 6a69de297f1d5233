import * as Schema from "effect/Schema"

/** An option of a forecast or a backtest that is unknown, out of range, or does not apply. */
export class InvalidRiskOption extends Schema.TaggedError<InvalidRiskOption>()("InvalidRiskOption", {
  option: Schema.String,
  reason: Schema.String
}) {
  override get message(): string {
    return `The option "${this.option}" ${this.reason}.`
  }
}

/** Forecasts that cannot be scored or compared. */
export class InvalidForecasts extends Schema.TaggedError<InvalidForecasts>()("InvalidForecasts", {
  reason: Schema.String
}) {
  override get message(): string {
    return `Cannot score these forecasts: ${this.reason}.`
  }
}
