import { describe, expect, it } from "@effect/vitest"
import * as RandomStream from "@effect-garch/distributions/RandomStream"
import { fit } from "@effect-garch/pipeline/fit"
import { normalCdf, normalQuantile } from "@effect-garch/support/special"
import * as Effect from "effect/Effect"
import { backtest } from "../src/backtest.js"
import { forecast } from "../src/forecast.js"
import { forecastPaths } from "../src/forecastPaths.js"
import { lowerTail } from "../src/internal/risk/lowerTail.js"
import { riskRule } from "../src/internal/risk/money.js"
import { assertClose, sp500 } from "./support.js"

const run = Effect.runSync
const fitted = (returns, data = {}) => {
  const model = run(fit(returns, { method: "gaussian" }))
  return { ...model, data: { ...model.data, ...data } }
}
const returns = sp500.slice(-1500)
const ofPrices = fitted(returns, { kind: "prices" })
const ahead = (model, options) => run(forecast(model, { paths: 20_000, ...options }))
const inMoney = ({ risk }) => risk.flatMap(({ money }) => [money.valueAtRisk, money.expectedShortfall])

it.each([1, -1])("gives the lognormal law's risk to a position of %i", (amount) => {
  const sample = Float64Array.from({ length: 20_000 }, (_, i) => normalQuantile((i + 0.5) / 20_000))
  const [{ money }] = riskRule({ amount, units: "log-percent" }, { sample, lawOf: lowerTail }, [0.01])(2, 30 ** 2)
  const [mean, size, z] = [0.02, 0.3, normalQuantile(0.01)]
  const limit = Math.exp(mean + amount * size * z)
  const beyond = (Math.exp(mean + size ** 2 / 2) * normalCdf(z - amount * size)) / 0.01
  assertClose([money.valueAtRisk, money.expectedShortfall], [amount * (1 - limit), amount * (1 - beyond)], 0.005)
})

it("gives a short seller a finite shortfall under a Pareto tail, and a holder one under the position", () => {
  const random = RandomStream.make(1)
  const sample = new Float64Array(2000).map((_, i) => (-1) ** i * (random.uniform() ** -0.4 - 1))
  const [long, short] = [1, -1].map(
    (amount) => riskRule({ amount, units: "log-decimal" }, { sample, lawOf: lowerTail }, [0.01])(0, 0.5 ** 2)[0]
  )
  expect(long.money.expectedShortfall).toBeLessThan(1)
  expect(short.money.expectedShortfall).toBeGreaterThanOrEqual(Math.expm1(short.expectedShortfall))
  expect(short.money.expectedShortfall).toBeLessThan(10 * short.money.valueAtRisk)
})

describe("a forecast", () => {
  it("adds a holder's money, and changes nothing else", () => {
    const result = ahead(ofPrices, { position: 1e6 })
    expect(result).toMatchObject(ahead(ofPrices, {}))
    for (const { valueAtRisk, money } of result.risk)
      assertClose(money.valueAtRisk, -1e6 * Math.expm1(-valueAtRisk / 100))
  })

  it("gives a short seller the other tail", () => {
    const { risk } = ahead(ofPrices, { position: -1e6, horizon: 1 })
    const mirrored = ahead(fitted(returns.map((value) => -value)), { horizon: 1 })
    assertClose(...[risk, mirrored.risk].map((rows) => rows.map(({ expectedShortfall }) => expectedShortfall)), 1e-6)
    for (const { valueAtRisk, money } of risk) assertClose(money.valueAtRisk, 1e6 * Math.expm1(valueAtRisk / 100))
  })

  const scales = [
    ["percent", 100],
    ["decimal", 1]
  ]

  it.each(scales)("asks whether returns in %s are log or simple", (scale, whole) => {
    const { message } = run(
      Effect.flip(forecast(fitted(returns.map((value) => (whole * value) / 100)), { position: 1 }))
    )
    expect(message.match(/units: "[^"]+"/g)).toEqual([`units: "log-${scale}"`, `units: "simple-${scale}"`])
  })

  it.each(scales)("gives the money of the prices from their log returns in %s", (scale, whole) => {
    const result = ahead(fitted(returns.map((value) => (whole * value) / 100)), {
      position: 1e6,
      units: `log-${scale}`
    })
    assertClose(inMoney(result), inMoney(ahead(ofPrices, { position: 1e6 })), 1e-5)
  })

  it.each(scales)("compounds simple returns in %s along each path", (scale, whole) => {
    const model = fitted(returns.map((value) => whole * Math.expm1(value / 100)))
    const [next, sum] = ahead(model, { position: 1e6, units: `simple-${scale}`, level: 0.05 }).risk
    assertClose(next.money.expectedShortfall, (1e6 * next.expectedShortfall) / whole)
    const paths = run(forecastPaths(model, { paths: 20_000 })).returns
    const left = Float64Array.from(paths, (path) =>
      path.reduce((worth, value) => worth * (1 + value / whole), 1e6)
    ).sort()
    const worst = left.subarray(0, 1000).reduce((a, b) => a + b) / 1000
    assertClose([sum.money.valueAtRisk, sum.money.expectedShortfall], [1e6 - left[999], 1e6 - worst], 0.005)
  })

  it("takes a position in changes of a level as money for each point", () => {
    const model = fitted(returns, { kind: "returns", differenced: true })
    expect(run(Effect.flip(forecast(model, { position: 50, units: "log-percent" }))).message).toContain(
      '`units: "points"`'
    )
    const result = ahead(model, { position: 50, units: "points" })
    assertClose(
      inMoney(result),
      result.risk.flatMap((row) => [50 * row.valueAtRisk, 50 * row.expectedShortfall])
    )
  })

  it("doubts units that the size of the returns belies", () => {
    const { warnings } = ahead(fitted(returns.map((value) => value / 100)), {
      position: 1,
      units: "log-percent",
      horizon: 1
    })
    expect(warnings).toMatchObject([{ _tag: "DoubtfulUnits" }])
  })

  it.each([
    [{ position: 0 }, "position"],
    [{ position: Number.NaN }, "position"],
    [{ units: "log-percent" }, "units"],
    [{ position: 1, units: "simple-decimal" }, "units"]
  ])("refuses %j", (options, option) => {
    expect(run(Effect.flip(forecast(fitted(returns), options)))).toMatchObject({ _tag: "InvalidRiskOption", option })
  })
})

describe.each([1, 5])("a backtest over %i days", (horizon) => {
  const schedule = { refitEvery: 500, horizon, levels: [0.05, 0.01], fit: { method: "gaussian" } }

  it.each([1000, -1000])("counts the breaches of a position of %i in money", (position) => {
    const { forecasts, evaluation } = run(
      backtest({ returns, kind: "prices" }, { ...schedule, position, compare: ["ewma"] })
    )
    for (const { index, money, breach } of forecasts) {
      const sum = returns.slice(index, index + horizon).reduce((a, b) => a + b)
      assertClose(money.realized, position * Math.expm1(sum / 100))
      expect([breach, money.expectedShortfall > money.valueAtRisk]).toEqual([-money.realized > money.valueAtRisk, true])
    }
    expect(evaluation.breaches).toBeGreaterThan(10)
  })

  it("is the same for a holder, with money added", () => {
    expect(run(backtest(returns, { ...schedule, position: 1, units: "simple-percent" }))).toMatchObject(
      run(backtest(returns, schedule))
    )
  })
})
