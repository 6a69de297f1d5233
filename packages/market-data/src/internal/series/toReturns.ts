/** A column's values, in order of time, to returns: by logarithms, by differences, or as they stand. */

import { mention } from "@effect-garch/support/mention"
import { DAY, toDate } from "@effect-garch/time/Times"
import * as Either from "effect/Either"
import { NonPositivePrice } from "../../errors.js"
import type { DataWarning } from "../../Series.js"
import { formatDate } from "../cells/calendar.js"
import { parseLoosely } from "../cells/numberText.js"
import { siblingOf } from "../columns/bars.js"
import { candidateName } from "../columns/Candidate.js"
import { isVolume, type Role } from "../headers/roles.js"
import { median, spread } from "../samples.js"
import type { ColumnTask } from "./ColumnTask.js"
import { jumpWarnings, logReturns, repair } from "./jumps.js"
import { describe, type Kind } from "./kind.js"
import type { Observations } from "./Observations.js"

/** A step this many times the usual one is a leap, not the series' own course. */
const leap = 10
/** A period with fewer prices is not worth advising. */
const shortestPeriod = 30

/**
 * What to advise when prices reach zero. It depends on how they got there: each option is wrong for the other causes.
 * `unadjusted` names the unadjusted close, if these are adjusted prices.
 */
const adviseOnNonPositive = (
  values: Float64Array,
  timeAt?: (index: number) => number,
  unadjusted?: string | number
): string => {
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
  const dayOf = (index: number, shift: number) => timeAt && toDate(timeAt(index) + shift * DAY)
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

interface Returns {
  readonly returns: Float64Array
  readonly warnings: ReadonlyArray<DataWarning>
}

export const toReturns = (
  { layout: { grid, fields }, candidate, timeline, options }: ColumnTask,
  kind: Kind,
  { rows, values }: Observations,
  where: (index: number) => string
): Either.Either<Returns, NonPositivePrice> => {
  if (kind === "returns") return Either.right({ returns: values.slice(), warnings: [] })
  if (kind === "levels")
    return Either.right({ returns: values.subarray(1).map((level, i) => level - values[i]), warnings: [] })

  const { field } = candidate
  /** The name of the same instrument's column in another role, if this one has the role `own`. */
  const twin = (own: Role, other: Role) => {
    const found =
      field.role === own ? siblingOf(field, fields, ({ role, type }) => role === other && type === "number") : undefined
    return found && candidateName({ ...candidate, field: found })
  }
  const bad = values.findIndex((price) => price <= 0)
  if (bad >= 0) {
    const timeAt = timeline && ((i: number) => timeline.times[rows[i]])
    return Either.left(
      new NonPositivePrice({
        column: candidateName(candidate),
        date: timeAt ? formatDate(timeAt(bad)) : null,
        unit: grid.unit,
        line: grid.line(rows[bad]),
        value: values[bad],
        remedy: adviseOnNonPositive(values, timeAt, twin("adjusted", "close"))
      })
    )
  }

  let volumes: { readonly position: number | undefined } | undefined
  const volume = (i: number) => {
    volumes ??= {
      position: siblingOf(field, fields, ({ role, title }) => role === "ancillary" && isVolume(title))?.position
    }
    return volumes.position === undefined ? Number.NaN : parseLoosely(grid.cell(rows[i], volumes.position))
  }
  const series = { prices: values, where, volume }
  const { returns, warnings } = options.repair
    ? repair(series, logReturns(values))
    : { returns: logReturns(values), warnings: [] }
  return Either.right({
    returns,
    warnings: [...warnings, ...jumpWarnings(series, returns, () => twin("close", "adjusted"))]
  })
}
