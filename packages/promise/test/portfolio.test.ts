import { expect, it } from "vitest"
import { rows, simulate } from "../../portfolio/test/support.js"
import { backtestPortfolio, fitPortfolio, forecastPortfolio, resumePortfolio } from "../src/index.js"

const assets = simulate({ count: 2, days: 310 })
const config = { weights: { A0: 1.5, A1: -0.5 }, fit: { method: "gaussian" } }

it("a portfolio's model survives JSON, takes new days, and forecasts what a backtest does", async () => {
  const stored = JSON.stringify(await fitPortfolio(rows(assets, 0, 300), config))
  const { model } = await resumePortfolio(JSON.parse(stored), rows(assets, 300, 309))
  const { risk } = await forecastPortfolio(model, { horizon: 1 })
  const { forecasts } = await backtestPortfolio(assets, { ...config, window: 300 })
  expect(risk[0].valueAtRisk).toBeCloseTo(forecasts[9].valueAtRisk, 10)
})

it("rejects with the tagged error", async () => {
  await expect(fitPortfolio(assets, { weights: { B: 1 } })).rejects.toMatchObject({ _tag: "UnknownAsset", asset: "B" })
  await expect(forecastPortfolio({})).rejects.toMatchObject({ _tag: "ModelFileError" })
})
