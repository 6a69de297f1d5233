import { expect, it } from "@effect/vitest"
import * as Portfolio from "../src/index.js"
import { assertClose, rows, run, simulate } from "./support.js"

it("moves the correlations by the filters' own residuals, where a factor scales the mean", () => {
  const dates = Array.from({ length: 1920 }, (_, t) => new Date(Date.UTC(2024, 0, 1, t)).toJSON().slice(0, 19))
  const assets = simulate({ count: 2, days: 1920, a: 0.08, b: 0.88 }).map(({ name, returns }) => ({
    name,
    dates,
    returns: returns.map((value, t) => (value + 0.5) * (t % 24 < 12 ? 0.4 : 2))
  }))
  const config = { fit: { seasonal: "time-of-day" } }
  const { model } = run(Portfolio.resume(run(Portfolio.fit(rows(assets, 0, 1900), config)), rows(assets, 1900, 1919)))
  const { forecasts } = run(Portfolio.backtest(assets, { ...config, window: 1900 }))
  expect(model.correlation.a).toBeGreaterThan(0.02)
  assertClose(run(Portfolio.forecast(model, { horizon: 1 })).steps[0].variance, forecasts[19].variance)
})

it("names an asset that ends early, until the model has moved on", () => {
  const assets = simulate({ count: 2, days: 300 })
  const model = run(Portfolio.fit([rows(assets, 0, 290)[0], rows(assets, 0, 280)[1]]))
  const warningOf = ({ warnings }) => warnings.find(({ _tag }) => _tag === "EndsEarly")
  expect(warningOf(model)).toMatchObject({ count: 10, message: expect.stringMatching(/^"A1" ends on/) })
  expect(warningOf(run(Portfolio.resume(model, assets)).model)).toBeUndefined()
})
