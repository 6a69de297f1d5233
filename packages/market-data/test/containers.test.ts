import { gzipSync } from "node:zlib"
import * as XLSX from "@e965/xlsx"
import { assert, describe, it } from "@effect/vitest"
import * as Effect from "effect/Effect"
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate"
import { limits, parseSeries } from "../src/index.js"
import { survey } from "../src/internal/formats/workbookParts.js"
import { assertCloses, bars, file, read, refusal, uniforms, workbook } from "./market.js"

const text = file("Date,Close", (b) => `${b.iso},${b.close}`)
const rows = [["Date", "Close"], ...bars.map((bar) => [bar, bar.close])]

const written = (bookType, date1904 = false, z = "yyyy-mm-dd") => {
  const date = ({ serial }) => ({ t: "n", v: serial - (date1904 ? 1462 : 0), z })
  const book = XLSX.utils.book_new(XLSX.utils.aoa_to_sheet([rows[0], ...bars.map((b) => [date(b), b.close])]), "Data")
  return XLSX.write({ ...book, Workbook: { WBProps: { date1904 } } }, { bookType, type: "buffer", compression: true })
}

/** A zip archive with the text of one part changed. */
const edited = (zip, path, change) => {
  const parts = unzipSync(zip)
  return zipSync({ ...parts, [path]: strToU8(change(strFromU8(parts[path]))) })
}
const sheetPath = "xl/worksheets/sheet1.xml"

describe("workbooks", () => {
  it.each(["xlsx", "xlsb", "xls", "biff5", "ods", "xlml", "html"])("are read as %s", async (type) => {
    assertCloses(await read(written(type)))
  })

  it.each(["xlsx", "xlsb", "xls"])("keep their dates in the 1904 system, as %s", async (type) => {
    assertCloses(await read(written(type, true)))
    assertCloses(await read(written(type, true, "General")))
  })

  it("are read inside an archive, with backslashes in their paths, and without addresses", async () => {
    const parts = Object.entries(unzipSync(edited(written("xlsx"), sheetPath, (xml) => xml.replace(/ r="\w+"/g, ""))))
    const odd = zipSync(Object.fromEntries(parts.map(([path, bytes]) => [path.replaceAll("/", "\\"), bytes])))
    assertCloses(await read(zipSync({ "prices.xlsx": odd })))
    assertCloses(await read(gzipSync(written("xls"))))
  })

  it("say so where formulas have no values, and do not take them for zeros", async () => {
    const uncalculated = edited(workbook({ A: rows }), sheetPath, (xml) =>
      xml.replace(/(?<="B\d+">)<v>.*?<\/v>/g, "<f>C1</f>")
    )
    assert.match((await refusal(uncalculated)).message, /60 formulas without a saved value/)
  })

  it("are held to the limit on cells where ods repeats one", async () => {
    const repeat = (xml) =>
      xml
        .replace("<table:table-row", '$& table:number-rows-repeated="1000000"')
        .replace("<table:table-cell", '$& table:number-columns-repeated="1000"')
    assert.include(await refusal(edited(written("ods"), "content.xml", repeat)), { measure: "cells" })
  })
})

it("measures an xlsb sheet before it is parsed", () => {
  const { extents } = survey(new Map(Object.entries(unzipSync(written("xlsb")))))
  assert.deepStrictEqual(extents, [{ rows: 61, columns: 2, filled: 122 }])
})

describe("archives", () => {
  it.each([
    ["gzip", gzipSync(text)],
    ["zip", zipSync({ "a.csv": strToU8(text) })],
    ["a stored zip", zipSync({ "a.csv": strToU8(text) }, { level: 0 })],
    ["xlsx", workbook({ A: rows })]
  ])("give the right series or an error after any flipped bit: %s", async (_, sound) => {
    const next = uniforms(5)
    for (let run = 0; run < 60; run++) {
      const bytes = Uint8Array.from(sound)
      bytes[Math.floor(next() * bytes.length)] ^= 1 << Math.floor(next() * 8)
      const outcome = await Effect.runPromise(Effect.either(parseSeries(bytes)))
      if (outcome._tag === "Right") assertCloses(outcome.right)
    }
  })

  it("may be gzip files joined end to end", async () => {
    assertCloses(await read(Buffer.concat([gzipSync(text.slice(0, 300)), gzipSync(text.slice(300))])))
  })
})

it("holds a JSON array to the limit on rows", async () => {
  assert.include(await refusal(`[${"1,".repeat(limits.rows)}1]`), { _tag: "InputTooLarge", measure: "rows" })
})
