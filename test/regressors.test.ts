import { readFileSync } from "node:fs"
import { backtest, forecast, resume } from "@effect-garch/forecast"
import { parseSeries } from "@effect-garch/market-data"
import { bootstrap, fit } from "@effect-garch/pipeline"
import * as Promised from "@effect-garch/promise"
import * as Effect from "effect/Effect"
import { describe, expect, it } from "vitest"
import { garch, garchError, garchJson, prices, scratchFolder } from "./cli/harness.js"

const run = Effect.runPromise
const file = scratchFolder()

/** Date, open, high, low, close and a realised variance, on 560 days from late 2007. */
const rows = readFileSync(prices, "utf8")
  .split("\n")
  .slice(2001, 2561)
  .map((line) => line.split(",").slice(0, 5))
  .map(([date, ...bar]) => [date, ...bar.map(Number), 3600 * Math.log(bar[1] / bar[2]) ** 2])
const csv = (rows) => ["date,open,high,low,close,rv", ...rows].join("\n")
const read = (rows, varianceRegressor) => run(parseSeries(csv(rows), { varianceRegressor }))
const figures = ({ variance, valueAtRisk, expectedShortfall }) => [variance, valueAtRisk, expectedShortfall]

describe("regressors in the variance", () => {
  it.each([
    [["range"], "gjr", 1],
    [["rv"], "egarch", 1],
    [["range", "rv"], "garch", 5]
  ])(
    "never look ahead: later rows, highs and lows included, change no earlier forecast (%j, %s)",
    async (varianceRegressor, model, horizon) => {
      const forecastsOf = async (rows) => {
        const config = { window: 400, refitEvery: 100, horizon, fit: { model, varianceRegressor } }
        return (await run(backtest(await read(rows, varianceRegressor), config))).forecasts.map(figures)
      }
      const before = await forecastsOf(rows)
      // Row 501 is the first that the second refit forecasts, and the closes stay as they are.
      for (const from of [450, 501]) {
        const widened = rows.map(([date, open, high, low, close, rv], t) =>
          t < from ? rows[t] : [date, open, 1.03 * high, t % 20 === 19 ? 0 : low / 1.03, close, 3 * rv]
        )
        const after = await forecastsOf(widened)
        expect(after.slice(0, from - 400)).toEqual(before.slice(0, from - 400))
        expect(after[from - 400][0]).toBeGreaterThan(before[from - 400][0])
      }
    }
  )

  it("give one variance in a forecast, a daily update and a backtest, also as Promises", async () => {
    const config = { varianceRegressor: ["range"] }
    const [early, all] = await Promise.all([rows.slice(0, 501), rows].map((part) => read(part, ["range"])))
    const model = await run(fit(early, config))
    const { forecasts } = await run(backtest(all, { window: 500, refitEvery: 100, fit: config }))
    const { update } = await run(resume(model, await read(rows.slice(495), ["range"])))
    expect(update.applied.map(({ variance }) => variance)).toEqual(forecasts.map(({ variance }) => variance))
    expect((await run(forecast(model, { horizon: 1 }))).steps[0].variance).toBeCloseTo(forecasts[0].variance, 10)
    const plain = JSON.parse(JSON.stringify(await Promised.fit(early, config)))
    expect((await Promised.resume(plain, all)).update.applied).toEqual(update.applied)
    await expect(Promised.resume(plain, { ...all, regressors: {} })).rejects.toMatchObject({ _tag: "InvalidRegressor" })
    const { coefficients } = await run(bootstrap(early, config, { replications: 20 }))
    expect(coefficients.at(-1)).toMatchObject({ name: "xi1", interval: [expect.any(Number), expect.any(Number)] })
  })

  it("are named in what a command prints, and missed where a file lacks them", async () => {
    const [early, later] = [file("early.csv", csv(rows.slice(0, 501))), file("later.csv", csv(rows.slice(500)))]
    const bare = file("bare.csv", ["date,close", ...rows.map((row) => [row[0], row[4]])].join("\n"))
    const saved = await garch(["forecast", early, "--variance-regressor", 5, "--horizon", 1, "--save", file("m.json")])
    expect(saved.stdout).toMatch(/with column 5[\s\S]*column\s+"rv"\s+as\s+a\s+regressor/)
    const [updated, missed, lines] = await Promise.all([
      garchJson(["forecast", later, "--load", file("m.json"), "--horizon", 1]),
      garchError(1, ["forecast", bare, "--load", file("m.json")]),
      garch(["batch", early, bare, "--variance-regressor", "range", "--json", "--brief", "--workers", 1])
    ])
    expect(updated.update.applied).toHaveLength(59)
    expect(missed).toContain("The saved model needs its regressors")
    const [first, second] = lines.stdout
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line))
    expect([first.fit.model.regressors, second.error.message]).toEqual([
      ["range"],
      expect.stringContaining("no open, high and low")
    ])
  })
})
