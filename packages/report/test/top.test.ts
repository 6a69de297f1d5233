/** What a report says before its first section, for one series and a portfolio alike. */
import { InnovationLaw } from "@effect-garch/distributions"
import { backtest, forecast } from "@effect-garch/forecast"
import { simulate } from "@effect-garch/garch-model"
import { fit } from "@effect-garch/pipeline"
import * as Portfolio from "@effect-garch/portfolio"
import * as Effect from "effect/Effect"
import { parseHTML } from "linkedom"
import { describe, expect, it } from "vitest"
import { rivalOf } from "../src/analysis/recentBacktest.js"
import { autoClearlyWins } from "../src/analysis/rival.js"
import { report, reportPortfolio } from "../src/index.js"
import { moneyText } from "../src/text/Text.js"

const run = Effect.runPromise
const innovation = Effect.runSync(InnovationLaw.parse("t:7"))
const draw = (seed, n = 900) =>
  Effect.runSync(simulate({ omega: 0.05, alpha: [0.1], beta: [0.85] }, { n, innovation, seed })).returns

const [first, second] = [draw(1), draw(2)]
const pair = (one, other, rest = {}) => [
  { name: "A", returns: one, ...rest },
  { name: "B", returns: other.map((value, t) => value + 0.5 * one[t]), ...rest }
]

const quick = { paths: 1000, horizon: 1 }
const figure = (value) => value.toPrecision(3)
const textsOf = ({ html }, selector) =>
  Array.from(parseHTML(html).document.querySelectorAll(selector), (element) => element.textContent)

describe("the change since the period before", () => {
  it("starts from what was forecast without the last return, which it does not see", async () => {
    const position = { position: -1e6, units: "log-percent" } as const
    const model = await run(fit(first, { model: "gjr" }))
    const { steps, risk } = await run(forecast(model, { horizon: 1, level: 0.01, ...position }))
    const page = await run(report([...first, 12], { ...quick, ...position, fit: { model: "gjr" }, backtest: false }))
    const before = [figure(steps[0].volatility), ...Object.values(risk[0].money).map(moneyText)]
    expect(textsOf(page, ".figures .before")).toEqual(before.map((value) => `was ${value}`))
    const now = page.forecast.steps[0].volatility
    const rise = (100 * (now / steps[0].volatility - 1)).toFixed(0)
    expect(page.finding[0]).toContain(`has risen by ${rise}%, from ${before[0]} to ${figure(now)}.`)
    expect(page.finding[0]).toContain(`a loss of ${moneyText(1e6 * Math.expm1(0.12))}, which exceeded its VaR.`)
  })

  it("says that it knew the last period's regressors", async () => {
    const options = { ...quick, fit: { meanRegressor: "market" }, coming: { market: 0 }, backtest: false }
    const { finding } = await run(report({ returns: first, regressors: { market: second } }, options))
    expect(finding[0]).toContain("The earlier figures use the values that the regressors actually had")
  })

  it("does so for a portfolio", async () => {
    const config = { ...quick, weights: { A: 0.7, B: 0.3 }, backtest: false }
    const earlier = await run(reportPortfolio(pair(first.slice(0, -1), second.slice(0, -1)), config))
    const page = await run(reportPortfolio(pair(first, second), config))
    expect(textsOf(page, ".figures .before")).toEqual(
      textsOf(earlier, ".figures .value").map((value) => `was ${value}`)
    )
  })
})

describe("the change in a book of shares", () => {
  const config = { ...quick, holdings: { shares: { A: 1000, B: -300 }, cash: 5000 }, backtest: false }
  const priced = (name, returns, close) => {
    const previous = { close: close * Math.exp(-returns.at(-1) / 100) }
    return { name, returns, column: "Close", kind: "prices", lastPrice: { close, previous, units: "log-percent" } }
  }

  it("starts from the same shares at the earlier prices, and gives their true gain", async () => {
    const move = (from, to) => 100 * Math.log(to / from)
    const earlier = await run(reportPortfolio([priced("A", first, 100), priced("B", second, 200)], config))
    const moved = [priced("A", [...first, move(100, 90)], 90), priced("B", [...second, move(200, 210)], 210)]
    const page = await run(reportPortfolio(moved, config))
    expect(textsOf(page, ".figures .before")).toEqual(
      textsOf(earlier, ".figures .value").map((value) => `was ${value}`)
    )
    expect(page.finding[0]).toContain("brought a loss of 13,000")
    expect(page.finding[0]).toContain("Money is for 90,000 held long and 63,000 held short.")
  })
})

describe("the advice to use auto", () => {
  const tests = (qlike, quantileLoss) => {
    const test = ([difference, pValue]) => ({ difference, pValue, statistic: 0 })
    return { days: 1000, qlike: test(qlike), quantileLoss: test(quantileLoss) }
  }

  it.each([
    ["auto", [1, 0.005], [1, 0.5], true],
    ["auto", [1, 0.5], [1, 0.005], true],
    ["auto", [1, 0.02], [1, 0.02], false],
    ["auto", [1, 0.005], [-1, 0.5], false],
    ["auto", [-1, 0.005], [-1, 0.005], false],
    ["garch", [1, 0.005], [1, 0.005], false]
  ])("for the rival %s with leads and p-values of %j and %j is given: %s", (name, qlike, quantileLoss, expected) => {
    expect(autoClearlyWins({ name, dieboldMariano: tests(qlike, quantileLoss) })).toBe(expected)
  })

  it("rests on a rival that knows of the same events, and decides the rest itself", () => {
    const events = ["2024-02-01"]
    expect(rivalOf({ model: "gjr", ar: 1, events }).fit).toEqual({ model: "auto", events })
  })

  // A quarter of the hours are four times as volatile, and the next hour is one of them.
  const busy = (returns) => returns.map((value, t) => (t % 24 >= 12 && t % 24 < 18 ? 4 * value : value))
  const dates = { milliseconds: first.map((_, t) => Date.UTC(2001, 0, 1, t)), intraday: true }
  const config = { ...quick, refitEvery: 450 }
  const byAuto = { ...quick, fit: { model: "auto" }, backtest: false } as const

  it.each([
    ["a series", (options) => report({ returns: busy(first), dates }, options)],
    ["a portfolio", (options) => reportPortfolio(pair(busy(first), busy(second), { dates }), options)]
  ])("gives the figures of auto's own report, for %s with a daily cycle", async (_, make) => {
    const [page, other] = [await run(make(config)), await run(make(byAuto))]
    const [[volatility, limit], [ownVolatility, ownLimit]] = [other, page].map((each) =>
      textsOf(each, ".figures .value")
    )
    const words = `a VaR of ${limit} instead of ${ownLimit}, and a volatility of ${volatility} instead of ${ownVolatility}.`
    expect(textsOf(page, "header .advice")).toEqual([expect.stringContaining(words)])
    expect(page.finding[2]).toContain(words)
  })

  it("is not given where the model is the true one", async () => {
    expect(textsOf(await run(report(first, config)), ".advice")).toEqual([])
  })
})

describe("the backtest over the horizon", () => {
  const schedule = { window: 450, refitEvery: 225, horizon: 5, seed: 3 }
  const assets = pair(first, second)

  it.each([
    ["a series", (options) => report(first, options), (options) => backtest(first, options)],
    ["a portfolio", (options) => reportPortfolio(assets, options), (options) => Portfolio.backtest(assets, options)]
  ])("is that of the library, at each level of the table of risk, for %s", async (_, make, test) => {
    const page = await run(make({ ...schedule, paths: 1000 }))
    const { evaluation, otherLevels } = await run(test({ ...schedule, levels: [0.01, 0.05] }))
    expect(textsOf(page, "#backtest tbody tr").slice(1, 3)).toEqual([
      expect.stringContaining(`99%5 periods${evaluation.breaches}of 4464.5too short to tell`),
      expect.stringContaining(`95%5 periods${otherLevels[0].evaluation.breaches}of 44622`)
    ])
    const { valueAtRisk } = page.forecast.risk.find(({ level, horizon }) => level === 0.01 && horizon === 5)
    expect(page.finding.at(-1)).toContain(`Over the next 5 periods, the VaR is ${figure(valueAtRisk)}`)
  })

  it("is not run on a history that holds only a few such stretches", async () => {
    const { finding } = await run(report(first, { ...schedule, horizon: 50, paths: 1000 }))
    expect(finding.at(-1)).toMatch(/Those figures have not been backtested\. .* has only 9\./)
  })
})

it.each([
  [12, false],
  [13, true]
])("folds the tables of %d assets: %s", async (count, isFolded) => {
  const assets = Array.from({ length: count }, (_, i) => ({ name: `S${i}`, returns: draw(i, 200) }))
  const page = await run(reportPortfolio(assets, { ...quick, backtest: false }))
  expect(textsOf(page, "#contributions > .table, #betas-against-s0 > .together > .table")).toHaveLength(
    isFolded ? 0 : 2
  )
  expect(textsOf(page, "#contributions .table, #betas-against-s0 .table")).toHaveLength(3)
})

it.each([
  [2, false],
  [60, true]
])("warns of an asset's long run at the top of a portfolio's report over %d periods: %s", async (horizon, isShown) => {
  const warnings = [{ _tag: "NearIntegrated", message: "Persistence is almost 1." }]
  const assets = pair(first, second, { column: "Close", kind: "returns", assumptions: [], warnings })
  const page = await run(reportPortfolio(assets, { paths: 1000, horizon, backtest: false }))
  expect(textsOf(page, "header li").some((text) => /^"A": Persistence/.test(text))).toBe(isShown)
})

describe("the warnings and the contents", () => {
  const warnings = ["PossibleSplit", "FromALaterRelease", "SeveralMaxima", "FewDays", "UnusedInput"].map((_tag) => ({
    _tag,
    message: `About ${_tag}.`
  }))
  const file = { column: "Close", kind: "returns", assumptions: [], warnings }

  it.each([
    ["a series", () => report({ returns: first, ...file }, { ...quick, refitEvery: 450 })],
    ["a portfolio", () => reportPortfolio(pair(first, second, file), { ...quick, refitEvery: 450 })]
  ])("of %s have each warning where it belongs, and a link to each section", async (_, make) => {
    const page = await run(make())
    const tagsIn = (place) =>
      textsOf(page, `${place} .callout li`).flatMap((text) => /About (\w+)/.exec(text)?.[1] ?? [])
    expect(tagsIn("header")).toEqual(["PossibleSplit", "FromALaterRelease"])
    expect(tagsIn("#backtest")).toEqual(["FewDays"])
    expect(tagsIn("#data-and-assumptions")).toEqual(["UnusedInput"])
    expect(tagsIn(".statistics")).toEqual(["SeveralMaxima"])
    expect(textsOf(page, "summary")).toContainEqual(expect.stringMatching(/^Estimates .*warning/))

    const { document } = parseHTML(page.html)
    const links = Array.from(document.querySelectorAll("nav a"), (link) => link.getAttribute("href"))
    expect(links).toEqual(Array.from(document.querySelectorAll("section[id], details > [id]"), ({ id }) => `#${id}`))
    expect(textsOf(page, "nav a")).toEqual(textsOf(page, "section[id] h2, summary h3"))
  })
})
