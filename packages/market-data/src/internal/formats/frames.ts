/** Finds the tables inside parsed JSON, however they are nested and oriented. */
import { typeOf } from "../cells/cellType.js"
import { best, share } from "../samples.js"

/** One table. Its rows are scalars, arrays or records. */
export interface Frame {
  /** The keys that lead to it. */
  readonly path: ReadonlyArray<string>
  readonly rows: ReadonlyArray<unknown>
  /** A date or a number for each row, where the rows were the values of an object or had an index. */
  readonly keys?: ReadonlyArray<unknown>
  /** The column names of rows that are arrays. */
  readonly names?: ReadonlyArray<unknown>
}

type JsonObject = Readonly<Record<string, unknown>>

const deepest = 12

export const isObject = (value: unknown): value is JsonObject =>
  typeof value === "object" && value !== null && !Array.isArray(value)

const sizeOf = (value: unknown): number => (typeof value === "object" && value !== null ? Object.keys(value).length : 0)

/** Whether an object's keys are dates or row numbers rather than names. */
const isKeyedByRow = (value: unknown): boolean =>
  isObject(value) &&
  share(Object.keys(value).slice(0, 20), (key) => /^-?\d+$/.test(key) || typeOf(key) === "date") > 0.5

/** Whether a list wraps a few tables, as in `{ result: [{ close: [...] }] }`, and is not itself their rows. */
const wrapsTables = (items: ReadonlyArray<unknown>): boolean => {
  const longest = (value: unknown, depth: number): number => {
    if (Array.isArray(value) && depth > 0)
      return Math.max(value.length, depth < deepest ? longest(value[0], depth + 1) : 0)
    if (!isObject(value) || depth > deepest) return 0
    if (isKeyedByRow(value)) return sizeOf(value)
    return Object.values(value).reduce((top: number, item) => Math.max(top, longest(item, depth + 1)), 0)
  }
  const listsRecords = (item: unknown) => Array.isArray(item) && isObject(item[0])
  return items.slice(0, 3).some((item) => longest(item, listsRecords(item) ? 1 : 0) > items.length)
}

/** `{ columns, index, data }`, under any of the usual names. */
const splitFrame = (value: JsonObject, path: ReadonlyArray<string>): Frame | undefined => {
  const rows = value.data ?? value.values ?? value.rows
  const names = value.columns ?? value.column_names ?? value.fields ?? value.headers
  if (!Array.isArray(rows) || !(Array.isArray(names) || Array.isArray(value.index))) return undefined
  return {
    path: typeof value.name === "string" && names === undefined ? [value.name] : path,
    rows,
    keys: Array.isArray(value.index) ? value.index : undefined,
    names: Array.isArray(names) ? names.map((name) => (isObject(name) ? name.name : name)) : undefined
  }
}

/** Every table in a value. */
const findFrames = (value: unknown, path: ReadonlyArray<string> = [], depth = 0): Array<Frame> => {
  if (depth > deepest) return []
  if (Array.isArray(value)) {
    if (!wrapsTables(value)) return [{ path, rows: value }]
    const nameOf = (item: unknown, index: number) =>
      String((isObject(item) ? (item.symbol ?? item.ticker ?? item.name) : undefined) ?? index)
    return value.flatMap((item, i) => findFrames(item, value.length > 1 ? [...path, nameOf(item, i)] : path, depth + 1))
  }
  if (!isObject(value)) return []
  const split = splitFrame(value, path)
  if (split) return [split]
  const rows = Object.values(value)
  // Columns may be numbered too; then the rows are whichever keys there are more of.
  const holdsColumns = (isKeyedByRow(rows[0]) || Array.isArray(rows[0])) && sizeOf(rows[0]) > rows.length
  if (isKeyedByRow(value) && !holdsColumns) return [{ path, rows, keys: Object.keys(value) }]
  return Object.entries(value).flatMap(([key, item]) => findFrames(item, [...path, key], depth + 1))
}

/** The longest table, with those that are as long or of the same build. The rest is metadata. */
const mainFrames = (frames: ReadonlyArray<Frame>): Array<Frame> => {
  const longest = best(frames, ({ rows }) => rows.length)
  if (longest === undefined) return []
  const build = ({ path, rows: [first], keys }: Frame) =>
    `${path.length} ${keys === undefined} ${typeof first === "object" && first ? Object.keys(first) : typeof first}`
  return frames.filter((frame) => frame.rows.length === longest.rows.length || build(frame) === build(longest))
}

/** The last key of each frame's path, or the whole path where that does not tell them apart. */
export const titlesOf = (frames: ReadonlyArray<Frame>): Array<string> => {
  const lastKeys = frames.map(({ path }) => path.at(-1) ?? "")
  return new Set(lastKeys).size === frames.length ? lastKeys : frames.map(({ path }) => path.join(" "))
}

/** Columns that each have their own keys, as one table of records. */
const joinOnKeys = (frames: ReadonlyArray<Frame>): Frame => {
  const titles = titlesOf(frames)
  const longest = best(frames, ({ rows }) => rows.length)
  const records = new Map<unknown, Record<string, unknown>>(longest?.keys?.map((key) => [key, {}]))
  frames.forEach(({ keys, rows }, column) => {
    keys?.forEach((key, i) => {
      const record = records.get(key) ?? {}
      Object.defineProperty(record, titles[column], { value: rows[i], enumerable: true, writable: true })
      records.set(key, record)
    })
  })
  return { path: [], keys: [...records.keys()], rows: [...records.values()] }
}

/** The tables that hold a document's data. */
export const tablesIn = (document: unknown): Array<Frame> => {
  const frames = mainFrames(findFrames(document).filter(({ rows }) => rows.length > 0))
  const keyed = frames.length > 1 && frames.every(({ keys, names }) => keys !== undefined && names === undefined)
  return keyed ? [joinOnKeys(frames)] : frames
}
