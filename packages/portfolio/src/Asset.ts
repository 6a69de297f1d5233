import type { Regressors } from "@effect-garch/garch-model/regressors"
import type { FitConfig } from "@effect-garch/pipeline/FitConfig"
import type { Warning } from "@effect-garch/pipeline/Warning"
import type { Dates } from "@effect-garch/time/Times"

/** Named returns, oldest first. For a `Series` from `effect-garch/market-data`, write `{ name, ...series }`. */
export interface Asset {
  readonly name: string
  readonly returns: ArrayLike<number>
  readonly dates?: Dates | null | undefined
  readonly regressors?: Regressors | undefined
  /** The values of same-day regressors in the periods after its last return. */
  readonly coming?: Regressors | undefined
  /** "prices" says that the returns are 100·Δlog of prices, so that they add up across days. Default: "returns". */
  readonly kind?: "prices" | "returns" | undefined
  /** Set if the returns are changes in a level, which add up across days too. */
  readonly differenced?: true | undefined
  /** The moment from which the first return runs, for prices and levels. */
  readonly firstPriceTime?: number | undefined
  /** The offset of that moment from UTC, where `dates` has `offsets`. Default: that of the first return. */
  readonly firstPriceOffset?: number | undefined
  /** The rows of its file that gave no return. Without dates, they would put the assets out of step. */
  readonly skipped?: { readonly missing: number; readonly unreadable: ReadonlyArray<number> } | undefined
  /** Doubts that the reader of its file had. */
  readonly warnings?: ReadonlyArray<Warning> | undefined
  /** How to fit this asset, in place of the portfolio's `fit`. */
  readonly fit?: FitConfig | undefined
}
