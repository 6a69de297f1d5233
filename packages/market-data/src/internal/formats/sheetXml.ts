/** What is done to a sheet's XML before the workbook reader sees it. */

/** The cells from A1 to the last row and the last column in use. The reader makes every one of them. */
export const extent = (xml: string): number => {
  let rows = 0
  let columns = 1
  for (const [, letters, row, empty] of xml.matchAll(/\sr=["']([A-Z]*)(\d+)["'][^<>]*?(\/?)>/g)) {
    rows = Math.max(rows, Number(row))
    if (empty) continue
    const column = [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0)
    columns = Math.max(columns, column)
  }
  return rows * columns
}

/** One more row, whose only cell keeps the reader from trimming the empty rows before it. */
const endMark = (row: number): string => `<row r="${row}"><c r="A${row}"><v>0</v></c></row>`

/**
 * A sheet as sheets of about `size` characters, each with its rows numbered from 1. A piece that another follows
 * ends in an extra row, to be dropped. The reader recurses and copies its rows as it goes, so that in one piece a long
 * sheet takes quadratic time and can exhaust the stack.
 */
export function* piecesOf(xml: string, size: number): Generator<string, void> {
  const rowTag = /<(?:\w+:)?row\s(?:[^<>]*?\s)?r="(\d+)"/g
  const start = rowTag.exec(xml)?.index
  const end = xml.search(/<\/(?:\w+:)?sheetData>/)
  if (start === undefined || end - start <= size) return yield xml
  for (let from = start, rowsBefore = 0; from < end; ) {
    rowTag.lastIndex = from + size
    const next = rowTag.exec(xml)
    const to = next?.index ?? end
    const rows = xml.slice(from, to).replace(/(\sr="[A-Z]*)(\d+)/g, (_, name, row) => name + (row - rowsBefore))
    yield xml.slice(0, start) + rows + (next ? endMark(Number(next[1]) - rowsBefore) : "") + xml.slice(end)
    from = to
    rowsBefore = Number(next?.[1]) - 1
  }
}
