import * as Schema from "effect/Schema"

/** A bar or a tick is malformed, or lacks something that the model needs. `reason` says what to correct. */
export class InvalidBar extends Schema.TaggedError<InvalidBar>()("InvalidBar", { reason: Schema.String }) {
  override get message(): string {
    return `The bar is not valid: ${this.reason}.`
  }
}

/**
 * A bar is older than the model's last bar. Only the last bar can be corrected. To revise an earlier bar, resume or fit
 * the model on the whole series.
 */
export class StaleBar extends Schema.TaggedError<StaleBar>()("StaleBar", {
  date: Schema.String,
  lastDate: Schema.String
}) {
  override get message(): string {
    return (
      `The bar of ${this.date} is older than the model's last, of ${this.lastDate}. Only the last bar can be corrected. ` +
      "To revise an earlier one, resume or fit the model on the whole series."
    )
  }
}

/** The model cannot turn a price into a return, as when it has no last price. `reason` says what it needs. */
export class NoLastPrice extends Schema.TaggedError<NoLastPrice>()("NoLastPrice", { reason: Schema.String }) {
  override get message(): string {
    return `The model ${this.reason}.`
  }
}
