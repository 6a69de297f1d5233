/** Finds the close among open, high, low and close by their values, where headers are absent or not understood. */
import { parseLoosely } from "../cells/numberText.js"
import type { Timeline } from "../dates/Timeline.js"
import type { Field, Layout } from "../layout/Layout.js"
import { range, share, spread } from "../samples.js"

const widestBar = 16
const fewestRows = 5

const closeAmong = (layout: Layout, four: ReadonlyArray<Field>, newestFirst: boolean): Field | undefined => {
  const barAt = (row: number) => four.map(({ position }) => parseLoosely(layout.grid.cell(row, position)))
  const pairs = spread(layout.start, layout.end - 1, 100)
    .map((row) => (newestFirst ? [barAt(row + 1), barAt(row)] : [barAt(row), barAt(row + 1)]))
    .filter((pair) => pair.flat().every((price) => price > 0))
  const bars = pairs.map(([bar]) => bar)
  const extreme = (pick: (...prices: Array<number>) => number) =>
    range(0, 4).filter((i) => share(bars, (bar) => bar[i] === pick(...bar)) >= 0.95)
  const [highs, lows] = [extreme(Math.max), extreme(Math.min)]
  const inner = range(0, 4).filter((i) => !highs.includes(i) && !lows.includes(i))
  if (bars.length < fewestRows || highs.length !== 1 || lows.length !== 1 || inner.length !== 2) return undefined

  // A bar opens near where the one before it closed.
  const gap = (close: number, open: number) =>
    pairs.reduce((sum, [earlier, later]) => sum + Math.abs(Math.log(later[open] / earlier[close])), 0)
  const [a, b] = inner
  if (gap(b, a) < 0.75 * gap(a, b)) return four[b]
  return gap(a, b) < 0.75 * gap(b, a) ? four[a] : undefined
}

export const findClose = (
  layout: Layout,
  fields: ReadonlyArray<Field>,
  timeline: Timeline | undefined
): Field | undefined => {
  if (fields.length > widestBar) return undefined
  const newestFirst = timeline !== undefined && timeline.times[layout.start] > timeline.times[layout.end - 1]
  const closes = range(0, fields.length - 3).flatMap(
    (i) => closeAmong(layout, fields.slice(i, i + 4), newestFirst) ?? []
  )
  // An average price next to the bar can make a second one out of the same columns.
  return closes.every(({ position }) => position < closes[0].position + 3) ? closes.at(0) : undefined
}
