/** `75-Jan` and `18-Jan-02` may start with a day or with a year. The year is what seldom changes from row to row. */
import { typeOf } from "../cells/cellType.js"
import type { Cell } from "../formats/Grid.js"
import type { Field, Layout } from "../layout/Layout.js"
import { share, spread } from "../samples.js"

const form = /^(\d\d?)[-/ ](\p{L}{3,9})(?:[-/ ](\d\d?))?$/u

const withYearLast = (cell: Cell): string =>
  String(cell).replace(
    form,
    (_, year: string, month: string, day?: string) => `${day ? `${day}-` : ""}${month}-${year.padStart(2, "0")}`
  )

/** If a column's dates start with a two-digit year and a month's name, a function that moves the year to the end. */
export const yearMover = ({ grid, start, end }: Layout, { position }: Field): typeof withYearLast | undefined => {
  const partsAt = (row: number) => form.exec(String(grid.cell(row, position)))
  const rows = spread(start, end - 1, 200)
  const steps = rows.flatMap((row) => {
    const [a, b] = [partsAt(row), partsAt(row + 1)]
    return a && b && typeOf(`${a[2]}-00`) === "date" ? [{ a, b }] : []
  })
  if (steps.length < 0.6 * rows.length || new Set(steps.map(({ a }) => a[2])).size < 2) return undefined
  // With a day, only it should move. Without one, the month does; and the number must move some time, unlike the 1 of 1-Jan, 1-Feb.
  const staysInYear =
    share(steps, ({ a, b }) => a[1] === b[1] && (a[3] ? a[2] === b[2] && a[3] !== b[3] : a[2] !== b[2])) > 0.6
  return staysInYear && steps.some(({ a }) => a[3] || a[1] !== steps[0].a[1]) ? withYearLast : undefined
}
