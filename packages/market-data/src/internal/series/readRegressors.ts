/** The regressors of a series. No value depends on a later row, so that none can look ahead. */

import { mention } from "@effect-garch/support/mention"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import { NoSeries } from "../../errors.js"
import { place } from "../cells/Grid.js"
import { type Field, nameOf } from "../layout/Layout.js"
import { forEachIndex } from "../samples.js"
import { count, quote } from "../wording.js"
import { detectNumberFormat } from "./decimalMark.js"
import { readRange } from "./range.js"
import { adviseOnPeriod, mostReplaced, type Regressor, type Sample } from "./regressorPlan.js"
import { rowReader } from "./values.js"

const unusable = (
  name: string | number,
  cause: string,
  remedy = `Give ${mention("varianceRegressor")} another column, or none`
) => new NoSeries({ reason: `Cannot use ${quote(name)} as a regressor: ${cause}`, remedy })

const readField = Effect.fnUntraced(function* (field: Field, sample: Sample) {
  const { layout, options, returns, rows } = sample
  const name = nameOf(field)
  const mark = options.decimal ?? (yield* detectNumberFormat(layout, field, rows, false)).mark
  const read = rowReader({ layout, field, timeline: undefined, mark, missing: options.missing ?? [] }, rows)
  const values = new Float64Array(rows.length)
  const replaced = new Uint8Array(rows.length)
  let missing = 0
  let fault: string | undefined
  yield* forEachIndex(rows.length, (i) => {
    const outcome = read(rows[i])
    replaced[i] = Number(typeof outcome === "string")
    if (typeof outcome === "string") values[i] = missing++ === i ? returns[i] ** 2 : values[i - 1]
    else if (typeof outcome === "object") fault ??= `at ${place(layout.grid, rows[i])}, ${outcome.reason}`
    else if (outcome < 0)
      fault ??= `at ${place(layout.grid, rows[i])} it is ${outcome}, and a variance cannot be negative`
    else values[i] = outcome
  })
  if (fault)
    return yield* unusable(
      name,
      fault,
      `Correct or empty that cell, or choose another column. For one that may be negative, use ${mention("varianceFactor")}`
    )
  if (missing > mostReplaced * rows.length) {
    return yield* unusable(
      name,
      `it has no value in ${count(missing)} of ${count(rows.length, "row")}${adviseOnPeriod(sample, replaced)}`
    )
  }
  const filled = `; in ${count(missing, "row")} it is missing, and the last value stands in (before any, the squared return)`
  return { values, notes: [`Read column ${quote(name)} as a regressor${missing > 0 ? filled : ""}.`] }
})

/** A series' `regressors` and `range`, with notes. Of a range that nobody asked for, only faults are noted. */
export const readRegressors = Effect.fnUntraced(function* (wanted: ReadonlyArray<Regressor>, sample: Sample) {
  const isAsked = sample.options.varianceRegressor !== undefined
  const entries: Array<readonly [string, Float64Array]> = []
  const notes: Array<string> = []
  let offered: Float64Array | undefined
  for (const regressor of wanted) {
    if (regressor._tag === "Column") {
      const { name, field } = regressor
      if (!field) return yield* unusable(name, "several columns have that name, and none belongs to this series")
      const column = yield* readField(field, sample)
      entries.push([name, column.values])
      notes.push(...column.notes)
      continue
    }
    const range = regressor.bar
      ? yield* readRange(regressor.bar, sample)
      : Either.left("the file has no open, high and low for this series")
    if (Either.isRight(range)) {
      entries.push(["range", range.right.values])
      notes.push(...(isAsked ? range.right.notes : []), ...range.right.faults)
      if (!regressor.required) offered = range.right.values
    } else if (regressor.required) return yield* unusable("range", range.left)
    else if (isAsked) notes.push(`Did not use the range: ${range.left}.`)
  }
  return {
    ...(isAsked && { regressors: Object.fromEntries(entries) }),
    ...(offered && { range: offered }),
    notes
  }
})
