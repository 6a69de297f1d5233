/** Text files whose form changes on the way. */
import { assert, it } from "@effect/vitest"
import * as Effect from "effect/Effect"
import { parseTable } from "../src/index.js"
import { assertCloses, bars, file, grouped, market, otherBars, partsOf, read, refusal } from "./market.js"

it.each(["    %\t\t", "    %\t", " %\t", "\t%   "])("splits a row in which a tab became spaces (%#)", async (form) => {
  const line = (b) => b.iso + (b.i % 20 === 7 ? form : "\t%\t").replace("%", b.open) + b.close
  assertCloses(await read(file("Date\tOpen\tClose", line)))
})

it("does not split a date and time beside an empty cell", async () => {
  const line = (b) => `${b.iso} 16:00\t${b.i === 7 ? "" : b.close}\t${b.volume}`
  const series = await read(file(["Report 1  of 2", "Date\tClose\tVolume"], line))
  assertCloses(series, bars.toSpliced(7, 1))
  assert.isEmpty(series.warnings)
})

it.each([
  ["Date Open Adj Close", (b) => `${b.iso}\t${b.open}\t${b.close}`, "Adj Close"],
  ["Date XYZ", (b) => `${b.iso},${b.close}`, "XYZ"],
  ["month day year\tOpen Close", (b) => `${b.m} ${b.d} ${b.y}\t${b.open}\t${b.close}`, "Close"],
  ["Last Price", (b) => `${b.iso}\t${b.close}`, "Last Price"]
])("reads the header %j above rows with another delimiter", async (header, line, column) => {
  const series = await read(file(header, line))
  assertCloses(series)
  assert.strictEqual(series.column, column)
})

it.each([2, 30, 50])("reads rows that have more cells from row %i on", async (first) => {
  const line = (b) => `${b.iso},${b.open},${b.close}${b.i >= first ? `,${b.volume},0.84` : ""}`
  for (const rows of [bars, bars.toReversed()]) {
    const series = await read(file("date,open,close", line, rows))
    assertCloses(series)
    assert.match(series.assumptions[0], /header names fewer cells/)
  }
})

it.each([
  ["inserted", (b) => `${b.volume},${b.close}`],
  ["split at decimal commas", (b) => b.close.toFixed(2).replace(".", ",")],
  ["split at thousands", (b) => grouped(b.close, ",", ".")]
])("refuses later rows whose cells were %s", async (_, later) => {
  const error = await refusal(file("date,close", (b) => `${b.iso},${b.i < 40 ? b.close : later(b)}`))
  assert.strictEqual(error._tag, "UnreadableRows")
})

it("reads years of the Republic of China of which a spreadsheet made 99 into 1999", async () => {
  const rows = market({ first: "2010-11-18" })
  const year = (b) => (b.y === "2010" ? 1999 : 100)
  assertCloses(await read(file("date,close", (b) => `${year(b)}/${b.m}/${b.d},${b.close}`, rows)), rows)
})

it("takes a column of tenors for labels", async () => {
  const one = file("Date,Term,USD/XYZ", (b) => `${b.iso},6M,${b.close}`)
  assertCloses(await read(one))
  assert.lengthOf((await Effect.runPromise(parseTable(one))).columns, 1)
  const stacked = file("Date,Term,Price", (b) => `${b.iso},3M,${otherBars[b.i].close}\n${b.iso},6M,${b.close}`)
  assertCloses(await read(stacked, { column: "6M" }))
  assertCloses(
    await read(
      file("Date,3M,6M", (b) => `${b.iso},${b.open},${b.close}`),
      { column: "6M" }
    )
  )
})

it("refuses closes that a spreadsheet made into dates, and does not take another column for them", async () => {
  const asDate = (b) => partsOf((Math.floor(b.close) - 25_569) * 86_400_000).iso
  const { message } = await refusal(file("Date,Close,Change", (b) => `${b.iso},${asDate(b)},${b.close - b.open}`))
  assert.match(message, /"1904-.*" is not a number/)
})
