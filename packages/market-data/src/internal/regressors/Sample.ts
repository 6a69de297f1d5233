import type { ReadOptions } from "../../ReadOptions.js"
import type { DecimalMark } from "../cells/numberText.js"
import type { Layout } from "../layout/Layout.js"
import type { Kind } from "../series/kind.js"

/** The series that regressors are read beside. */
export interface Sample {
  readonly layout: Layout
  readonly options: ReadOptions
  readonly mark: DecimalMark
  readonly kind: Kind
  readonly returns: Float64Array
  /** The row of each return. */
  readonly rows: Uint32Array
}

/** The share of a regressor's values that may be stand-ins. */
export const mostReplaced = 0.5
