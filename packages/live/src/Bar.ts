import type { Bar as Prices } from "@effect-garch/market-data/Bar"
import type { Inputs } from "@effect-garch/pipeline/factors/inputs"

/** What may arrive with a period's prices, for a model that was fitted with it. */
export interface BarInputs extends Omit<Inputs, "impliedVolatility"> {
  /** The close of the index on the bar's day, or its closes as for `fit`. */
  readonly impliedVolatility?: number | Inputs["impliedVolatility"]
  /** The values of same-day regressors in the periods after this one. */
  readonly coming?: Readonly<Record<string, ReadonlyArray<number>>> | undefined
}

/** The prices of one period. Only `close` is needed, and `date` if the model has dates. */
export interface Bar extends Prices, BarInputs {}

type Shared = Pick<Bar, "date" | "regressors"> & BarInputs

/** A bar or a close for each asset: by name, beside the `date` and whatever else they share, or as a list of named bars. */
export type PortfolioBar =
  (Shared & { readonly [asset: string]: Bar | Shared[keyof Shared] }) | ReadonlyArray<Bar & { readonly name: string }>
