/** The prices at the two ends of a series, by which it is joined to the prices before and after it. */
import { DAY, toDate } from "@effect-garch/time/Times"
import type { Bar } from "../../Bar.js"
import type { Series } from "../../Series.js"
import type { DecimalMark } from "../cells/Grid.js"
import { parseNumber } from "../cells/numberText.js"
import { textOf } from "../cells/zones.js"
import { namedBar, siblingOf } from "../columns/bars.js"
import type { Field } from "../layout/Layout.js"
import type { ColumnTask } from "./ColumnTask.js"
import type { Observations } from "./Observations.js"
import { copiedRun } from "./range.js"
import { truthValues } from "./sameDay.js"

/** `observations` are prices or levels, oldest first. */
export const endPrices = (
  task: ColumnTask,
  { rows, values }: Observations,
  mark: DecimalMark,
  priceRegressors: ReadonlyArray<string>
) => {
  const { layout, candidate, timeline, regressors } = task
  const { field } = candidate
  const numberAt = (i: number, { position }: Field) => parseNumber(layout.grid.cell(rows[i], position), mark)
  const regressorAt = (i: number, column: Field) =>
    truthValues.get(String(layout.grid.cell(rows[i], column.position)).toLowerCase()) ?? numberAt(i, column)
  const parts = regressors.find((regressor) => regressor._tag === "Range")?.bar ?? namedBar(field, layout.fields)

  const closesAt = (i: number) => {
    if (field.role !== "adjusted") return { close: values[i] }
    const traded = siblingOf(field, layout.fields, ({ role }) => role === "close")
    const close = traded ? numberAt(i, traded) : Number.NaN
    return { close: close > 0 ? close : values[i], adjustedClose: values[i] }
  }

  const flatBarsTo = (i: number): number => {
    const isFlat = (at: number) => parts && at > 0 && numberAt(at, parts.open) === numberAt(at, parts.close)
    let count = 0
    while (count < copiedRun && isFlat(i - count)) count++
    return count
  }

  const otherPricesAt = (i: number) =>
    task.sameDay.flatMap(({ name, field }) =>
      field && priceRegressors.includes(name) && numberAt(i, field) > 0 ? [[name, numberAt(i, field)] as const] : []
    )

  const priceAt = (i: number) => ({
    ...closesAt(i),
    ...(timeline && { time: timeline.times[rows[i]] }),
    ...(timeline?.zoning && { offset: timeline.offsets[rows[i]] }),
    ...(priceRegressors.length > 0 && { regressors: Object.fromEntries(otherPricesAt(i)) }),
    ...(flatBarsTo(i) > 0 && { flatBars: flatBarsTo(i) })
  })

  const lastPrice = (units: "log-percent" | "points"): Series["lastPrice"] => ({
    ...priceAt(rows.length - 1),
    previous: priceAt(rows.length - 2),
    units
  })

  const firstDate = (): string | undefined => {
    const { time, offset } = priceAt(0)
    if (time === undefined) return undefined
    const hasClock = timeline?.source.clock !== undefined || String(timeline?.source.cell(rows[0])).includes(":")
    return hasClock || offset !== undefined || time % DAY !== 0 ? textOf({ time, offset }) : toDate(time)
  }

  const firstBar = (): Bar => {
    const closes = closesAt(0)
    const finite = (entries: ReadonlyArray<readonly [string, number]>) =>
      Object.fromEntries(entries.filter(([, value]) => Number.isFinite(value)))
    // The open, high and low may be adjusted ones.
    const scale = parts ? closes.close / numberAt(0, parts.close) : 1
    const others = parts
      ? (["open", "high", "low"] as const).map((k) => [k, scale * numberAt(0, parts[k])] as const)
      : []
    const columns = [...regressors, ...task.sameDay].flatMap((each) =>
      "field" in each && each.field ? [[each.name, regressorAt(0, each.field)] as const] : []
    )
    return {
      ...(timeline && { date: firstDate() }),
      ...finite(others),
      ...closes,
      ...(columns.length > 0 && { regressors: finite(columns) })
    }
  }

  return { lastPrice, firstBar }
}
