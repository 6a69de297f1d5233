/** What is learnt from a workbook's parts, and mended in it, before the reader sees it. */
import type { Extent } from "./size.js"

export type Parts = ReadonlyMap<string, Uint8Array>

/** A sheet's extent, and how many of its cells hold something. */
interface Size extends Extent {
  readonly filled: number
}

const columnNumber = (letters: string): number =>
  [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0)

/** A sheet of xlsx, by the addresses of its cells. */
const addressed = (xml: string): Size => {
  let [rows, columns] = [0, 0]
  for (const [, letters, row] of xml.matchAll(/\sr=["']([A-Z]+)(\d+)["'][^<>]*(?<!\/)>/g)) {
    rows = Math.max(rows, Number(row))
    columns = Math.max(columns, columnNumber(letters))
  }
  return { rows, columns, filled: occurrences(xml, /<\/(?:\w+:)?c>/g) }
}

/** A sheet of ods, where a few bytes can repeat a cell over any area. */
const repeated = (xml: string): Size => {
  let [rows, columns, filled, row, column, height] = [0, 0, 0, 0, 0, 1]
  for (const [tag, kind] of xml.matchAll(/<(?:\w+:)?(?:covered-)?table-(row|cell)[\s/>][^<]*/g)) {
    const times = Number(/-repeated=["'](\d+)/.exec(tag)?.[1] ?? 1)
    if (kind === "row") [row, column, height] = [row + times, 0, times]
    else column += times
    if (kind === "row" || !/value-type|(?<!\/)>/.test(tag)) continue
    rows = row
    columns = Math.max(columns, column)
    filled += height * times
  }
  return { rows, columns, filled }
}

/** A sheet of xlsb, by its records (MS-XLSB 2.1.4): 0 starts a row, 1 to 11 are cells, and 12 to 18 cells that follow the last. */
const recorded = (bytes: Uint8Array): Size => {
  let [rows, columns, filled, row, column, at] = [0, 0, 0, 0, 0, 0]
  const varint = (left = 3): number =>
    bytes[at] > 127 && left > 0 ? (bytes[at++] & 127) + 128 * varint(left - 1) : bytes[at++]
  while (at < bytes.length) {
    const [type, length] = [varint(), varint()]
    const position = bytes[at] + (bytes[at + 1] << 8) + (bytes[at + 2] << 16) + 1
    if (type === 0) row = position
    else if (type <= 18) column = type <= 11 ? position : column + 1
    const holdsValue = type >= 2 && type <= 18 && type !== 12
    if (holdsValue) [rows, columns, filled] = [Math.max(rows, row), Math.max(columns, column), filled + 1]
    at += length
  }
  return { rows, columns, filled }
}

const formulaWithoutValue = /(?:<\/f>|<f\b[^<>]*\/>)\s*(?:<v\s*\/>|<v><\/v>)?\s*<\/c>/g
/** A formula whose saved value is empty text. */
const emptyTextResult = /t="str"[^<>]*>\s*<f\b[^<>]*(?:\/>|>[^<]*<\/f>)\s*(?:<v\s*\/>|<v><\/v>)/g

const occurrences = (xml: string, pattern: RegExp): number => {
  let found = 0
  for (const _ of xml.matchAll(pattern)) found++
  return found
}

/** The extent of each sheet, and how many formulas were saved without their values. */
export const survey = (parts: Parts) => {
  const extents: Array<Size> = []
  let uncalculated = 0
  for (const [path, bytes] of parts) {
    if (/worksheets\/[^/]+\.bin$/i.test(path)) extents.push(recorded(bytes))
    if (!/^content\.xml$|worksheets\/[^/]+\.xml$/i.test(path)) continue
    const xml = new TextDecoder().decode(bytes)
    extents.push(...(path === "content.xml" ? xml.split(/<(?:\w+:)?table[\s>]/).map(repeated) : [addressed(xml)]))
    uncalculated += occurrences(xml, formulaWithoutValue) - occurrences(xml, emptyTextResult)
  }
  return { extents, uncalculated }
}

const schemas = "http://schemas.openxmlformats.org"
const contentsPath = "[Content_Types].xml"

/** Scripts that write xlsx leave out the namespace, or parts from the list of contents. The reader needs both. */
export const completed = (parts: Parts): Parts => {
  if (!parts.has("xl/workbook.xml")) return parts
  const textOf = (path: string) => new TextDecoder().decode(parts.get(path))
  const contents = textOf(contentsPath) || `<Types xmlns="${schemas}/package/2006/content-types"></Types>`
  const unlisted = ["styles", "sharedStrings"]
    .filter((name) => parts.has(`xl/${name}.xml`) && !contents.includes(`.${name}+xml`))
    .map(
      (name) =>
        `<Override PartName="/xl/${name}.xml" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${name}+xml"/>`
    )
  const workbook = textOf("xl/workbook.xml").replace(
    /<workbook\b(?![^>]*xmlns=)/,
    `$& xmlns="${schemas}/spreadsheetml/2006/main"`
  )
  const encoder = new TextEncoder()
  return new Map(parts)
    .set(contentsPath, encoder.encode(contents.replace("</Types>", `${unlisted.join("")}$&`)))
    .set("xl/workbook.xml", encoder.encode(workbook))
}
