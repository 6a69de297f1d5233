import { expect, it } from "vitest"
import { bars, file, otherBars, workbook } from "../../packages/market-data/test/market.js"
import { binary, garchJson, scratchFolder, startProgram } from "./harness.js"

const scratch = scratchFolder()
const fitted = async (content, ...flags) =>
  (await garchJson(["fit", scratch("data", content), "--method", "gaussian", ...flags])).data

it("takes every flag that settles how text is read", async () => {
  const line = (b) => `2020-03-20|${b.d}/${b.m}/${b.y}|${b.i === 9 ? "zu" : String(b.close).replace(".", ",")}`
  const content = Buffer.from(file("Expiry|When|Zamkni\xeacie", line), "latin1")
  const form = ["--encoding", "windows-1250", "--delimiter", "pipe", "--decimal", "comma", "--missing", "zu"]
  const dates = ["--date-column", "When", "--date-order", "dmy", "--from", bars[1].iso, "--to", bars[58].iso]
  expect(await fitted(content, ...form, ...dates, "--column", "2", "--input", "prices")).toMatchObject({
    n: 56,
    column: "Zamknięcie",
    firstDate: bars[2].iso,
    lastDate: bars[58].iso
  })
})

it("takes a sheet by its number, and rows without their dates", async () => {
  const sheet = (name, rows) => [["Date", name], ...rows.map((bar) => [bar, bar.close])]
  const content = workbook({ First: sheet("A", otherBars), Second: sheet("B", bars) })
  expect(await fitted(content, "--sheet", "2", "--date-column", "none")).toMatchObject({ column: "B", firstDate: null })
})

it.skipIf(process.platform === "win32")("reads a pipe that is given by its path", async () => {
  const path = scratch(
    "piped.csv",
    file("Date,Close", (bar) => `${bar.iso},${bar.close}`)
  )
  const script = '"$0" "$1" fit <(cat "$2") --method gaussian --json'
  const { stdout } = await startProgram("bash", ["-c", script, process.execPath, binary, path]).finished
  expect(JSON.parse(stdout).data.n).toBe(bars.length - 1)
})

it("saves that a model is of levels, and reads its next file as levels too", async () => {
  const yields = (rows) => file("Date,X", (bar) => `${bar.iso},${bar.close}`, rows)
  const model = scratch("levels.json")
  const { data } = await garchJson([
    "fit",
    scratch("old", yields(bars.slice(0, -1))),
    "--method",
    "gaussian",
    "--input",
    "levels",
    "--save",
    model
  ])
  expect(data).toMatchObject({ kind: "returns", differenced: true })
  const { update } = await garchJson(["forecast", scratch("new", yields(bars)), "--load", model])
  expect(update.applied[0].realized).toBeCloseTo(bars[59].close - bars[58].close, 8)
})

it("fits hours on a clock that shows one twice at the end of summer time", async () => {
  const offset = (i) => (i < 25 ? 2 : 1)
  const line = ({ i, close }) =>
    `${new Date(Date.UTC(2023, 9, 28, i + offset(i))).toJSON().slice(0, 16)}+0${offset(i)}:00,${close}`
  expect((await fitted(file("Date,Close", line))).n).toBe(59)
})
