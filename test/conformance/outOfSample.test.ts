import { backtest } from "@effect-garch/forecast"
import * as Effect from "effect/Effect"
import { beforeAll, describe, expect, it } from "vitest"
import { median, readPanels } from "../bench/panelsForAuto.js"
import { referenceDir, referenceRows } from "./reference.js"

const lossesOf = (series, fit) =>
  Effect.runPromise(backtest(series, { window: 1000, refitEvery: 250, fit })).then(({ evaluation }) => evaluation)

describe.skipIf(!referenceDir)("forecasts one day ahead", () => {
  let panels = {}
  beforeAll(async () => {
    panels = await Effect.runPromise(readPanels(referenceDir))
  })

  it.each([
    { panel: "dow", rivals: "dow", rival: "tarch-t", gain: 0.025, wins: 28 },
    { panel: "stocks", rivals: "stocks", rival: "tarch-t", gain: 0.018, wins: 27 },
    { panel: "range", rivals: "stocks", rival: "tarch-t", gain: 0.035, wins: 28 },
    { panel: "indices", rivals: "indices", rival: "log-har", gain: 0.015, wins: 13 }
  ])("by auto beat $rival on $panel", async ({ panel, rivals, rival, gain, wins }) => {
    const known = referenceRows("rivals")[rivals]
    const gains = []
    for (const { name, series } of panels[panel]) {
      const own = await lossesOf(series, { model: "auto", varianceRegressor: Object.keys(series.regressors ?? {}) })
      gains.push(known[name][rival].qlike - own.qlike)
    }
    expect(median(gains)).toBeGreaterThan(gain)
    expect(gains.filter((each) => each > 0).length).toBeGreaterThanOrEqual(wins)
  })

  it.each(["dow", "stocks"])("by EGARCH never blow up on %s", async (panel) => {
    for (const { name, series } of panels[panel]) {
      const [egarch, garch] = [await lossesOf(series, { model: "egarch" }), await lossesOf(series, {})]
      expect(egarch.qlike - garch.qlike, name).toBeLessThan(0.15)
    }
  })
})
