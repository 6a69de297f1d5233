/** Which columns the regressors come from, and the sample that they are read beside. */

import { mention } from "@effect-garch/support/mention"
import { toDate } from "@effect-garch/time/Times"
import * as Either from "effect/Either"
import * as Struct from "effect/Struct"
import { InvalidReadOptions } from "../../errors.js"
import { type ReadOptions, sameDayFields } from "../../ReadOptions.js"
import type { DecimalMark } from "../cells/Grid.js"
import { type Bar, findBar, namedBar, siblingOf } from "../columns/bars.js"
import { matching } from "../columns/choose.js"
import type { Timeline } from "../dates/Timeline.js"
import { type Field, type Layout, nameOf } from "../layout/Layout.js"
import { count, listColumns, quote } from "../wording.js"
import type { Kind } from "./kind.js"

/** A regressor of one series. Its `field` or `bar` is undefined if none belongs to that series. */
export type Regressor =
  | { readonly _tag: "Column"; readonly name: string; readonly field: Field | undefined }
  | { readonly _tag: "Range"; readonly required: boolean; readonly bar: Bar | undefined }

/** A same-day regressor of one series, with the option that asked for it. */
export interface SameDayColumn {
  readonly option: keyof typeof sameDayFields
  readonly name: string
  readonly field: Field | undefined
}

export interface RegressorPlan {
  /** The columns that were named, which are not on offer as series. */
  readonly fields: ReadonlyArray<Field>
  readonly of: (series: Field) => ReadonlyArray<Regressor>
  readonly sameDayOf: (series: Field) => ReadonlyArray<SameDayColumn>
}

const keywords: ReadonlyArray<string | number> = ["range", "auto", "none"]

export const planRegressors = (
  layout: Layout,
  fields: ReadonlyArray<Field>,
  timeline: Timeline | undefined,
  { varianceRegressor: wanted = ["auto"], ...options }: ReadOptions
): Either.Either<RegressorPlan, InvalidReadOptions> => {
  const find = <Option>(option: Option, name: string | number, among: ReadonlyArray<Field>) => {
    const candidates = among.map((field) => ({ field, group: undefined }))
    return { option, name: String(name), matches: matching(candidates, name).map(({ field }) => field) }
  }
  const columns = wanted
    .filter((name) => !keywords.includes(name))
    .map((name) => find("varianceRegressor", name, fields))
  // A dummy may be written as TRUE and FALSE, and a trend looks like a counter of rows.
  const taken = new Set(fields.map(({ position }) => position))
  const others = layout.fields.filter(
    ({ type, position }) => (type === "text" || type === "number") && !taken.has(position)
  )
  const sameDay = Struct.keys(sameDayFields).flatMap((option) =>
    [options[option] ?? []].flat().map((name) => find(option, name, [...fields, ...others]))
  )
  const unknown = [...columns, ...sameDay].find(({ matches }) => matches.length === 0)
  if (unknown) {
    const hint = unknown.name.includes(",") ? ". Give each of several regressors separately" : ""
    const reason = `the file has no numeric column ${quote(unknown.name)}, only ${listColumns(fields.map(nameOf))}${hint}`
    return Either.left(new InvalidReadOptions({ option: unknown.option, reason }))
  }

  const barOf = (series: Field): Bar | undefined => {
    // The bar of a day ends after its open, and would tell the model part of the next return.
    if (series.role === "bar" || series.role === "ancillary") return undefined
    const named = namedBar(series, fields)
    if (named) return named
    const found = findBar(layout, fields, timeline)
    return found?.close === series ? found : undefined
  }
  const required = wanted.includes("range")
  const ownField = (series: Field, matches: ReadonlyArray<Field>) =>
    matches.length === 1 ? matches[0] : siblingOf(series, matches)
  return Either.right({
    sameDayOf: (series) => sameDay.map(({ matches, ...column }) => ({ ...column, field: ownField(series, matches) })),
    fields: [...columns, ...sameDay].flatMap(({ matches }) => matches),
    of: (series) => [
      ...(required || wanted.includes("auto") ? [{ _tag: "Range", required, bar: barOf(series) } as const] : []),
      ...columns.map(({ name, matches }) => ({
        _tag: "Column" as const,
        name,
        field: ownField(series, matches)
      }))
    ]
  })
}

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
