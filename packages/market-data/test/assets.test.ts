import { expect, it } from "@effect/vitest"
import * as Effect from "effect/Effect"
import { parseAssets } from "../src/index.js"

const titles = ["Open", "High", "Low", "Close", "Volume"]
const days = Array.from({ length: 60 }, (_, t) => new Date(Date.UTC(2022, 0, 3 + t)).toJSON().slice(0, 10))

/** The bar of the ticker at position `i` on day `t`. */
const barOf = (i, t) => {
  const closeOn = (day) => 100 * (i + 1) * Math.exp(0.02 * Math.sin(day * (1.3 + i)) + 0.001 * day)
  const [Open, Close] = [closeOn(t - 1) * (1 + 0.002 * Math.cos(t)), closeOn(t)]
  const [High, Low] = [Math.max(Open, Close) * (1.004 + i / 100), Math.min(Open, Close) * 0.995]
  return { Open, High, Low, Close, "Adj Close": Close, Volume: 100_000 + 7919 * ((t * t) % 31) }
}
const cell = (i, title, t) => (title === "Volume" ? barOf(i, t)[title] : barOf(i, t)[title].toFixed(4))
const csv = (rows) => `${rows.map((row) => row.join(",")).join("\n")}\n`
const read = (text, options = { varianceRegressor: ["auto"] }) => Effect.runPromise(parseAssets(text, options))
const alone = async (i) =>
  (
    await read(csv([["Date", ...titles], ...days.map((day, t) => [day, ...titles.map((title) => cell(i, title, t))])]))
  )[0]

const wide = (columns, ...headers) =>
  csv([
    ...headers.map(([first, name]) => [first, ...columns.map(name)]),
    ...days.map((day, t) => [day, ...columns.map(({ i, title }) => cell(i, title, t))])
  ])

const layouts = (tickers) => {
  const byTicker = tickers.flatMap((ticker, i) => titles.map((title) => ({ ticker, i, title })))
  const byTitle = [...titles, "Adj Close"]
    .toSorted()
    .flatMap((title) => tickers.map((ticker, i) => ({ ticker, i, title })))
  const [title, ticker, blank] = [(column) => column.title, (column) => column.ticker, () => ""]
  return {
    "fields over tickers": wide(byTitle, ["Price", title], ["Ticker", ticker], ["Date", blank]),
    "tickers over fields": wide(byTicker, ["Ticker", ticker], ["Price", title], ["Date", blank]),
    "dates beside the tickers": wide(byTicker, ["Date", ticker], ["", title]),
    "merged tickers": wide(byTicker, ["", (column) => (column.title === "Open" ? column.ticker : "")], ["Date", title]),
    Close_AAA: wide(byTitle, ["Date", (column) => `${column.title}_${column.ticker}`]),
    "AAA.Close": wide(byTicker, ["Index", (column) => `${column.ticker}.${column.title}`]),
    tuples: wide(byTitle, ["Date", (column) => `"('${column.title}', '${column.ticker}')"`]),
    long: csv([
      ["Date", "Ticker", ...titles],
      ...days.flatMap((day, t) => tickers.map((name, i) => [day, name, ...titles.map((each) => cell(i, each, t))]))
    ])
  }
}

const cases = [
  ["AAA", "BBB"],
  ["LOW", "BTC-USD", "0005.HK"]
].flatMap((tickers) => Object.entries(layouts(tickers)).map(([layout, text]) => ({ layout, tickers, text })))

it.each(cases)("gives each of $tickers its own close and range under $layout", async ({ tickers, text }) => {
  const assets = await read(text)
  expect(assets.map(({ name }) => name)).toEqual(tickers)
  for (const [i, { returns, regressors }] of assets.entries()) {
    const expected = await alone(i)
    expect(expected.regressors.range).toHaveLength(59)
    expect({ returns, regressors }).toEqual({ returns: expected.returns, regressors: expected.regressors })
  }
})

it("lends no ticker the bars of another", async () => {
  const columns = [...titles.map((title) => ({ ticker: "AAA", i: 0, title })), { ticker: "BBB", i: 1, title: "Close" }]
  const assets = await read(wide(columns, ["Date", ({ ticker, title }) => `${ticker} ${title}`]))
  expect(assets.map(({ name, regressors }) => [name, Object.keys(regressors)])).toEqual([
    ["AAA", ["range"]],
    ["BBB", []]
  ])
})

it("takes the column that is asked for from each ticker", async () => {
  const assets = await read(layouts(["AAA", "BBB"]).Close_AAA, { column: "Open" })
  expect(assets.map(({ name, column }) => `${name} ${column}`)).toEqual(["AAA Open_AAA", "BBB Open_BBB"])
})

it("keeps the headers of a plain panel, and leaves out an empty column with a warning", async () => {
  const rows = days.map((day, t) => [day, cell(0, "Close", t), "", cell(1, "Close", t)])
  const assets = await read(csv([["Date", "Gold price", "Tin price", "Silver price"], ...rows]))
  expect(assets.map(({ name }) => name)).toEqual(["Gold price", "Silver price"])
  expect(assets[0].warnings.at(-1).message).toContain('Left out "Tin price"')
})

it("names the one asset of a download by its ticker", async () => {
  const { "merged tickers": _, ...texts } = layouts(["SPY"])
  for (const text of Object.values(texts)) expect((await read(text)).map(({ name }) => name)).toEqual(["SPY"])
})
