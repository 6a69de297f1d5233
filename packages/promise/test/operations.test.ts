import { readFileSync } from "node:fs"
import { TooFewObservations } from "@effect-garch/estimators"
import * as Forecast from "@effect-garch/forecast"
import { Model } from "@effect-garch/garch-model/Model"
import * as MarketData from "@effect-garch/market-data"
import * as Pipeline from "@effect-garch/pipeline"
import * as Reporting from "@effect-garch/report"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { describe, expect, it } from "vitest"
import { prices } from "../../../test/cli/harness.js"
import { rows, simulate } from "../../portfolio/test/support.js"
import * as Garch from "../src/index.js"

const throughJson = (value) => JSON.parse(JSON.stringify(value))
const bytes = readFileSync(prices)
const reading = { to: "2002-12-31" }
const series = await Garch.parseSeries(bytes, reading)
const model = await Garch.fit(series)
const schedule = { window: 600, refitEvery: 100 }
const past = await Garch.backtest(series, schedule)
const rival = await Garch.backtest(series, { ...schedule, fit: { model: "gjr" } })
const assets = simulate({ count: 2, days: 310 })
const portfolio = await Garch.fitPortfolio(rows(assets, 0, 300))

const operations = {
  parseSeries: (more) => Garch.parseSeries(new Uint8Array(bytes).buffer, { varianceRegressor: ["range"], ...more }),
  fit: (more) => Garch.fit(series, { model: "gjr", ...more }),
  selectOrder: (more) => Garch.selectOrder(series, {}, { maxP: 1, maxQ: 1, ...more }),
  bootstrap: (more) => Garch.bootstrap(series.returns, {}, { replications: 20, ...more }),
  simulate: (more) => Garch.simulate({ omega: 0.05, alpha: [0.1], beta: [0.85] }, { n: 10, ...more }),
  forecast: (more) => Garch.forecast(model, { paths: 1000, ...more }),
  resume: (more) => Garch.resume(model, [0.5, -1], more),
  backtest: (more) => Garch.backtest(series, { ...schedule, ...more }),
  evaluate: (more) => Garch.evaluate(past, more),
  compare: (more) => Garch.compare(past, past, more),
  report: (more) => Garch.report(series, { paths: 1000, ...schedule, ...more }),
  nyblomTest: (more) => Garch.nyblomTest(series, more),
  newsImpact: (more) => Garch.newsImpact(model, more),
  forecastPaths: (more) => Garch.forecastPaths(model, { paths: 1000, horizon: 2, ...more }),
  confidenceSet: (more) =>
    Garch.confidenceSet(
      [past, rival].map((track, i) => ({ ...track, name: `m${i}` })),
      more
    ),
  fitPortfolio: (more) => Garch.fitPortfolio(assets, more),
  forecastPortfolio: (more) => Garch.forecastPortfolio(portfolio, { paths: 1000, ...more }),
  resumePortfolio: (more) => Garch.resumePortfolio(portfolio, rows(assets, 300, 309), more),
  backtestPortfolio: (more) => Garch.backtestPortfolio(assets, { window: 300, ...more }),
  reportPortfolio: (more) => Garch.reportPortfolio(assets, { paths: 1000, ...more }),
  forecastPortfolioPaths: (more) => Garch.forecastPortfolioPaths(portfolio, { paths: 1000, horizon: 2, ...more }),
  correlationHistory: (more) => Garch.correlationHistory(portfolio, { against: "A0", ...more }),
  parseAssets: (more) => Garch.parseAssets(bytes, { ...reading, ...more }),
  parseEvents: (more) => Garch.parseEvents("date\n2024-01-25\n2024-04-25\n", more),
  fromPrices: (more) => Garch.fromPrices([100, 101.5, 99.2, 100.4], more),
  addBar: (more) => Garch.addBar(model, { date: "2003-01-02", close: 909 }, more)
}

it("these tests cover every operation but the streams, which have their own", () => {
  const functions = Object.keys(Garch).filter((name) => /^[a-z]/.test(name))
  expect([...Object.keys(operations), "barsFromTicks", "forecastStream"].sort()).toEqual(functions.sort())
})

describe.each(Object.entries(operations))("%s", (_, operation) => {
  it("gives a result that JSON leaves as it is", async () => {
    const result = await operation({ signal: new AbortController().signal })
    expect(throughJson(result)).toStrictEqual(result)
  })

  it("rejects with the reason of a signal that is aborted before or after it starts", async () => {
    const reason = new Error("no longer wanted")
    await expect(operation({ signal: AbortSignal.abort(reason) })).rejects.toBe(reason)
    const controller = new AbortController()
    const pending = operation({ signal: controller.signal })
    controller.abort(reason)
    await expect(pending).rejects.toBe(reason)
  })
})

it.each([{ model: "auto" }, { likelihood: "mixture" }])(
  "a fit without criteria, by %j, can be passed back",
  async (config) => {
    const fitted = await Garch.fit(series, config)
    expect(fitted.informationCriteria).toEqual({ aic: null, bic: null, hqic: null })
    const { steps } = await Garch.forecast(fitted, { horizon: 1 })
    expect((await Garch.forecast(throughJson(fitted), { horizon: 1 })).steps).toEqual(steps)
  }
)

it("stops work that would take hours", async () => {
  const long = await Garch.simulate({ omega: 0.05, alpha: [0.1], beta: [0.85] }, { n: 200_000 })
  const pending = Garch.backtest(long.returns, { scheme: "expanding", signal: AbortSignal.timeout(100) })
  await expect(pending).rejects.toMatchObject({ name: "TimeoutError" })
})

it("gives from results that went through JSON what the Effect operations give", async () => {
  const own = await Effect.runPromise(MarketData.parseSeries(bytes, reading))
  const fitted = await Effect.runPromise(Pipeline.fit(own))
  expect(await Garch.fit(throughJson(series))).toEqual(throughJson(Schema.encodeSync(Pipeline.FitResult)(fitted)))

  const ahead = Schema.encodeSync(Forecast.ForecastResult)(
    await Effect.runPromise(Forecast.forecast(fitted, { paths: 1000 }))
  )
  for (const given of [throughJson(model), fitted]) expect(await Garch.forecast(given, { paths: 1000 })).toEqual(ahead)

  const config = { paths: 1000, ...schedule }
  const { html } = await Effect.runPromise(Reporting.report(own, config))
  expect((await Garch.report(throughJson(series), config)).html).toBe(html)
})

it.each(Model.fields.variance.literals)("passes a %s model through JSON whole", async (name) => {
  const fitted = await Effect.runPromise(Pipeline.fit(series, { model: name }))
  const { steps } = await Effect.runPromise(Forecast.forecast(fitted, { paths: 1000 }))
  const stored = throughJson(await Garch.fit(series, { model: name }))
  expect((await Garch.forecast(stored, { paths: 1000 })).steps).toEqual(steps)
})

it("carries a stored model on through later returns", async () => {
  const later = await Garch.parseSeries(bytes, { to: "2003-01-31" })
  const { filter, update } = await Garch.resume(throughJson(model), throughJson(later))
  expect(update.applied).toHaveLength(later.returns.length - series.returns.length)
  expect((await Garch.forecast(throughJson(filter), { horizon: 1 })).origin).toBe("2003-01-31")
})

it("rejects with the tagged error itself", async () => {
  await expect(Garch.fit([1, -1])).rejects.toBeInstanceOf(TooFewObservations)
  await expect(Garch.fit(series, { modle: "gjr" })).rejects.toMatchObject({ _tag: "InvalidConfig", option: "modle" })
  await expect(Garch.fit(series, "gjr")).rejects.toMatchObject({ _tag: "InvalidConfig" })
  await expect(Garch.parseSeries("")).rejects.toMatchObject({ _tag: "NoSeries" })
  for (const spoilt of [null, series, { ...model, residuals: [] }]) {
    await expect(Garch.forecast(spoilt)).rejects.toMatchObject({ _tag: "ModelFileError" })
  }
})
