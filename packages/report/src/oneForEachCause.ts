import type { Warning } from "@effect-garch/pipeline/Warning"

/** Whether the first, from reading the file, already tells what the second, from the fit, does. */
const covers = ({ _tag, indices = [] }: Warning, other: Warning): boolean => {
  if (other._tag === "ManyZeros") return _tag === "StalePrices" || _tag === "FilledWeekends"
  return other._tag === "Outlier" && other.index !== undefined && indices.includes(other.index)
}

/** The warnings to show to a person. Where the reader and the fit noticed the same thing, the reader's says more. */
export const oneForEachCause = (warnings: ReadonlyArray<Warning>): ReadonlyArray<Warning> =>
  warnings.filter((warning) => !warnings.some((other) => covers(other, warning)))
