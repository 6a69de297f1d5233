/** What to advise when prices reach zero. It depends on how they got there: each flag is wrong for the other causes. */
import { mention } from "@effect-garch/support/mention"
import { formatDate } from "../dates/calendar.js"
import { median, spread } from "../samples.js"
import { describe } from "./kind.js"

/** A step this many times the usual one is a leap, not the series' own course. */
const leap = 10
/** A period with fewer prices is not worth advising. */
const shortestPeriod = 30

export interface NonPositive {
  readonly values: Float64Array
  readonly timeAt: ((index: number) => number) | undefined
  /** The unadjusted close, if these are adjusted prices. */
  readonly unadjusted: string | number | undefined
}

export const adviseOnNonPositive = ({ values, timeAt, unadjusted }: NonPositive): string => {
  const { isReturnLike, isSigned } = describe(values)
  if (isReturnLike)
    return `The values scatter around zero: pass ${mention("input", "returns")} if they are returns or changes`
  if (isSigned)
    return "The negative values follow the others but for their sign, as where it marks a quote: remove the minus signs"

  const steps = spread(1, values.length, 200).map((i) => Math.abs(values[i] - values[i - 1]))
  const usualStep = median(steps.filter((step) => step > 0))
  const driftsToZero = values.some(
    (value, i) => i > 0 && value > 0 !== values[i - 1] > 0 && Math.abs(value - values[i - 1]) < leap * usualStep
  )
  const bad = values.filter((value) => value <= 0)
  if (driftsToZero || bad.length === values.length) {
    return unadjusted === undefined
      ? `For a yield, a spread or another level that can cross zero, pass ${mention("input", "levels")} to take differences`
      : `Subtracting dividends can take an adjusted price below zero: pass ${mention("column", unadjusted)} instead`
  }

  const [first, last] = [values.findIndex((value) => value <= 0), values.findLastIndex((value) => value <= 0)]
  // The periods end and start on other days than the bad prices.
  const dayOf = (index: number, shift: number) => timeAt && formatDate(timeAt(index) + shift * 86_400_000).slice(0, 10)
  const distinct = [...new Set(bad)]
  const remedies = [
    ...(timeAt && first >= shortestPeriod ? [`${mention("to", dayOf(first, -1))} to keep the days before`] : []),
    ...(timeAt && values.length - last > shortestPeriod
      ? [`${mention("from", dayOf(last, 1))} to keep the days after`]
      : []),
    ...(distinct.length <= 3 ? [`${mention("missing", distinct.map(String))} to skip such rows`] : [])
  ]
  return remedies.length > 0 ? `Pass ${remedies.join(", or ")}` : "Correct or remove those rows"
}
