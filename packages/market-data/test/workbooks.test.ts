import { gzipSync } from "node:zlib"
import * as XLSX from "@e965/xlsx"
import { assert, describe, it } from "@effect/vitest"
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate"
import { shownBy } from "../src/internal/formats/sheetGrid.js"
import { assertClose, assertCloses, bars, market, otherBars, read, refusal, returns, workbook } from "./market.js"

const types = ["xlsx", "xlsb", "xls", "ods", "xlml"]
const number = (v, z) => ({ t: "n", v, z })
const sheetOf = (rows = bars, value = (b) => b.close, date = (b) => number(b.serial, "yyyy/mm/dd")) =>
  XLSX.utils.aoa_to_sheet([["Date", "X"], ...rows.map((b) => [date(b), value(b)])])
const written = (bookType, Sheets = { Data: sheetOf() }, Workbook = {}) =>
  XLSX.write({ SheetNames: Object.keys(Sheets), Sheets, Workbook }, { bookType, type: "buffer", compression: true })

/** A zip archive with the text of one part changed. */
const edited = (zip, path, change) => {
  const parts = unzipSync(zip)
  return zipSync({ ...parts, [path]: strToU8(change(strFromU8(parts[path]))) })
}
const [sheetPath, secondPath] = ["xl/worksheets/sheet1.xml", "xl/worksheets/sheet2.xml"]
const withNotes = (type) => written(type, { Data: sheetOf(), Notes: XLSX.utils.aoa_to_sheet([["note"]]) })
const markup = (type) => written(type).toString()

it.each([...types, "biff5", "html"])("are read as %s", async (type) => {
  assertCloses(await read(written(type)))
})

it.each(["xlsx", "xlsb", "xls"])("keep their dates in the 1904 system, as %s", async (type) => {
  for (const format of ["yyyy-mm-dd", "General"]) {
    const Data = sheetOf(bars, undefined, (b) => number(b.serial - 1462, format))
    assertCloses(await read(written(type, { Data }, { WBProps: { date1904: true } })))
  }
})

it("are read inside an archive, with backslashes in their paths, and without addresses", async () => {
  const parts = Object.entries(unzipSync(edited(written("xlsx"), sheetPath, (xml) => xml.replace(/ r="\w+"/g, ""))))
  const odd = zipSync(Object.fromEntries(parts.map(([path, bytes]) => [path.replaceAll("/", "\\"), bytes])))
  assertCloses(await read(zipSync({ "prices.xlsx": odd })))
  assertCloses(await read(gzipSync(written("xls"))))
})

it("say so where the sheet in use has formulas without values, and do not take them for zeros", async () => {
  const rows = [["Date", "Close"], ...bars.map((bar) => [bar, bar.close])]
  const uncalculated = edited(workbook({ A: rows, B: rows }), sheetPath, (xml) =>
    xml.replace(/(?<="B\d+">)<v>.*?<\/v>/g, "<f>C1</f>")
  )
  assert.match((await refusal(uncalculated, { sheet: "A" })).message, /60 formulas without a saved value/)
  assert.isEmpty((await read(uncalculated)).warnings)
})

describe("number formats", () => {
  it.each(
    Object.entries({
      number: [
        ...["General", "HK$#,##0.00", "Euro Currency", "0.00E+00", "#,##0.00 DM", "CHF 0.00", "DKK General", "@"],
        ...['0.0 "days"', '0.00"%"', "0.00\\%", "0\\ \\d\\d", "[$HKD] 0.00", "[$¥-411]#,##0", "[Red]0.00_%", "0.0,,M"]
      ],
      percent: ["0.00%", "[$-409]0%;[Red]\\-0%", '0.0% "yy"'],
      date: [
        ...[
          "m/d/yy",
          "[$-F800]dddd\\,\\ mmmm\\ dd",
          'yyyy"年"m"月"',
          "[$-411]ge.m.d",
          "h:mm AM/PM",
          "mm:ss.000",
          "[h]"
        ],
        ...["d-mmm;@", "yyyy-mm-ddThh:mm:ssZ", "yyyy-mm-dd 00:00:00", "TT.MM.JJJJ"]
      ]
    })
  )("are told to show a %s", (shown, formats) => {
    for (const format of formats) assert.strictEqual(shownBy(format), shown, format)
  })

  it.each(["xlsx", "xlsb", "xls", "xlml"])("leave prices in a currency as they are, in %s", async (type) => {
    assertCloses(await read(written(type, { Data: sheetOf(bars, (b) => number(b.close, "HK$#,##0.00")) })))
  })

  it.each(types)("do not let a yield in percent pass for a price, in %s", async (type) => {
    const yields = sheetOf(market({ length: 200 }), (b) => number(b.close / 4e4, "0.00%"))
    assert.include(await refusal(written(type, { yields })), { _tag: "AmbiguousFormat", option: "input" })
  })

  it("know a percentage of ods by its type alone", async () => {
    const plain = written("ods", { yields: sheetOf(market({ length: 200 }), (b) => b.close / 4e4) })
    const typed = edited(plain, "content.xml", (xml) =>
      xml.replace(/"float"(?=[^<>]*value="0\.0)|(?<=value="0\.0[^<>]*)"float"/g, '"percentage"')
    )
    assert.include(await refusal(typed), { _tag: "AmbiguousFormat", option: "input" })
  })

  it("keep the stored values of returns in percent", async () => {
    const Data = sheetOf(bars.slice(1), (b) => number(returns[b.i - 1] / 100, "0.0%"))
    assertClose(
      (await read(written("xlsx", { Data }))).returns,
      returns.map((value) => value / 100)
    )
  })
})

describe("sheets that are not in use", () => {
  const both = () => ({ Data: sheetOf(), Cache: sheetOf(otherBars) })

  it.each(["xlsx", "xlsb", "xls", "xlml"])("may be hidden, and are then read only by name, in %s", async (type) => {
    for (const Hidden of [1, 2]) {
      const book = written(type, both(), { Sheets: [{ Hidden: 0 }, { Hidden }] })
      assertCloses(await read(book))
      assertCloses(await read(book, { sheet: "Cache" }), otherBars)
    }
  })

  it("may be hidden in ods", async () => {
    const style =
      '<style:style style:name="off" style:family="table"><style:table-properties table:display="false"/></style:style>'
    const hide = (xml) =>
      xml.replace("</office:automatic-styles>", `${style}$&`).replace(/(?<="Cache" table:style-name=")\w+/, "off")
    assertCloses(await read(edited(written("ods", both()), "content.xml", hide)))
  })

  it("may be charts", async () => {
    const book = edited(withNotes("xlsx"), "xl/_rels/workbook.xml.rels", (xml) =>
      xml.replace('worksheet" Target="worksheets/sheet2', 'chartsheet" Target="chartsheets/sheet1')
    )
    assertCloses(await read(zipSync({ ...unzipSync(book), "xl/chartsheets/sheet1.xml": strToU8("<chartsheet/>") })))
  })

  it("may be damaged, if another is named", async () => {
    const book = edited(withNotes("xlsx"), secondPath, (xml) => xml.replace('t="str"', 't="s"'))
    assert.strictEqual((await refusal(book, { sheet: 2 }))._tag, "UnreadableFile")
    assertCloses(await read(book, { sheet: 1 }))
  })
})

describe("a small workbook takes little memory", () => {
  const afterCells = (extra) => (xml) => xml.replace("</sheetData>", `$&${extra}`)
  const stray = (xml) => xml.replace("</sheetData>", '<row r="1048576"><c r="XFD1048576" t="str"><v>x</v></c></row>$&')

  it.each([
    ["a link", sheetPath, afterCells('<hyperlinks><hyperlink ref="A1:XFD1048576" location="A1"/></hyperlinks>')],
    ["a merge", sheetPath, afterCells('<mergeCells><mergeCell ref="C1:XFD1048576"/></mergeCells>')],
    ["a dimension", sheetPath, (xml) => xml.replace("A1:B61", "A1:XFD1048576")],
    ["an array formula", sheetPath, (xml) => xml.replace("<v>", '<f t="array" ref="A1:XFD1048576">1</f>$&')],
    ["a stray cell", sheetPath, stray],
    ["a stray cell in another sheet", secondPath, stray]
  ])("with %s that reaches the last cell of xlsx", async (_, path, change) => {
    assertCloses(await read(edited(withNotes("xlsx"), path, change)))
  })

  it.each([
    ["xlsb", 4, 0xfffff, 0x3fff],
    ["xls", 2, 0xffff, 0xffff]
  ])("with a link over a whole sheet of %s", async (type, size, ...last) => {
    const Data = sheetOf()
    Data.B40.l = { Target: "#Data!A1" }
    const encode = (numbers) => Buffer.concat(numbers.map((n) => Buffer.from(Uint32Array.of(n).buffer, 0, size)))
    const widen = (bytes) => {
      const copy = Buffer.from(bytes)
      encode([0, last[0], 0, last[1]]).copy(copy, copy.lastIndexOf(encode([39, 39, 1, 1])))
      return copy
    }
    const [book, path] = [written(type, { Data }), "xl/worksheets/sheet1.bin"]
    const parts = type === "xlsb" && unzipSync(book)
    assertCloses(await read(parts ? zipSync({ ...parts, [path]: widen(parts[path]) }) : widen(book)))
  })

  it("with far cells and wide columns in markup", async () => {
    const far =
      '<Row ss:Index="1048576"><Cell ss:Index="16384" ss:MergeDown="9999999"><Data ss:Type="String">x</Data></Cell></Row>'
    assertCloses(await read(markup("xlml").replace("</Table>", `${far}$&`)))
    assertCloses(await read(markup("html").replace("</table>", '<tr><td colspan="99999999">x</td><td>y</td></tr>$&')))
    assert.include(await refusal(markup("xlml").replace("<Table>", '$&<Column ss:Span="99999999"/>')), {
      measure: "cells"
    })
  })

  it("where the styles of Excel's XML are each other's parents", async () => {
    const styles = '<Style ss:ID="a" ss:Parent="b"></Style><Style ss:ID="b" ss:Parent="a"></Style></Styles>'
    const cell = '<Row><Cell ss:StyleID="a"><Data ss:Type="String">x</Data></Cell></Row></Table>'
    const cyclic = markup("xlml").replace("</Styles>", styles).replace("</Table>", cell)
    assert.include(cyclic, styles)
    assertCloses(await read(cyclic))
  })

  it("where ods repeats cells: freely if they are empty or in another sheet", async () => {
    const repeating = (content) =>
      edited(withNotes("ods"), "content.xml", (xml) =>
        xml.replace(
          /<\/table:table>(?![\s\S]*<\/table:table>)/,
          `<table:table-row table:number-rows-repeated="1000000"><table:table-cell table:number-columns-repeated="19">${content}</table:table-cell></table:table-row>$&`
        )
      )
    const filled = repeating('<text:p>x<text:s text:c="999999999"/></text:p>')
    assertCloses(await read(filled))
    assert.include(await refusal(filled, { sheet: "Notes" }), { _tag: "InputTooLarge", measure: "cells" })
    assert.include(await refusal(repeating(""), { sheet: "Notes" }), { _tag: "NoSeries" })
  })

  it("or is refused before it is unpacked", async () => {
    const book = Buffer.from(written("xlsx"))
    // The size in the directory's entry, which precedes the name by 22 bytes.
    book.writeUInt32LE(400_000_000, book.lastIndexOf(sheetPath) - 22)
    assert.include(await refusal(book), { _tag: "InputTooLarge", measure: "bytes once unpacked" })
  })
})
