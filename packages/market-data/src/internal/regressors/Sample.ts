import { mention } from "@effect-garch/support/mention"
import { toDate } from "@effect-garch/time/Times"
import type { ReadOptions } from "../../ReadOptions.js"
import type { DecimalMark } from "../cells/numberText.js"
import type { Layout } from "../layout/Layout.js"
import type { Kind } from "../series/kind.js"
import { count } from "../wording.js"

/** The series that regressors are read beside. */
export interface Sample {
  readonly layout: Layout
  readonly options: ReadOptions
  readonly mark: DecimalMark
  readonly kind: Kind
  readonly returns: Float64Array
  /** The row of each return. */
  readonly rows: Uint32Array
  /** The time of each return. */
  readonly times: Float64Array | undefined
}

/** The share of a regressor's values that may be stand-ins. */
export const mostReplaced = 0.5

/** A shorter period is too short to fit. */
const shortestOffered = 100

/** Where a regressor has too many stand-ins, a sentence on the period in which real values most outnumber them. */
export const adviseOnPeriod = ({ times }: Sample, replaced: Uint8Array): string => {
  let [longest, start, lead] = [{ first: 0, last: 0, lead: 0 }, 0, 0]
  replaced.forEach((isReplaced, i) => {
    if (lead <= 0) [start, lead] = [i, 0]
    lead += isReplaced ? -1 : 1
    if (lead > longest.lead) longest = { first: start, last: i, lead }
  })
  if (times === undefined || longest.lead < shortestOffered) return ""
  const [from, to] = [longest.first, longest.last].map((i) => toDate(times[i]))
  const ends = [
    ...(longest.first > 0 ? [mention("from", from)] : []),
    ...(longest.last < times.length - 1 ? [mention("to", to)] : [])
  ]
  return `. It is usable in the ${count(longest.last - longest.first + 1, "row")} from ${from} to ${to}: pass ${ends.join(" and ")}`
}
