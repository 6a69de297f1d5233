import * as Schema from "effect/Schema"

/** A bar or a tick is malformed, or lacks something that the model needs. */
export class InvalidBar extends Schema.TaggedError<InvalidBar>()("InvalidBar", { reason: Schema.String }) {
  override get message(): string {
    return `The bar is not valid: ${this.reason}.`
  }
}

/** A bar is older than the last that the model has seen. */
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

/** A model cannot turn a price into a return. `reason` says what it needs. */
export class NoLastPrice extends Schema.TaggedError<NoLastPrice>()("NoLastPrice", { reason: Schema.String }) {
  override get message(): string {
    return `The model ${this.reason}.`
  }
}
