import type { Regressors } from "@effect-garch/garch-model/regressors"
import type { Series } from "@effect-garch/market-data/Series"
import type { Dates } from "@effect-garch/time/Times"
import type { Failure } from "./BatchLine.js"

interface Named {
  readonly name: string
  /** For the only series of a file: the ticker that the file gives it, or else its column. */
  readonly ticker?: string | undefined
  /** How many series are now expected in all, where a stream knows. It only serves to show progress. */
  readonly total?: number | undefined
}

/** One series of a batch: its returns, what was read from a file, or why nothing could be. */
export type Source =
  | (Named & {
      readonly returns: ArrayLike<number>
      readonly dates?: Dates | null | undefined
      readonly regressors?: Regressors | undefined
      readonly coming?: Regressors | undefined
    })
  | (Named & { readonly series: Series })
  | (Named & { readonly error: Failure })
