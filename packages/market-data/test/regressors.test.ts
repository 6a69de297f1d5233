import { assert, describe, it } from "@effect/vitest"
import * as Effect from "effect/Effect"
import { parseTable } from "../src/index.js"
import { assertClose, bars, file, market, otherBars, read, refusal, returns, uniforms } from "./market.js"

const range = { varianceRegressor: ["range"] }
const log = (price) => 100 * Math.log(price)
const measure = (rows, factor = (_) => 1) =>
  rows.slice(1).map((bar, i) => {
    const [o, h, l, c] = [bar.open, bar.high, bar.low, bar.close].map((price) => log(price * factor(bar)))
    const gap = o - log(rows[i].close * factor(rows[i]))
    return Math.max(0, gap ** 2 + 0.5 * (h - l) ** 2 - (2 * Math.LN2 - 1) * (c - o) ** 2)
  })
const ohlc = (bar) => `${bar.open},${bar.high},${bar.low},${bar.close}`
const plain = (rows) => file("Date,Open,High,Low,Close", (bar) => `${bar.iso},${ohlc(bar)}`, rows)

describe("the range", () => {
  it("is Garman and Klass's measure with the gap, on adjusted prices", async () => {
    const factor = (bar) => (bar.i < 20 ? 0.9 : 1)
    const line = (bar) => `${bar.iso},${ohlc(bar)},${bar.volume},${bar.close * factor(bar)}`
    const series = await read(file("Date,Open,High,Low,Close,Volume,Adj Close", line, bars.toReversed()), range)
    assertClose(series.regressors?.range, measure(bars, factor))
    assert.strictEqual(series.firstPriceTime, bars[0].ms)
  })

  it("needs no header, and takes the units of a column of returns", async () => {
    assertClose(
      (
        await read(
          file([], (bar) => `${bar.iso},${ohlc(bar)}`),
          range
        )
      ).regressors?.range,
      measure(bars)
    )
    const text = file(
      "Date,Open,High,Low,Close,Return",
      (bar) => `${bar.iso},${ohlc(bar)},${returns[bar.i - 1] / 100}`,
      bars.slice(1)
    )
    const { regressors } = await read(text, { ...range, column: "Return" })
    assertClose(
      regressors?.range.map((x) => 1e4 * x),
      measure(bars)
    )
  })

  const both = (bar) => `${bar.iso},${ohlc(bar)},${ohlc(otherBars[bar.i])}`
  it.each([
    [
      "two header rows",
      file([`Price${",Open,High,Low,Close".repeat(2)}`, "Ticker,A,A,A,A,LOW,LOW,LOW,LOW"], both),
      "LOW"
    ],
    ["prefixes", file("Date,A.Open,A.High,A.Low,A.Close,B.Open,B.High,B.Low,B.Close", both), "B.Close"],
    [
      "long format",
      file("Date,Symbol,Open,High,Low,Close", (bar) => [
        `${bar.iso},A,${ohlc(bar)}`,
        `${bar.iso},B,${ohlc(otherBars[bar.i])}`
      ]),
      "B"
    ]
  ])("belongs to the symbol that is read, under %s", async (_, text, column) => {
    const lines = text.replace(/,(?=\d{4}-)/g, "\n")
    assertClose((await read(lines, { ...range, column })).regressors?.range, measure(otherBars))
  })

  it.each([
    ["high under the low", (bar) => ({ high: bar.low, low: bar.high })],
    ["no range", (bar) => ({ high: bar.close, low: bar.close })],
    ["close outside", (bar) => ({ high: bar.low * 1.0001 })],
    ["absent or zero", () => ({ low: 0 })],
    ["wild", (bar) => ({ high: 100 * bar.high })]
  ])("is the squared return in a bar with the fault: %s", async (fault, spoil) => {
    const series = await read(plain(bars.with(9, { ...bars[9], ...spoil(bars[9]) })), range)
    assertClose(series.regressors?.range, measure(bars).with(8, returns[8] ** 2))
    assert.match(series.assumptions.join(), new RegExp(`1 of 59 bars is unsound, first at line 11 .*${fault}`))
  })

  it("runs from the previous close where the open is bad", async () => {
    const previous = bars[8].close
    const widened = {
      ...bars[9],
      open: previous,
      high: Math.max(bars[9].high, previous),
      low: Math.min(bars[9].low, previous)
    }
    const series = await read(plain(bars.with(9, { ...bars[9], open: 0 })), range)
    assertClose(series.regressors?.range, measure(bars.with(9, widened)))
  })

  it.each([
    [plain(bars.map((bar) => ({ ...bar, open: bar.close }))), /open copied from the close/],
    [file("Date,Close", (bar) => `${bar.iso},${bar.close}`), /no open, high and low/]
  ])("is refused, or left out by auto, without sound bars (%#)", async (text, cause) => {
    assert.match((await refusal(text, range)).message, cause)
    const series = await read(text, { varianceRegressor: ["auto"] })
    assert.deepStrictEqual(series.regressors, {})
    assert.match(series.assumptions.join(), cause)
  })

  it("never changes with a later row", async () => {
    const next = uniforms(3)
    const spoil = (bar) => ({
      ...bar,
      [["open", "high", "low"][Math.floor(3 * next())]]: [0, "", bar.close][Math.floor(3 * next())]
    })
    const first = bars.map((bar) => (next() < 0.2 ? spoil(bar) : bar))
    const before = (await read(plain(first), range)).regressors?.range
    for (let row = 2; row < bars.length; row++) {
      const after = (await read(plain(first.with(row, spoil(first[row]))), range)).regressors?.range
      assert.deepStrictEqual(after?.slice(0, row - 1), before?.slice(0, row - 1))
    }
  })
})

describe("a column as a regressor", () => {
  const rv = { varianceRegressor: ["rv"] }
  const withCells = (cells) => file("Date,DAX,RV", (bar) => `${bar.iso},${bar.close},${cells[bar.i] ?? bar.i + 0.5}`)

  it("is aligned with the returns, filled from earlier rows, and no longer a series", async () => {
    const series = await read(withCells({ 1: "", 5: "NA" }), rv)
    assertClose(
      series.regressors?.rv,
      returns
        .map((_, i) => i + 1.5)
        .with(0, returns[0] ** 2)
        .with(4, 4.5)
    )
    assert.match(series.assumptions.join(), /in 2 rows it is missing/)
    assert.lengthOf((await Effect.runPromise(parseTable(withCells({}), rv))).columns, 1)
  })

  it("is refused if it is negative, unreadable or unknown", async () => {
    assert.match((await refusal(withCells({ 7: -1 }), rv)).message, /line 9 it is -1/)
    assert.match((await refusal(withCells({ 7: "x" }), rv)).message, /line 9, "x" is not a number/)
    assert.match((await refusal(withCells({}), { varianceRegressor: ["iv"] })).message, /no numeric column "iv"/)
  })

  it("is not read unless asked for", async () => {
    assert.notProperty(await read(plain(bars)), "regressors")
  })
})

it("names the period in which a regressor is usable", async () => {
  const long = market({ length: 400 })
  const late = plain(long.map((bar) => (bar.i < 250 ? { ...bar, high: bar.close, low: bar.close } : bar)))
  assert.include((await refusal(late, range)).message, `pass \`from: "${long[250].iso}"\`.`)
  assert.lengthOf((await read(late, { ...range, from: long[250].iso })).regressors.range, 149)
  const early = file("Date,Close,rv", (bar) => `${bar.iso},${bar.close},${bar.i <= 150 ? 1.5 : ""}`, long)
  assert.include((await refusal(early, { varianceRegressor: ["rv"] })).message, `pass \`to: "${long[150].iso}"\`.`)
})
