import { NoSeries } from "./errors.js"

/** The prices of one period, as a program holds them. */
export interface Bar {
  /** Text such as `2024-03-08` or `2024-03-08 09:30-05:00`, a `Date`, or seconds or milliseconds since 1970. */
  readonly date?: string | Date | number | undefined
  readonly close: number
  readonly open?: number | undefined
  readonly high?: number | undefined
  readonly low?: number | undefined
  /** The close adjusted for splits and dividends. Where a series has it, its returns are taken from it. */
  readonly adjustedClose?: number | undefined
  /** For `addBar`: the close before this one, in place of the one that the model remembers, as after a split. */
  readonly previousClose?: number | undefined
  readonly volume?: number | undefined
  /** The period's value of each regressor, by its name. */
  readonly regressors?: Readonly<Record<string, number>> | undefined
}

/** A column has one price. That gives no series, but a model that remembers its last price can take it. */
export class OnePrice extends NoSeries {
  constructor(
    { reason, remedy }: NoSeries,
    readonly bar: Bar
  ) {
    super({ reason, remedy })
  }
}
