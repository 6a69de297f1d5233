/**
 * A workbook's parts, measured and mended before the reader sees them. The reader makes an object for every cell that a
 * link covers or that ods repeats, so a few bytes could otherwise take gigabytes.
 */

/** What reading a part will cost. */
export interface Size {
  /** How many values the reader will hold. */
  readonly values: number
  /** The cells from the first to the last in use, where that is known. */
  readonly area: number
}

export interface Part extends Size {
  readonly bytes: Uint8Array
}

export const total = (sizes: Iterable<Size>): Size =>
  [...sizes].reduce((a, b) => ({ values: a.values + b.values, area: a.area + b.area }), { values: 0, area: 0 })

/** Pictures, charts, comments, macros and caches, and the lists that tie them to the sheets. */
const unusedPart =
  /sheets\/_rels\/|^xl\/(drawings|charts\/|embeddings|pivot|printerSettings|activeX|calcChain|comments|threadedComments|vbaProject)|^Object/i

export const isUsedPart = (path: string): boolean => /\.(xml|bin|rels)$/i.test(path) && !unusedPart.test(path)

const textOf = (bytes: Uint8Array | undefined): string =>
  new TextDecoder(bytes?.[0] === 0xff ? "utf-16le" : bytes?.[0] === 0xfe ? "utf-16be" : "utf-8").decode(bytes)

const occurrences = (xml: string, pattern: RegExp): number => {
  let found = 0
  for (const _ of xml.matchAll(pattern)) found++
  return found
}

const columnNumber = (letters: string): number =>
  [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0)

/** A part of xlsx, without its links. */
const xlsxPart = (bytes: Uint8Array): Part => {
  const xml = textOf(bytes)
  let [rows, columns] = [0, 0]
  for (const [, letters, row] of xml.matchAll(/\sr=["']([A-Z]+)(\d+)["'][^<>]*(?<!\/)>/g)) {
    rows = Math.max(rows, Number(row))
    columns = Math.max(columns, columnNumber(letters))
  }
  const unlinked = xml.replace(/<(?:\w+:)?hyperlink\s[^<>]*>/g, "")
  return {
    bytes: unlinked.length === xml.length ? bytes : new TextEncoder().encode(unlinked),
    values: occurrences(xml, /<\/(?:\w+:)?(?:c|si)>|<(?:\w+:)?(?:c\s[^<>]*\bt=[^<>]*|si)\/>/g),
    area: rows * columns
  }
}

/** Record types of xlsb (MS-XLSB 2.3.2). Types 1 to 11 are cells, and 12 to 18 cells that follow the last. */
const xlsbRecords = { row: 0, blank: 1, shortBlank: 12, sharedString: 19, link: 494 }

/** A part of xlsb, up to its first link: links come after the cells. */
const xlsbPart = (bytes: Uint8Array): Part => {
  let [rows, columns, values, row, column, at] = [0, 0, 0, 0, 0, 0]
  const varint = (left = 3): number =>
    bytes[at] > 127 && left > 0 ? (bytes[at++] & 127) + 128 * varint(left - 1) : bytes[at++]
  while (at < bytes.length) {
    const start = at
    const [type, length] = [varint(), varint()]
    if (type === xlsbRecords.link) return { bytes: bytes.subarray(0, start), values, area: rows * columns }
    const position = bytes[at] + (bytes[at + 1] << 8) + (bytes[at + 2] << 16) + 1
    if (type === xlsbRecords.row) row = position
    else if (type < xlsbRecords.sharedString) column = type < xlsbRecords.shortBlank ? position : column + 1
    const holdsValue = type > xlsbRecords.blank && type <= xlsbRecords.sharedString && type !== xlsbRecords.shortBlank
    if (holdsValue) [rows, columns, values] = [Math.max(rows, row), Math.max(columns, column), values + 1]
    at += length
  }
  return { bytes, values, area: rows * columns }
}

/** Record types of xls (MS-XLS 2.3). The reader passes over a `selection`. */
const xlsRecords = { numbers: 0xbd, link: 0x1b8, linkTip: 0x800, selection: 0x1d }

/** The records of xls, without their links. Each may be a value, and one type holds a number in every six bytes. */
export const xlsPart = (records: ArrayLike<number>): Part => {
  const bytes = new Uint8Array(records)
  const view = new DataView(bytes.buffer)
  let values = 0
  for (let at = 0; at + 4 <= bytes.length; at += 4 + view.getUint16(at + 2, true)) {
    const type = view.getUint16(at, true)
    if (type === xlsRecords.link || type === xlsRecords.linkTip) view.setUint16(at, xlsRecords.selection, true)
    values += type === xlsRecords.numbers ? view.getUint16(at + 2, true) / 6 : 1
  }
  return { bytes, values, area: Number.POSITIVE_INFINITY }
}

/** A sheet of ods, where a row or a cell may be repeated any number of times. */
const odsSize = (xml: string): Size => {
  let [rows, columns, values, row, column, height] = [0, 0, 0, 0, 0, 1]
  for (const [tag, kind, closing] of xml.matchAll(/<(?:\w+:)?(?:covered-)?table-(row|cell)[\s/>][^<]*(<\/)?/g)) {
    const times = Number(/-repeated=["'](\d+)/.exec(tag)?.[1] ?? 1)
    if (kind === "row") [row, column, height] = [row + times, 0, times]
    else column += times
    const isEmpty = !tag.includes("value-type") && (closing !== undefined || tag.includes("/>"))
    if (kind !== "row" && !isEmpty) [rows, columns, values] = [row, Math.max(columns, column), values + height * times]
  }
  return { values, area: rows * columns }
}

const attribute = (tag: string, name: string): string | undefined =>
  new RegExp(`[\\s:]${name}=(["'])(.*?)\\1`).exec(tag)?.[2]

/** The reader learns that a cell is a percentage only from a style of its own, while LibreOffice styles whole columns. */
const percentStyle =
  '<number:percentage-style style:name="percent"><number:number/><number:text>%</number:text></number:percentage-style>' +
  '<style:style style:name="percent" style:family="table-cell" style:data-style-name="percent"/>'

/** The content of ods. A sheet whose repeats exceed `most` values loses them, and is named as `oversized`. */
const odsContent = (bytes: Uint8Array, most: number) => {
  const [head, ...sheets] = textOf(bytes)
    .replace(/<text:s text:c="\d{3,}"\/>/g, "<text:s/>")
    .replace(/office:value-type="percentage"/g, '$& table:style-name="percent"')
    .split(/(?=<(?:\w+:)?table[\s>])/)
  const hiddenStyles = head
    .split(/<(?:\w+:)?style\s/)
    .flatMap((style) => (/:display=["']false/.test(style) ? attribute(style, "name") : undefined) ?? [])
  const [hidden, oversized]: Array<Array<string>> = [[], []]
  let size: Size = { values: 0, area: 0 }
  const kept = sheets.map((whole) => {
    const tag = whole.slice(0, whole.indexOf(">"))
    const name = attribute(tag, "name") ?? ""
    const fits = size.values + odsSize(whole).values <= most
    const xml = fits ? whole : whole.replace(/-repeated=(["'])\d+\1/g, '-repeated="1"')
    if (!fits) oversized.push(name)
    if (hiddenStyles.includes(attribute(tag, "style-name") ?? "")) hidden.push(name)
    size = total([size, odsSize(xml)])
    return xml
  })
  const xml = head.replace("<office:body", `${percentStyle}$&`) + kept.join("")
  return { ...size, bytes: new TextEncoder().encode(xml), hidden, oversized }
}

/** HTML or Excel's XML, in which the reader copies a column's style for every column that it spans. */
export const markupSize = (markup: string): Size => {
  let values = occurrences(markup, /<\/(?:t[dh]|(?:\w+:)?Cell)>/gi)
  for (const [, span] of markup.matchAll(/<(?:\w+:)?Column\b[^<>]*\bSpan=["'](\d+)/gi)) values += Number(span)
  return { values: values + odsSize(markup).values, area: Number.POSITIVE_INFINITY }
}

const styleTag = /<(?:[^\s<>:"]*:)?Style\s(?:"[^"]*"|[^"<>])*>/gi
const parentAttribute = /\b(?:\w+:)?Parent=(["'])(.*?)\1/gs

/** Excel's XML in which no style's parent has a parent, as Excel writes it. The reader would follow a cycle for ever. */
export const withoutStyleCycles = (markup: string): string => {
  const children = (markup.match(styleTag) ?? []).filter((tag) => tag.includes("Parent="))
  // The reader files a style without an ID under "undefined".
  const names = new Set(children.map((tag) => String(attribute(tag, "ID"))))
  return markup.replace(styleTag, (tag) =>
    tag.replace(parentAttribute, (whole, _, parent: string) => (names.has(parent) ? "" : whole))
  )
}

const schemas = "http://schemas.openxmlformats.org"
const contentsPath = "[Content_Types].xml"

/** Scripts that write xlsx leave out the namespace, or parts from the list of contents. The reader needs both. */
const completed = (parts: ReadonlyMap<string, Uint8Array>): ReadonlyMap<string, Uint8Array> => {
  if (!parts.has("xl/workbook.xml")) return parts
  const contents = textOf(parts.get(contentsPath)) || `<Types xmlns="${schemas}/package/2006/content-types"></Types>`
  const unlisted = ["styles", "sharedStrings"]
    .filter((name) => parts.has(`xl/${name}.xml`) && !contents.includes(`.${name}+xml`))
    .map(
      (name) =>
        `<Override PartName="/xl/${name}.xml" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${name}+xml"/>`
    )
  const workbook = textOf(parts.get("xl/workbook.xml")).replace(
    /<workbook\b(?![^>]*xmlns=)/,
    `$& xmlns="${schemas}/spreadsheetml/2006/main"`
  )
  const encoder = new TextEncoder()
  return new Map(parts)
    .set(contentsPath, encoder.encode(contents.replace("</Types>", `${unlisted.join("")}$&`)))
    .set("xl/workbook.xml", encoder.encode(workbook))
}

/** The parts of xlsx, xlsb or ods as the reader is to see them, and the sheets of ods that it cannot judge itself. */
export const prepareParts = (files: ReadonlyMap<string, Uint8Array>, mostValues: number) => {
  const content = files.get("content.xml")
  const ods = content && odsContent(content, mostValues)
  const prepare = (path: string, bytes: Uint8Array): Part =>
    ods && bytes === content ? ods : /\.bin$/i.test(path) ? xlsbPart(bytes) : xlsxPart(bytes)
  const parts = new Map([...completed(files)].map(([path, bytes]) => [path, prepare(path, bytes)]))
  return { parts, hidden: ods?.hidden ?? [], oversized: ods?.oversized ?? [] }
}

const formulaWithoutValue = /(?:<\/f>|<f\b[^<>]*\/>)\s*(?:<v\s*\/>|<v><\/v>)?\s*<\/c>/g
/** A formula whose saved value is empty text. */
const emptyTextResult = /t="str"[^<>]*>\s*<f\b[^<>]*(?:\/>|>[^<]*<\/f>)\s*(?:<v\s*\/>|<v><\/v>)/g

/** How many formulas were saved without their values in a sheet of xlsx, given by its position. */
export const uncalculatedIn = (files: ReadonlyMap<string, Uint8Array>, sheet: number): number => {
  const tagsOf = (path: string, name: string) =>
    textOf(files.get(path)).match(new RegExp(`<(\\w+:)?${name}\\s[^<>]*>`, "g"))
  const id = attribute(tagsOf("xl/workbook.xml", "sheet")?.[sheet] ?? "", "id")
  const relation = tagsOf("xl/_rels/workbook.xml.rels", "Relationship")?.find((tag) => attribute(tag, "Id") === id)
  const xml = textOf(files.get(`xl/${attribute(relation ?? "", "Target")?.replace(/^\/?xl\//, "")}`))
  return occurrences(xml, formulaWithoutValue) - occurrences(xml, emptyTextResult)
}
