/** Numbers that stand for no value, such as −99.99. */
import type { DataWarning } from "../../Series.js"
import { type Grid, place } from "../formats/Grid.js"
import { count } from "../wording.js"
import type { Observations } from "./Observations.js"

/** CRSP's codes for a missing return. Its returns are fractions, which cannot fall below −1. */
const crspCodes = [-44, -55, -66, -77, -88]

const isRunOfNines = (value: number): boolean =>
  (value <= -99 || value >= 999) && Math.trunc(Math.abs(value)) % 100 === 99 && /^-?9+(\.9+)?$/.test(String(value))

/** The runs of nines in a column that are far from all its other values. */
export const findPlaceholders = ({ values }: Observations): ReadonlySet<number> => {
  const nines = new Set<number>()
  let lowest = Number.POSITIVE_INFINITY
  let highest = Number.NEGATIVE_INFINITY
  for (let i = 0; i < values.length; i++) {
    const value = values[i]
    if (isRunOfNines(value) || (value <= -44 && crspCodes.includes(value))) nines.add(value)
    else {
      if (value < lowest) lowest = value
      if (value > highest) highest = value
    }
  }
  // A share can lose 90% in a day, so the margin below is narrow. A constant 999 is a price.
  const isApart = (value: number) => {
    if (crspCodes.includes(value)) return lowest >= -1 && lowest < 0 && highest < 5
    return value < 0 ? value < lowest - 5 : value > 5 * highest && highest >= lowest
  }
  return new Set([...nines].filter(isApart))
}

export const placeholderWarning = (grid: Grid, { rows, values }: Observations): Array<DataWarning> => {
  if (rows.length === 0) return []
  const message = `Took ${[...new Set(values)].join(" and ")} to mean no value in ${count(rows.length, "row")}, first at ${place(grid, rows[0])}.`
  return [{ _tag: "PlaceholderValues", message }]
}
