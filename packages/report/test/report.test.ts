import { InnovationLaw, QuasiLikelihood } from "@effect-garch/distributions"
import { backtest, forecast } from "@effect-garch/forecast"
import { simulate } from "@effect-garch/garch-model"
import { fit } from "@effect-garch/pipeline"
import * as Effect from "effect/Effect"
import { parseHTML } from "linkedom"
import { describe, expect, it } from "vitest"
import { report } from "../src/index.js"

const run = Effect.runPromise
const innovation = Effect.runSync(InnovationLaw.parse("t:7"))
const draw = async (n, parameters = { omega: 0.05, alpha: [0.1], beta: [0.85] }) =>
  (await run(simulate(parameters, { n, innovation, seed: 1 }))).returns

const returns = await draw(1500)
const short = returns.slice(0, 400)

const DAY = 86_400_000
const every = (step, values = short) => ({
  returns: values,
  dates: { milliseconds: values.map((_, t) => Date.UTC(2001, 0, 1) + t * step), intraday: step < DAY }
})

/** The report, with its page parsed. Every page is checked for what should never reach a reader. */
const read = async (observations, config?) => {
  const result = await run(report(observations, { paths: 1000, ...config }))
  expect(result.html).not.toMatch(/NaN|undefined|null|Infinity|\[object/)
  const { document } = parseHTML(result.html)
  const row = (name) =>
    Array.from(document.querySelectorAll("tr"), ({ children }) => children.map((cell) => cell.textContent)).find(
      ([first]) => first.startsWith(name)
    )
  return { ...result, document, row, text: document.querySelector("main").textContent }
}

describe("report", () => {
  it("leads with the figures of forecast, and shows those of fit and backtest", async () => {
    const page = await read(returns, { level: 0.025 })
    const model = await run(fit(returns))
    const { steps, risk } = await run(forecast(model, { horizon: 1, levels: [0.025] }))
    const median = model.volatilities.toSorted()[750]
    const [volatility, usual, loss, shortfall] = [
      steps[0].volatility,
      median,
      risk[0].valueAtRisk,
      risk[0].expectedShortfall
    ].map((value) => value.toPrecision(3))
    expect(page.finding[0]).toContain(`the period after return 1,500, the forecast volatility is ${volatility}.`)
    expect(page.finding[0]).toContain(`${(steps[0].volatility / median).toPrecision(2)} times the usual ${usual}`)
    expect(page.finding[0]).toContain(
      `1 in 40 chance of losing more than ${loss}, and such a loss would average ${shortfall}.`
    )
    expect(page.row("97.5% value at risk")[1]).toBe(loss)
    expect(page.row("beta")[1]).toContain(model.parameters.beta[0].estimate.toPrecision(4))
    expect(page.text).toContain(`need ${(model.efficiency.gaussianA / model.efficiency.A).toFixed(2)} times the data`)
    expect(page.text).toContain("annualised, if a year is 252 periods")
    expect(
      page.document.querySelector("#returns-and-volatility-bands .narrow [aria-label='x-axis tick label']").textContent
    ).toBe("5001,0001,500")

    expect(page.backtest).toEqual(
      await run(backtest(returns, { window: 750, refitEvery: 20, level: 0.025, compare: ["auto"] }))
    )
    expect(page.document.querySelectorAll("#backtest .wide .breaches circle").length).toBe(
      page.backtest.evaluation.breaches
    )
  })

  it.each([
    [8, /^Volatility is well above its usual level.* higher than in all past/],
    [0, /^Volatility is (well )?below its usual level.* lower than in/]
  ])("compares the forecast with usual after returns of %d", async (size, words) => {
    const ending = Array.from({ length: size > 0 ? 3 : 12 }, () => size)
    expect((await read([...returns, ...ending], { backtest: false })).finding[0]).toMatch(words)
  })

  it.each([
    [DAY, "For Tuesday 5 February 2002,"],
    [7 * DAY, "For the week to 1 September 2008,"],
    [DAY / 24, "For the hour after 17 January 2001, 15:00,"],
    [DAY / 96, "For the 15-minute period after 5 January 2001, 03:45,"],
    [3 * DAY, "For the period after 12 April 2004,"]
  ])("names the period that is forecast for returns %d ms apart", async (step, words) => {
    const { finding, text } = await read(every(step))
    expect(finding[0]).toContain(words)
    expect(text.includes("time of day")).toBe(step < DAY)
  })

  it("does not call decimals percent", async () => {
    const { finding, forecast } = await read(short.map((x) => x / 100))
    const loss = forecast.risk[0].valueAtRisk
    expect(finding[0]).toContain(`if those are decimals, ${loss.toPrecision(3)} is ${(100 * loss).toPrecision(3)}%.`)
  })

  it("says why there is no backtest", async () => {
    const page = await read(short)
    expect(page.backtest).toBeNull()
    expect(page.finding[1]).toMatch(/not been backtested\. .* 500 returns, and there are only 400/)
    const flatStart = [...new Float64Array(40), ...short]
    expect((await read(flatStart, { window: 40, refitEvery: 1000 })).finding[1]).toMatch(/not been .* None of the 1/)
  })

  it("gives each cause for doubt before the first chart, and no long-run level where there is none", async () => {
    const page = await read(await draw(400, { omega: 0.05, alpha: [0.3], beta: [0.85] }))
    expect(page.forecast.fit.stationarity.longRunVariance).toBeNull()
    expect(page.text).toContain("there is no long-run level")
    const shown = Array.from(page.document.querySelectorAll("header li"), (item) => item.textContent)
    // LongHorizon says what NearIntegrated means for this forecast, and stands in for it.
    // Heavy tails are marked in the table of estimates.
    const ofFit = page.forecast.fit.warnings.filter(({ _tag }) => !["NearIntegrated", "HeavyTails"].includes(_tag))
    expect(shown).toEqual([...ofFit, ...page.forecast.warnings].map(({ message }) => message))
  })

  it("marks the standard errors that are missing", async () => {
    const { row, text } = await read(returns, { fit: { maxPersistence: 0.8 }, backtest: false })
    expect(row("beta").slice(1, 3)).toEqual([expect.stringMatching(/\d\(none\)$/), "none"])
    expect(text).toContain("There is none where it would not be valid")
  })

  it.each([
    [{ model: "gjr" }, "gamma"],
    [{ p: 2, q: 0, mean: "zero" }, "alpha2"],
    [{ method: "gaussian" }, "beta"],
    [{ method: "mle", likelihood: "gg" }, "shape"],
    [{ method: "aggregated", pool: ["t:5"] }, "beta"],
    [{ likelihood: "mixture" }, "beta"],
    [{ likelihood: "t:4.2", firstStep: "t:5" }, "beta"]
  ])("sets out a fit with %j", async (config, parameter) => {
    const { row } = await read(short, { fit: config, horizon: 1 })
    expect(row(parameter)[1]).toMatch(/^-?[\d.]+\(/)
  })

  it("keeps a title and a likelihood's name as text", async () => {
    const name = `</title><script>"'&amp;`
    const { spec: _, ...functions } = QuasiLikelihood.studentT(5)
    const likelihood = QuasiLikelihood.make({ ...functions, name })
    const { document, text } = await read(short, { title: `${name}\u202e`, fit: { likelihood } })
    expect(document.querySelector("script")).toBeNull()
    expect(text).toContain(`${name}\\u{202e}400 returns`)
    expect(text).toContain(`Likelihood${name}`)
  })

  it("stays small for a long series, keeps its worst return and backtests its end", async () => {
    const long = (await draw(100_000)).with(54_321, -90)
    const page = await read(every(DAY / 24, long), { refitEvery: 5000 })
    expect(page.html.length).toBeLessThan(400_000)
    expect(page.text).toContain("The worst return was -90.0")
    const line = page.document.querySelector(".wide .returns path").getAttribute("d")
    const heights = Array.from(line.matchAll(/,([\d.]+)/g), ([, y]) => Number(y)).sort((a, b) => b - a)
    expect(heights[0] - heights[1]).toBeGreaterThan(50)
    const { forecasts } = page.backtest
    expect(forecasts).toHaveLength(10_000)
    expect(forecasts[0]).toMatchObject({ index: 90_000, realized: long[90_000], date: "2011-04-09 00:00:00" })
  })

  it.each([
    [{ levels: [0.99] }, { _tag: "InvalidRiskOption", option: "levels" }],
    [{ level: 0.99 }, { _tag: "InvalidRiskOption", option: "level" }],
    [
      { backtest: false, window: 100 },
      { _tag: "InvalidRiskOption", option: "window" }
    ],
    [{ fit: { p: 0 } }, { _tag: "InvalidConfig", option: "p" }],
    [{ window: 400 }, { _tag: "WindowTooLong" }]
  ])("refuses %j", async (config, error) => {
    expect(await run(Effect.flip(report(short, config)))).toMatchObject(error)
  })
})
