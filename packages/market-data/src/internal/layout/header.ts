/** The names of the columns, from however many header rows there are. */
import { isMissing, typeOf } from "../cells/cellType.js"
import { cellsOf, type Grid } from "../formats/Grid.js"
import { best, range, share, spread } from "../samples.js"
import type { Body } from "./body.js"
import { columnsOfType, type Profile } from "./profile.js"
import { isGeneric, type Role, roleOf } from "./roles.js"

export interface Heading {
  /** The cell of the main header row; empty where there is none. */
  readonly title: string
  readonly role: Role
  /** The title, joined with other header rows where it alone does not tell the column from the rest. */
  readonly name: string
  /** The column's cell in each header row. */
  readonly labels: ReadonlyArray<string>
}

export interface Header {
  /** The main header row. */
  readonly row: number | undefined
  /** How many cells that row has. */
  readonly width: number
  readonly headings: ReadonlyArray<Heading>
}

const deepestHeader = 30
const judgedColumns = 50

/** R and pandas leave out the header of the row names, so that every name stands one cell too far left. */
const lacksFirstName = (grid: Grid, profile: Profile, body: Body, cells: ReadonlyArray<string>): boolean => {
  if (grid.delimiter === null || cells.length !== profile.width - 1) return false
  const rows = spread(body.start, body.end, 20)
  const whole = (column: number) => rows.every((row) => /^-?\d+$/.test(String(grid.cell(row, column))))
  // Unquoted commas in numbers also make rows longer than the header.
  const splitNumber = grid.delimiter === "comma" && range(1, profile.width - 1).some(whole)
  if (profile.types[1] === "date") return true
  return !splitNumber && (profile.types[0] !== "date" || roleOf(cells[0]) !== "date")
}

const namesIn = (grid: Grid, profile: Profile, row: number): Array<string> => {
  const cells = cellsOf(grid, row).map((cell) => String(cell).replace(/\s+/g, " "))
  if (cells.length > 1 || profile.width === 1) cells[0] = cells[0].replace(/^# ?(?=.)/, "")
  const spaced = grid.delimiter === "space" || grid.delimiter === "aligned"
  const names = spaced
    ? cells
        .join("\n")
        .replace(/^#\n/, "")
        .replace(/\b(adj\.?)\n/gi, "$1 ")
        .split("\n")
    : cells
  // A header over a date and a time that a space has parted.
  if (spaced && profile.types[1] === "time" && names.length < profile.width)
    names.splice(roleOf(names[0]) === "date" ? 1 : 0, 0, "")
  return names
}

/** A merged cell names the columns to its right too. */
const fillRight = (cells: ReadonlyArray<string>, width: number): Array<string> => {
  let last = ""
  return range(0, width).map((column) => {
    last = cells[column] || last
    return last
  })
}

/** Names that tell the `columns` apart, built from as few of the header rows as will do. */
const distinctNames = (main: Array<string>, rows: Array<Array<string>>, columns: Array<number>, width: number) => {
  const variety = (names: ReadonlyArray<string>) => new Set(columns.map((column) => names[column] || column)).size
  if (variety(main) === columns.length) return main
  const join = (parts: Array<Array<string>>) =>
    range(0, width).map((column) => parts.flatMap((cells) => cells[column] || []).join(" "))
  let parts = variety(main) > 1 ? [main] : []
  for (const cells of rows.filter((cells) => cells !== main).map((cells) => fillRight(cells, width))) {
    const helps = variety(join([...parts, cells])) > (parts.length === 0 ? 1 : variety(join(parts)))
    if (helps) parts = [...parts, cells]
  }
  const names = join(parts.length === 0 ? [main] : parts)
  if (variety(names) === columns.length) return names
  const times = new Map<string, number>()
  for (const name of names) times.set(name, (times.get(name) ?? 0) + 1)
  return names.map((name, column) => (name !== "" && times.get(name) !== 1 ? `${name} (${column})` : name))
}

export const readHeader = (grid: Grid, profile: Profile, body: Body): Header => {
  const numbers = columnsOfType(profile, "number")
  const judged = numbers.slice(0, judgedColumns)
  const written = range(Math.max(0, body.start - deepestHeader), body.start).map((row) => ({
    row,
    cells: namesIn(grid, profile, row)
  }))
  // Above a row of full width, a short one is a title.
  const lastFull = written.findLastIndex(({ cells }) => cells.length >= profile.width && !cells.every(isMissing))
  const rows = written.map(({ row, cells }, i) => ({
    row,
    cells: i > lastFull && lacksFirstName(grid, profile, body, cells) ? ["", ...cells] : cells
  }))
  const candidates = rows.filter(
    ({ cells }) =>
      share(judged, (column) => !isMissing(cells[column] ?? "")) >= 0.5 &&
      !/^sep=|^```/i.test(cells[0]) &&
      (grid.delimiter !== "space" || cells.length <= profile.width)
  )
  const main = best(candidates.toReversed(), ({ row, cells }) => {
    const known = share(judged, (column) => roleOf(cells[column] ?? "") !== "unknown")
    const namesDates = cells
      .slice(0, judgedColumns)
      .some((cell) => roleOf(cell) === "date" && isGeneric(cell) && !cell.endsWith(":"))
    const textual = share(judged, (column) => typeOf(cells[column] ?? "") === "text")
    const opensTable = cells[0] === "" && row === candidates[0].row
    const fits = cells.length >= profile.width
    return 2 * known + textual + 2.5 * Number(namesDates) + 0.5 * Number(opensTable) + 2 * Number(fits)
  })
  const titles = main?.cells ?? []
  const width = Math.max(profile.types.length, titles.length)
  const cellRows = main
    ? rows.map(({ cells }) => cells).filter((cells) => cells.filter(Boolean).length > 1 || cells === titles)
    : []
  const names = distinctNames(titles, cellRows, numbers, width)
  const filled = cellRows.map((cells) => (cells === titles ? cells : fillRight(cells, width)))
  const headings = range(0, width).map((column) => ({
    title: titles[column] ?? "",
    role: roleOf(titles[column] ?? ""),
    name: names[column] ?? "",
    labels: filled.flatMap((cells) => cells[column] || [])
  }))
  return { row: main?.row, width: titles.length, headings }
}
