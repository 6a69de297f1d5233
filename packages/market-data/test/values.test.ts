import { assert, describe, it } from "@effect/vitest"
import {
  assertClose,
  assertCloses,
  bars,
  file,
  grouped,
  logReturns,
  market,
  partsOf,
  read,
  refusal,
  returns,
  tags
} from "./market.js"

const prices = (write, rows = bars) => file("Date\tClose", (bar) => `${bar.iso}\t${write(bar)}`, rows)
const changed = (index, cell) => prices((bar) => (bar.i === index ? cell : bar.close))
const without = (index) => bars.toSpliced(index, 1)
const rounded = returns.map((value) => Number(value.toFixed(2)))
const column = (name, values) => `${name}\n${values.join("\n")}\n`

describe("numbers", () => {
  it.each([
    (x) => grouped(x, "'", "."),
    (x) => `CHF ${grouped(x, "’", ".")}`,
    (x) => `${grouped(x, "\u202f", ",")}\u00a0€`,
    (x) => `R$ ${grouped(x, ".", ",")}`,
    (x) => `$${grouped(x, ",", ".")}`,
    (x) => `${grouped(x, " ", ",")} zł`,
    (x) => x.toExponential(6).toUpperCase().replace(".", ","),
    (x) => `  +${x}  `,
    (x) => `₹${grouped(100 * x, "", ".").replace(/(\d)(\d\d)(\d{3})\./, "$1,$2,$3.")}`
  ])("reads decorated prices (%#)", async (write) => {
    assertCloses(await read(prices((bar) => write(bar.close))))
  })

  it.each([
    (x) => (x < 0 ? `(${-x})` : x),
    (x) => (x < 0 ? `(${-x}%)` : `${x}%`),
    (x) => (x < 0 ? `${-x}-` : x),
    (x) => `${x} %`.replace("-", "−").replace(".", ","),
    (x) => String(x).replace("0.", ".")
  ])("reads signed returns in their own units (%#)", async (write) => {
    const series = await read(column("x", rounded.map(write)))
    assert.strictEqual(series.kind, "returns")
    assertClose(series.returns, rounded)
  })

  it("reads 1.234 as a thousand and more where the column crosses 1000", async () => {
    const whole = market({ level: 1000, seed: 3 }).map((bar) => ({ ...bar, close: Math.round(bar.close) }))
    assert.isTrue(whole.some((bar) => bar.close < 1000) && whole.some((bar) => bar.close > 1000))
    for (const mark of [".", ","])
      assertCloses(await read(prices((b) => grouped(b.close, mark, "|").slice(0, -3), whole)), whole)
  })

  it("lets one cell, or another column, settle the decimal mark", async () => {
    const cells = ["1.234", "-2.345", "1.456", "-3.567"]
    const options = { input: "returns" }
    const table = (other) =>
      column(
        "x;y",
        cells.map((cell) => `${cell};${other}`)
      )
    assert.strictEqual((await read(column("x", [...cells, "1.234,5"]), options)).returns[0], 1234)
    assert.strictEqual((await read(table("0,5"), { ...options, column: "x" })).returns[0], 1234)
    assert.strictEqual((await read(table("0.5"), { ...options, column: "x" })).returns[0], 1.234)
    const error = await refusal(table("7"), { ...options, column: "x" })
    assert.match(error.message, /"1.234" at line 2 is 1.234 with a decimal point and 1234.*`decimal: "point"`/)
    assert.strictEqual((await read(table("7"), { ...options, column: "x", decimal: "comma" })).returns[0], 1234)
  })

  it.each([(x) => grouped(x, ",", "."), (x) => grouped(x, "", ",")])(
    "refuses unquoted commas in numbers between commas (%#)",
    async (write) => {
      const error = await refusal(file("Date,Close", (bar) => `${bar.iso},${write(bar.close)}`))
      assert.match(error.message, /line 2: it has 3 cells where 2 are expected/)
    }
  )
})

describe("rows without a value", () => {
  it.each([
    "",
    "null",
    "NA",
    "N/A",
    "#N/A",
    ".",
    "NaN",
    "-",
    "n.a.",
    "ND",
    "#N/A N/A",
    "#DIV/0!",
    "-99.99",
    "-9999",
    "999999"
  ])("skips %j, takes the return across the gap, and says so", async (cell) => {
    const series = await read(changed(7, cell))
    assertCloses(series, without(7))
    assert.deepStrictEqual(series.skipped, { missing: 1, duplicates: 0, unreadable: [] })
    assert.match(series.assumptions.join(), /Skipped 1 row with a missing value/)
  })

  it("skips placeholders among returns, with a warning", async () => {
    const series = await read(column("x", [-99.99, -99.99, ...rounded]))
    assertClose(series.returns, rounded)
    assert.deepStrictEqual(tags(series), ["PlaceholderValues"])
  })

  it.each(
    [0, 7, 59].flatMap((index) => ["about 1500", "Infinity", "1500,5", "15.0.1", "1e999"].map((cell) => [cell, index]))
  )("gives the line of %j in row %i", async (cell, index) => {
    const series = await read(changed(index, cell))
    assertCloses(series, without(index))
    assert.deepStrictEqual(series.skipped.unreadable, [index + 2])
    assert.include(series.warnings[0].message, `line ${index + 2}, where "${cell}" is not a number`)
  })

  it.each([0, 7, 59].flatMap((index) => ["2020-02-30", "2O2O-01-05", "soon", ""].map((date) => [date, index])))(
    "gives the line of the date %j in row %i",
    async (date, index) => {
      const series = await read(file("Date,Close", (b) => `${b.i === index ? date : b.iso},${b.close}`))
      assertCloses(series, without(index))
      assert.match(
        [...series.assumptions, ...series.warnings.map(({ message }) => message)].join(),
        new RegExp(`line ${index + 2}\\b`)
      )
    }
  )

  it("stops when many rows are unreadable", async () => {
    const error = await refusal(prices((bar) => (bar.i % 5 === 4 ? "closed" : bar.close)))
    assert.include(error, { _tag: "UnreadableRows", rows: 12, line: 6 })
    assert.strictEqual(
      (
        await read(
          prices((bar) => (bar.i % 5 === 4 ? "closed" : bar.close)),
          { missing: ["closed"] }
        )
      ).skipped.missing,
      12
    )
  })

  it("does not pass over a close that is all text for another column", async () => {
    assert.strictEqual(
      (await refusal(file("Date,Open,Close", (b) => `${b.iso},${b.open},~${b.close}`)))._tag,
      "UnreadableRows"
    )
  })

  it("skips a row whose cells have slipped, and a last line that is cut short", async () => {
    const text = file("Date,Open,Close,Volume", (b) =>
      b.i === 9 ? `${b.iso},${b.close},${b.volume}` : `${b.iso},${b.open},${b.close},${b.volume}`
    )
    const series = await read(text.slice(0, text.lastIndexOf(",") - 5))
    assertCloses(series, without(9).slice(0, -1))
    assert.deepStrictEqual(series.skipped.unreadable, [11, 61])
  })

  it("refuses a zero price, unless it is declared missing", async () => {
    assert.include(await refusal(changed(7, "0.00")), {
      _tag: "NonPositivePrice",
      date: bars[7].iso,
      line: 9,
      value: 0
    })
    assertCloses(await read(changed(7, "0.00"), { missing: ["0"] }), without(7))
  })
})

describe("prices or returns", () => {
  const closes = bars.map((bar) => bar.close)
  const kindOf = async (name, values) => (await read(column(name, values))).kind

  it("tells them by their values", async () => {
    assert.strictEqual(
      await kindOf(
        "x",
        closes.map((close) => close / 1e8)
      ),
      "prices"
    )
    assert.strictEqual(
      await kindOf(
        "x",
        returns.map((value) => value / 1e6)
      ),
      "returns"
    )
    assert.strictEqual(
      await kindOf(
        "x",
        returns.map((value, i) => (i % 10 === 0 ? value : 0))
      ),
      "returns"
    )
    assert.strictEqual(await kindOf("x", [0.5, -0.2, 0.1]), "returns")
    assert.strictEqual(await kindOf("x", [0, 0, 0, 0]), "returns")
    assert.strictEqual(await kindOf("Close", returns), "returns")
  })

  it("believes a header that says returns, beside a volatility", async () => {
    const shifted = returns.map((value) => value + 10)
    assertClose(
      (
        await read(
          column(
            "return,volatility",
            shifted.map((value) => `${value},1.5`)
          )
        )
      ).returns,
      shifted
    )
    assert.strictEqual(await kindOf("Total return index", closes), "prices")
  })

  it("does not take a level that goes negative for returns", async () => {
    const spread = market({ length: 300 }).map((bar) => (bar.close - 1500).toFixed(2))
    assert.strictEqual((await refusal(column("x", spread)))._tag, "NonPositivePrice")
    assert.strictEqual((await refusal(column("x", closes.with(30, -37.63))))._tag, "NonPositivePrice")
  })

  it("stops where header and values disagree, and warns where values alone are odd", async () => {
    const level = market({ length: 300 }).map((bar) => bar.close)
    const rates = level.map((value) => value / 1000)
    assert.deepStrictEqual(tags(await read(column("Total return", level))), ["DoubtfulKind"])
    assert.deepStrictEqual(tags(await read(column("log_price", level.map(Math.log)))), ["DoubtfulKind"])
    assert.match((await refusal(column("Return", rates))).message, /`input: "prices"` or `input: "returns"`/)
    assertClose((await read(column("Return", rates), { input: "prices" })).returns, logReturns(level))
    assert.deepStrictEqual(
      tags(
        await read(
          column(
            "x",
            returns.map((value) => 1 + value / 100)
          )
        )
      ),
      ["DoubtfulKind"]
    )
  })

  it("takes the returns beside the prices when asked for returns", async () => {
    const text = file("Date,Close,Return", (b) => `${b.iso},${b.close},${returns[b.i - 1] ?? "NA"}`)
    assertClose((await read(text, { input: "returns" })).returns, returns)
  })
})

describe("warnings", () => {
  const only = async (text) => {
    const { warnings } = await read(text)
    assert.lengthOf(warnings, 1)
    return `${warnings[0]._tag}: ${warnings[0].message}`
  }

  it.each([
    [1 / 2, "2 for 1"],
    [2 / 3, "1.5 for 1"],
    [1 / 7, "7 for 1"],
    [10, "1 for 10"]
  ])("names a split by %f", async (factor, ratio) => {
    const text = prices((bar) => (bar.i < 30 ? bar.close : bar.close * factor))
    assert.match(await only(text), new RegExp(`^PossibleSplit.*${bars[30].iso} \\(about ${ratio}\\)`))
  })

  it("tells a bad tick from a split", async () => {
    assert.match(await only(changed(30, bars[30].close / 10)), /^ExtremeJump/)
  })

  it("names a last price that may be cut short", async () => {
    assert.match(await only(prices((bar) => bar.close).replace(/\d\.\d*\n$/, "")), /^ExtremeJump/)
  })

  it("names stale prices, filled weekends and a long gap", async () => {
    assert.match(await only(prices((bar) => bars[bar.i - (bar.i % 3)].close)), /^StalePrices.*68% of returns/)
    const everyDay = bars.flatMap((bar) =>
      (bar.i % 5 === 4 ? [0, 1, 2] : [0]).map((days) => ({ ...bar, ...partsOf(bar.ms + days * 86_400_000) }))
    )
    assert.match(await only(prices((bar) => bar.close, everyDay)), /^FilledWeekends.*24 of 24/)
    assert.match(await only(prices((bar) => bar.close, bars.toSpliced(10, 35))), /^LongGap.*2019-11-29 and 2020-01-20/)
  })

  it("names several symbols that follow one another", async () => {
    assert.match(
      await only(file("Date,Symbol,Close", (b) => `${b.iso},${b.i < 30 ? "A" : "B"},${b.close}`)),
      /^SeveralSymbols/
    )
  })
})
