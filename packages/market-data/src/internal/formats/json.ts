/** JSON and JSON Lines as a grid. Several tables in one document stand side by side. */
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import { InputTooLarge, limits, UnreadableFile } from "../../errors.js"
import { type Cell, checkSize, fromColumns, type NamedCells } from "../cells/Grid.js"
import { forEachIndex, share } from "../samples.js"
import { quote } from "../wording.js"
import { type Frame, isObject, tablesIn, titlesOf } from "./frames.js"

/** Stands for a line of JSON Lines that does not parse, so that it is reported like any unreadable row. */
class BrokenLine {
  constructor(readonly text: string) {}
}

const deepestField = 3

const toCell = (value: unknown): Cell => {
  if (typeof value === "number") return value
  if (typeof value === "string") return value.trim()
  if (value === null || value === undefined) return ""
  return typeof value === "boolean" ? String(value) : "{…}"
}

/** Mends what JSON lacks but files have: Python's NaN and Infinity, and a comma after the last item. */
const mend = (text: string): string =>
  text.replace(/([:,[]\s*)(NaN|-?Infinity)(?=\s*[,\]}])/g, '$1"$2"').replace(/,(?=\s*[\]}])/g, "")

/** Blanks out comment lines and a Markdown fence. */
const withoutRemarks = (text: string): string => text.replace(/^[ \t]*(?:\/\/|#|```).*/gm, "")

const parse = (text: string): Either.Either<unknown, unknown> =>
  Either.orElse(
    Either.try(() => JSON.parse(text)),
    () => Either.try(() => JSON.parse(mend(text)))
  )

/** The path to every scalar that occurs in any row. */
const fieldsOf = (rows: ReadonlyArray<unknown>): Array<ReadonlyArray<string>> => {
  const fields = new Map<string, ReadonlyArray<string>>()
  const visit = (value: unknown, path: ReadonlyArray<string>, id: string): void => {
    if (value instanceof BrokenLine || (value === null && path.length === 0) || fields.size > limits.columns) return
    if (typeof value !== "object" || value === null || path.length === deepestField) {
      if (!fields.has(id)) fields.set(id, path)
    } else for (const [key, item] of Object.entries(value)) visit(item, [...path, key], `${id}\n${key}`)
  }
  for (const row of rows) visit(row, [], "")
  return [...fields.values()]
}

const cellAt = (row: unknown, field: ReadonlyArray<string>): Cell =>
  row instanceof BrokenLine
    ? row.text
    : toCell(field.reduce((value, key) => (typeof value === "object" && value ? Reflect.get(value, key) : null), row))

/** A frame's columns. `title` is its name, which is put before theirs when it is `amongOthers`. */
const columnsOf = ({ rows, keys, names }: Frame, title: string, amongOthers: boolean): Array<NamedCells> => {
  const fields = fieldsOf(rows)
  const positional = !rows.some((row) => isObject(row) && !(row instanceof BrokenLine))
  const nameOf = (field: ReadonlyArray<string>): string => {
    if (field.length === 0) return title
    if (positional && names === undefined) return fields.length === 2 && field[0] === "1" ? title : ""
    const name = positional ? [names?.[Number(field[0])]].flat().map(toCell).join(" ") : field.join(" ")
    return amongOthers && !/^(date|time|timestamp)$/i.test(name) ? `${title} ${name}` : name
  }
  return [
    ...(keys ? [{ name: "", cell: (row: number) => toCell(keys[row]) }] : []),
    ...fields.map((field) => ({ name: nameOf(field), cell: (row: number) => cellAt(rows[row], field) }))
  ]
}

const toGrid = Effect.fnUntraced(function* (frames: ReadonlyArray<Frame>, lines?: ReadonlyArray<number>) {
  const rows = frames.reduce((top, { rows }) => Math.max(top, rows.length), 0)
  yield* checkSize(rows, 1)
  const titles = titlesOf(frames)
  const columns = frames.flatMap((frame, i) => columnsOf(frame, titles[i], frames.length > 1))
  yield* checkSize(rows, columns.length)
  return fromColumns(columns, rows, lines)
})

/** Whether text starts like JSON, and not like a title in brackets. */
export const looksLikeJson = (head: string): boolean =>
  /^\s*(\{\s*["}]|\[\s*([-\d"[\]{]|null|NaN))/.test(withoutRemarks(head))

const readLines = Effect.fnUntraced(function* (texts: ReadonlyArray<string>) {
  yield* checkSize(texts.filter(Boolean).length, 1)
  const rows: Array<unknown> = []
  const lines: Array<number> = []
  yield* forEachIndex(texts.length, (i) => {
    const text = texts[i].trim()
    if (text === "") return
    rows.push(Either.getOrElse(parse(text.replace(/,$/, "")), () => new BrokenLine(text)))
    lines.push(i + 1)
  })
  return yield* toGrid([{ path: [], rows }], lines)
})

/** Whether most lines hold a record or an array of their own. */
const isJsonLines = (text: string): boolean => {
  const lines = text.split(/[\r\n]+/, 20).filter((line) => line.trim() !== "")
  const holdsRow = (line: string) => typeof Either.getOrUndefined(parse(line.replace(/,\s*$/, ""))) === "object"
  return lines.length > 1 && share(lines, holdsRow) >= 0.5
}

export const readJson = Effect.fnUntraced(function* (bytes: Uint8Array) {
  if (bytes.length > limits.jsonBytes) {
    return yield* new InputTooLarge({ measure: "bytes of JSON", limit: limits.jsonBytes })
  }
  const text = withoutRemarks(new TextDecoder().decode(bytes))
  const document = parse(text)
  if (Either.isLeft(document)) {
    if (isJsonLines(text)) return yield* readLines(text.split(/\r\n|\r|\n/))
    const reason = `The file starts like JSON but is not valid: ${quote(String(document.left), 200)}`
    return yield* new UnreadableFile({ reason, remedy: "Check that it is complete" })
  }
  const frames = tablesIn(document.right)
  if (frames.length > 0) return yield* toGrid(frames)
  const reason = `The JSON holds no list of numbers or records: ${quote(text.slice(0, 1000).replace(/\s+/g, " "), 200)}`
  return yield* new UnreadableFile({ reason, remedy: "Check that the download worked" })
})
