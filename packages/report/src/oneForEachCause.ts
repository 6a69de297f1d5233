import type { Warning } from "@effect-garch/pipeline/Warning"

/** Whether the first, from reading the file, already tells what the second, from the fit, does. */
const covers = ({ _tag, message }: Warning, other: Warning): boolean => {
  if (other._tag === "ManyZeros") return _tag === "StalePrices" || _tag === "FilledWeekends"
  if (other._tag !== "Outlier" || (_tag !== "ExtremeJump" && _tag !== "PossibleSplit")) return false
  const date = /\((\d{4}-[^)]+)\)/.exec(other.message)?.[1]
  return date !== undefined && message.includes(date)
}

/** The warnings to show to a person. Where the reader and the fit noticed the same thing, the reader's says more. */
export const oneForEachCause = (warnings: ReadonlyArray<Warning>): ReadonlyArray<Warning> =>
  warnings.filter((warning) => !warnings.some((other) => covers(other, warning)))
