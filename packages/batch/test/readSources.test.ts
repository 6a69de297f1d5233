import { mkdirSync } from "node:fs"
import * as NodeFileSystem from "@effect/platform-node/NodeFileSystem"
import { expect, it } from "@effect/vitest"
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import { prices, scratchFolder } from "../../../test/cli/harness.js"
import { panel, seriesNames } from "../../../test/cli/panel.js"
import { readSources } from "../src/index.js"

const file = scratchFolder()
const pair = file("pair.csv", panel(["AA", "BB"], 50))

const read = (paths, options) =>
  Stream.runCollect(readSources(paths, options)).pipe(
    Effect.map((chunk) => [...chunk]),
    Effect.provide(NodeFileSystem.layer),
    Effect.runPromise
  )
const names = async (paths, options) => (await read(paths, options)).map(({ name }) => name)

it("takes every column of a panel, and one of a price file", async () => {
  expect(await names([pair])).toEqual(["AA", "BB"])
  expect(await names([pair], { column: "BB" })).toEqual(["BB"])
  expect(await names([prices])).toEqual(["sp500-2000"])
  expect(await names([prices], { allColumns: true })).toEqual(expect.arrayContaining(["open", "close", "adjclose"]))
})

it("keeps the empty columns of a panel, but not those of a price file", async () => {
  const withEmpty = (name, header) => file(name, panel([header], 50).replaceAll("\n", ",\n").replace(",\n", ",BB\n"))
  expect(await names([withEmpty("panel.csv", "AA")])).toEqual(["AA", "BB"])
  expect(await names([withEmpty("quotes.csv", "Close")])).toEqual(["quotes"])
})

/** A panel whose last column holds a word in all but every `nth` row. */
const withText = (headers, nth = Number.POSITIVE_INFINITY) => {
  const rows = panel(headers, 50).split("\n")
  const spoil = (row, t) => (t % nth === 0 ? row : row.replace(/,[^,]*$/, ",abc"))
  return file("text.csv", rows.map(spoil).join("\n"))
}

it.each([
  [["AA", "BB", "CC"], undefined],
  [["AA", "BB", "CC"], 2],
  [["AA", "BB", "CC"], 10],
  [["AA", "BB"], undefined]
])("gives an error for the column of text in %j", async (headers, nth) => {
  const sources = await read([withText(headers, nth)])
  expect(sources.map(({ name }) => name)).toEqual(headers)
  expect(sources.filter(({ error }) => error)).toMatchObject([
    { name: headers.at(-1), error: { _tag: "UnreadableRows" } }
  ])
})

it("takes no label for a series, and says what text it passed over", async () => {
  expect(await names([withText(["AA", "BB", "Comment"])])).toEqual(["AA", "BB"])
  expect(await names([withText(["Close", "Sector"])])).toEqual(["text"])
  const [first] = await read([withText(["AA", "BB"])])
  expect(first.series.assumptions).toContain('Found text, not numbers, under "BB".')
})

it("takes no wide panel for bars because of its tickers", async () => {
  const tickers = [...seriesNames(10), "LOW", "OPEN", "PX"]
  expect(await names([file("wide.csv", panel(tickers, 50))])).toEqual(tickers)
})

it.each(["Volume", "Open"])("refuses an empty close, and does not read %s instead", async (other) => {
  const text = panel([other], 50).replaceAll("\n", ",\n").replace(",\n", ",Close\n")
  const [{ error }] = await read([file("no-close.csv", text)])
  expect(error.message).toContain('"Close" has no values')
})

it("tells the series of several files apart", async () => {
  expect(await names([prices, pair])).toEqual(["sp500-2000", "pair:AA", "pair:BB"])
  mkdirSync(file("other"))
  const twins = ["X.csv", "other/X.csv"].map((name) => file(name, panel(["A"], 50)))
  expect(await names(twins)).toEqual(twins)
})

it("turns a file that cannot be read into one error, and keeps count", async () => {
  const sources = await read([file("absent.csv"), pair, file("empty.csv", "")])
  expect(sources.map(({ error }) => error?._tag)).toEqual(["UnreadableFile", undefined, undefined, "NoSeries"])
  expect(sources.map(({ total }) => total)).toEqual([3, 4, 4, 4])
})

it("refuses a bad option once, not for each file", async () => {
  await expect(read([pair, prices], { from: "yesterday" })).rejects.toThrow("`from`")
})

it("takes Value for one factor among others, and names the columns that it leaves beside a close", async () => {
  const factors = ["Size", "Value", "Momentum"]
  expect(await names([file("factors.csv", panel(factors, 50))])).toEqual(factors)
  const [{ series }] = await read([file("beside.csv", panel(["Close", "Gold"], 50))])
  expect(series.warnings.at(-1)).toMatchObject({ _tag: "UnreadColumns", message: expect.stringContaining('"Gold"') })
})

it("names the series of a long file by symbol and column", async () => {
  const rows = ["AAA", "BBB"].flatMap((symbol) =>
    Array.from({ length: 28 }, (_, t) => `2024-01-${String(t + 1).padStart(2, "0")},${symbol},${100 + Math.sin(t * t)}`)
  )
  expect(await names([file("long.csv", ["Date,Ticker,Close", ...rows].join("\n"))])).toEqual(["AAA Close", "BBB Close"])
})

it("keeps the order and the count of many small files, which are opened together", async () => {
  const stems = seriesNames(40)
  const paths = stems.map((stem) => file(`${stem}.csv`, stem === "S3" ? "no table" : panel(["Return"], 50)))
  const sources = await read([...paths.slice(0, 20), pair, ...paths.slice(20), file("absent.csv")])
  expect(sources.map(({ name }) => name)).toEqual([
    ...stems.slice(0, 20),
    "pair:AA",
    "pair:BB",
    ...stems.slice(20),
    "absent"
  ])
  expect(sources.filter(({ error }) => error).map(({ name }) => name)).toEqual(["S3", "absent"])
  expect(sources.map(({ total }) => total)).toEqual(sources.map((_, index) => (index < 20 ? 42 : 43)))
})
