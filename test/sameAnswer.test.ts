/** Nothing that a caller passes is ignored, and a series gives the same fit however it was read. */
import { Filter } from "@effect-garch/forecast"
import * as Pipeline from "@effect-garch/pipeline"
import {
  backtest,
  backtestPortfolio,
  bootstrap,
  fit,
  fitPortfolio,
  forecast,
  parseSeries,
  resume,
  simulate
} from "@effect-garch/promise"
import * as Effect from "effect/Effect"
import { describe, expect, it } from "vitest"

const { returns, volatilities } = await simulate({ omega: 0.05, alpha: [0.1], beta: [0.85] }, { n: 300, seed: 1 })
const range = volatilities.map((sigma, t) => (sigma ** 2 + returns[t] ** 2) / 2)
const hoursApart = (hours, count, from = 0) =>
  Array.from({ length: count }, (_, t) => new Date(Date.UTC(2020, 0, 1) + (from + t) * hours * 3_600_000).toJSON())
const days = (count, from, step = 1) => hoursApart(24 * step, count, from).map((time) => time.slice(0, 10))
const tags = ({ warnings = [] }) => warnings.map(({ _tag }) => _tag)
const nextVariance = async (model) => (await forecast(model, { horizon: 1 })).steps[0].variance
const daily = await fit({ returns, dates: days(300) })
const earlier = await fit(returns.slice(0, 200))
const withRange = { returns, regressors: { range } }

it("keeps the returns with a fit, and finds them again in a saved one that lacks them", async () => {
  const { returns: kept, ...older } = daily
  expect(kept).toEqual(returns)
  for (const model of [daily, older]) expect((await resume(model, [...returns, 1])).update.skipped).toBe(300)
})

describe("data of the wrong shape", () => {
  it.each([[-7], ["-7"], [null], [{ value: -7 }], [{ returns: -7 }], [{ prices: [2, 3] }], [new Set([1])]])(
    "%j is refused",
    async (given) => {
      for (const operation of [() => resume(daily, given), () => fit(given), () => backtest(given)])
        await expect(operation()).rejects.toThrow("Expected a list of returns")
    }
  )

  it("refuses dates among the options of resume", async () => {
    await expect(resume(daily, [1], { dates: ["2021-01-01"] })).rejects.toMatchObject({ option: "dates" })
  })
})

describe("data that nothing uses", () => {
  it.each([
    [{ returns, regressors: { rv: range } }, '"rv"'],
    [{ returns, regressors: range }, '"regressors"'],
    [{ returns, date: days(300) }, '"date"']
  ])("are named in a warning by each operation (%#)", async (given, name) => {
    const results = [
      fit(given),
      backtest(given, { window: 280, refitEvery: 20 }),
      resume(earlier, given),
      bootstrap(given, {}, { replications: 20 })
    ]
    for (const result of await Promise.all(results)) {
      const { warnings } = result.update ?? result
      expect(warnings.find(({ _tag }) => _tag === "UnusedInput").message).toContain(name)
    }
  })

  it("do not include a column that a window of a portfolio's backtest leaves out", async () => {
    const regressors = { late: Array.from(returns, (_, t) => Number(t > 290)) }
    const assets = [returns, returns.toReversed()].map((own, i) => ({ name: `A${i}`, returns: own, regressors }))
    const result = await backtestPortfolio(assets, { window: 280, fit: { varianceFactor: "late" } })
    expect(JSON.stringify(result)).toContain("RegressorLeftOut")
    expect(JSON.stringify(result)).not.toContain("UnusedInput")
  })

  it("draw no warning where the configuration leaves them out", async () => {
    expect(tags(await fit(withRange, { varianceRegressor: "none" }))).not.toContain("UnusedInput")
  })
})

describe("auto with the range", () => {
  it("takes it from a file unasked, which other models and programs that cut the returns do not notice", async () => {
    let close = 100
    const rows = days(300).map((day, t) => {
      const open = close
      close *= Math.exp(returns[t] / 100)
      const wick = 1 + Math.sqrt(range[t]) / 300
      return [day, open, Math.max(open, close) * wick, Math.min(open, close) / wick, close].join()
    })
    const text = ["Date,Open,High,Low,Close", ...rows].join("\n")
    const [series, asked] = [await parseSeries(text), await parseSeries(text, { varianceRegressor: ["range"] })]
    expect(await fit(series, { model: "auto" })).toEqual(
      await fit(asked, { model: "auto", varianceRegressor: "range" })
    )
    expect(await fit(series)).toEqual(await fit(await parseSeries(text, { varianceRegressor: [] })))
    expect(tags(await fit(asked))).toContain("UnusedInput")
    const assets = ["A", "B"].map((name, i) => ({
      name,
      ...series,
      returns: series.returns.map((r, t) => r + i * Math.sin(t))
    }))
    for (const model of ["auto", "garch"]) {
      const { fit } = (await fitPortfolio(assets, { fit: { model } })).assets[0].filter
      expect([fit.model.regressors, tags(fit).includes("UnusedInput")]).toEqual([
        model === "auto" ? ["range"] : undefined,
        false
      ])
    }
    const cut = { ...series, returns: series.returns.slice(100), dates: null }
    expect((await fit(cut, { model: "auto" })).parameters).toEqual(
      (await fit(cut.returns, { model: "auto" })).parameters
    )
  })

  it("fits the closes where bars are too few, also in a backtest's window", async () => {
    const few = { returns: returns.slice(0, 60), regressors: { range: range.slice(0, 60) } }
    const result = await fit(few, { model: "auto" })
    expect(result.parameters).toEqual((await fit(few.returns, { model: "auto" })).parameters)
    expect(tags(result)).toContain("RangeNotUsed")
    const tested = await backtest(withRange, { window: 60, refitEvery: 240, fit: { model: "auto" } })
    expect(tags(tested)).toContain("RangeNotUsed")
  })

  it("takes the squared return for a range that a new day lacks, and says so", async () => {
    const model = await Effect.runPromise(Pipeline.fit(withRange, { model: "auto" }))
    const bare = await resume(model, [-3])
    expect(bare.filter).toEqual((await resume(model, { returns: [-3], regressors: { range: [9] } })).filter)
    expect(tags(bare.update)).toContain("MissingRange")
    const inDecimals = await fit({ ...withRange, returns: returns.map((r) => r / 100) }, { model: "auto" })
    const [ours, theirs] = [(await resume(inDecimals, [-0.03])).filter, bare.filter].map(nextVariance)
    expect((1e4 * (await ours)) / (await theirs)).toBeCloseTo(1, 1)
    const updated = Effect.runSync(Filter.update(Filter.from(model), -3))
    expect(tags(updated)).toEqual(["MissingRange"])
    expect(tags(Effect.runSync(Filter.update(updated, 1, undefined, { range: 1 })))).toEqual([])
  })
})

describe("new rows of another frequency", () => {
  const isNoticed = async (model, dates) =>
    tags((await resume(model, { returns: dates.map(() => 0.5), dates })).update).includes("OtherFrequency")

  it.each([
    ["one minute", ["2020-10-27T10:00"], true],
    ["two hours", ["2020-10-27T00:00", "2020-10-27T01:00"], true],
    ["two weeks", ["2020-11-02", "2020-11-09"], true],
    ["one day", ["2020-10-27"], false],
    ["days after a gap", ["2020-11-09", "2020-11-10"], false],
    ["days with their closing time", ["2020-10-27T16:00", "2020-10-28T16:00"], false]
  ])("for a daily model, %s", async (_, dates, expected) => {
    expect(await isNoticed(daily, dates)).toBe(expected)
  })

  it("for a weekly and an hourly model", async () => {
    const weekly = await fit({ returns, dates: days(300, 0, 7) })
    expect(await isNoticed(weekly, days(1, 299 * 7 + 1))).toBe(true)
    expect(await isNoticed(weekly, days(1, 300, 7))).toBe(false)
    const hourly = await fit({ returns, dates: hoursApart(1, 300) })
    expect(await isNoticed(hourly, ["2020-01-14"])).toBe(true)
    expect(await isNoticed(hourly, hoursApart(1 / 60, 2, 300 * 60))).toBe(true)
    expect(await isNoticed(hourly, hoursApart(1, 2, 300))).toBe(false)
  })
})
