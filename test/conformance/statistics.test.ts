import { readFileSync } from "node:fs"
import { join } from "node:path"
import { forecast } from "@effect-garch/forecast"
import { parseSeries } from "@effect-garch/market-data"
import { bootstrap, fit } from "@effect-garch/pipeline"
import { summarizeFit } from "@effect-garch/report/text/summarizeFit"
import * as Effect from "effect/Effect"
import { describe, expect, it } from "vitest"
import { referenceDir } from "./reference.js"

const run = Effect.runPromise
const read = async (file, options?) => (await run(parseSeries(readFileSync(join(referenceDir, file)), options))).returns
const expectWithin = (found, expected, relative) => expect(Math.abs(found / expected - 1)).toBeLessThan(relative)

describe.skipIf(!referenceDir)("statistics on real series", () => {
  it.each([
    ["IBM", "1993-09-07", "1995-08-28", 8.6e-4],
    ["AIG", "2007-04-19", "2008-04-15", 7.8e-4]
  ])("bootstraps the mean of %s from %s to %s", async (column, from, to, expected) => {
    const returns = await read("data/panel_dji30_returns.csv", { column, from, to })
    const { coefficients } = await run(bootstrap(returns, {}, { replications: 199 }))
    expectWithin(coefficients[0].standardError, expected, 0.3)
  })

  it("bootstraps a t fit of skewed shocks about its own biased mean, and warns of the bias", async () => {
    const returns = await read("cases/skewed-shocks.csv")
    const [mu] = (await run(bootstrap(returns, { method: "mle" }, { replications: 39 }))).coefficients
    expect(mu.interval[0]).toBeLessThan(mu.estimate)
    expect(mu.interval[1]).toBeGreaterThan(mu.estimate)
    const { warnings } = await run(fit(returns, { method: "mle" }))
    expect(warnings.map(({ _tag }) => _tag)).toContain("BiasedMean")
  })

  it.each(["btc_yahoo", "semicolon_excel_btc", "dem2gbp", "nikkei_laurent", "arch_sp500", "metatrader_eurusd_h1"])(
    "describes the ordinary t fit of %s",
    async (name) => {
      const returns = await read(`data/${name}.csv`)
      const [own, ordinary] = await run(Effect.all([fit(returns), fit(returns, { method: "mle" })]))
      const [, size, side] = summarizeFit(own)
        .replace(/\s+/g, " ")
        .match(/variance ([\d.]+)% too (high|low)/)
      const ratios = ordinary.volatilities.map((volatility, t) => (volatility / own.volatilities[t]) ** 2).sort()
      const median = 100 * (ratios[ratios.length >> 1] - 1)
      expect(side).toBe(median > 0 ? "high" : "low")
      expectWithin(Number(size), Math.abs(median), 0.4)
    }
  )

  it("gives the ten-day risk of Bitcoin's t fit", async () => {
    const model = await run(fit(await read("data/btc_yahoo.csv"), { method: "mle" }))
    const [, tenDays] = (await run(forecast(model, { levels: [0.01], paths: 1_000_000 }))).risk
    expectWithin(tenDays.valueAtRisk, 31.3, 0.03)
    expectWithin(tenDays.expectedShortfall, 50.7, 0.03)
  })

  it("warns of Bitcoin's forecast a year ahead, until the remedy is taken", async () => {
    const returns = await read("data/semicolon_excel_btc.csv")
    const warningsOf = async (config) =>
      (await run(forecast(await run(fit(returns, config)), { horizon: 250, levels: [] }))).warnings
    expect(await warningsOf({})).toMatchObject([{ _tag: "LongHorizon", horizon: expect.any(Number) }])
    expect(await warningsOf({ maxPersistence: 0.99 })).toEqual([])
    expect(await warningsOf({ method: "gaussian" })).toEqual([])
  })
})
