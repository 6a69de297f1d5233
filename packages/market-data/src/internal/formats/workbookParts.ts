/** What is learnt from a workbook's XML, and mended in it, before the reader sees it. */
import type { Extent } from "./size.js"

export type Parts = ReadonlyMap<string, Uint8Array>

const columnNumber = (letters: string): number =>
  [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0)

/** A sheet of xlsx, by the addresses of its cells. */
const addressed = (xml: string): Extent => {
  let [rows, columns] = [0, 0]
  for (const [, letters, row] of xml.matchAll(/\sr=["']([A-Z]+)(\d+)["'][^<>]*(?<!\/)>/g)) {
    rows = Math.max(rows, Number(row))
    columns = Math.max(columns, columnNumber(letters))
  }
  return { rows, columns }
}

/** A sheet of ods, where a few bytes can repeat a cell over any area. */
const repeated = (xml: string): Extent => {
  let [rows, columns, row, column] = [0, 0, 0, 0]
  for (const [tag, kind] of xml.matchAll(/<(?:\w+:)?(?:covered-)?table-(row|cell)[\s/>][^<]*/g)) {
    const times = Number(/-repeated=["'](\d+)/.exec(tag)?.[1] ?? 1)
    if (kind === "row") [row, column] = [row + times, 0]
    else column += times
    if (kind === "cell" && /value-type|(?<!\/)>/.test(tag)) [rows, columns] = [row, Math.max(columns, column)]
  }
  return { rows, columns }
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
  const extents: Array<Extent> = []
  let uncalculated = 0
  for (const [path, bytes] of parts) {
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
