import { forecast } from "@effect-garch/forecast"
import { fit } from "@effect-garch/pipeline"
import * as Portfolio from "@effect-garch/portfolio"
import * as Stream from "effect/Stream"
import { describe, expect, it } from "vitest"
import { addBar, barsFromTicks, forecastStream, fromPrices } from "../src/index.js"
import { closesOf, DAY, failure, makeBars, run, tags, tradingDays } from "./bars.js"

const N = 400
const bars = makeBars(tradingDays(N + 12))
const series = (prices) => run(fromPrices(prices))
const fitTo = async (prices, config) => run(fit(await series(prices), config))
const collect = async (stream) => [...(await run(Stream.runCollect(stream)))]
const follow = (model, more, options) => collect(forecastStream(model, Stream.fromIterable(more), options))
const refusal = async (model, options) =>
  (await failure(Stream.runDrain(forecastStream(model, Stream.empty, options)))).message

const model = await fitTo(bars.slice(0, N), { method: "gaussian" })

it.each([
  [200, "is 200 on"],
  [2, "is 2 on"],
  ["none", "cannot be dropped"]
])("refuses a bar whose index is %j, after closes of 20", async (impliedVolatility, message) => {
  const index = bars.slice(0, N).map(({ date }) => ({ date, value: 20 }))
  const start = await fitTo(bars.slice(0, N), { method: "gaussian", impliedVolatility: index })
  const more = [impliedVolatility, null, 0.2].map((value) => ({ ...bars[N], impliedVolatility: value }))
  const [refused, without, inDecimals] = await follow(start, more)
  expect(refused.problems[0].message).toContain(message)
  expect(tags(without.forecast.warnings)).toContain("StaleIndex")
  expect(inDecimals.forecast.steps[0].impliedVolatilityFactor).toBeCloseTo(1, 12)
})

it.each([
  [{ model: "auto" }, {}],
  [
    { model: "egarch", ar: 1 },
    { level: 0.025, position: -1000 }
  ],
  [{}, { horizon: 3, paths: 1000 }]
])("gives the figures of addBar and forecast under %j and %j", async (config, options) => {
  let filter = await fitTo(bars.slice(0, N), config)
  for (const step of await follow(filter, bars.slice(N, N + 4), options)) {
    const added = await run(addBar(filter, step.bar))
    filter = added.filter
    const expected = await run(forecast(filter, { horizon: 1, ...options }))
    expect(step).toEqual({
      bar: step.bar,
      model: filter,
      update: added.update,
      forecast: expected,
      refitted: false,
      problems: []
    })
  }
})

it("reports a bad bar, and goes on as if it had not come", async () => {
  const steps = await follow(model, [null, bars[N], { ...bars[N + 1], close: -1 }, bars[3], bars[N + 1]])
  expect(steps.map(({ problems }) => tags(problems))).toEqual([["InvalidBar"], [], ["InvalidBar"], ["StaleBar"], []])
  expect(steps[3]).toMatchObject({ update: null, model: steps[1].model, forecast: steps[1].forecast })
  expect(steps[4]).toEqual((await follow(model, bars.slice(N, N + 2)))[1])
})

it("ends with the error of its bars, and starts afresh each time that it is run", async () => {
  const stream = forecastStream(model, Stream.fromIterable(bars.slice(N)))
  expect(await collect(stream)).toEqual(await collect(stream))
  expect(await failure(Stream.runDrain(forecastStream(model, Stream.fail("cut off"))))).toBe("cut off")
})

describe("refits", () => {
  it.each([[{ method: "gaussian" }], [{ model: "auto" }], [{ model: "gjr", ar: 1 }]])(
    "are fits of the latest window under %j, with corrections and without repeats",
    async (config) => {
      const start = await fitTo(bars.slice(0, N), config)
      const noisy = bars.slice(N).flatMap((bar, t) => (t % 5 === 4 ? [bar, bar] : [{ ...bar, close: bar.low }, bar]))
      const steps = await follow(start, noisy, { refitEvery: 5, window: 300 })
      const refits = steps.filter(({ refitted }) => refitted)
      expect(refits.map(({ bar }) => bar.date)).toEqual([bars[N + 4].date, bars[N + 9].date])
      const expected = await run(forecast(await fitTo(bars.slice(N + 10 - 301, N + 10), config), { horizon: 1 }))
      const found = refits[1].forecast
      expect(found.risk).toEqual(
        expected.risk.map((risk) => ({
          ...risk,
          valueAtRisk: expect.closeTo(risk.valueAtRisk, 5),
          expectedShortfall: expect.closeTo(risk.expectedShortfall, 5)
        }))
      )
      expect(found).toMatchObject({ origin: expected.origin, periodsPerYear: 252, fit: { data: { kind: "prices" } } })
      expect(steps.flatMap(({ problems }) => problems)).toEqual([])
    }
  )

  it("that fail are reported, and leave the last parameters", async () => {
    const halted = tradingDays(N + 120)
      .slice(N)
      .map((date) => ({ date, close: bars[N - 1].close }))
    const steps = await follow(model, halted, { refitEvery: 110, window: 100 })
    expect(steps[109]).toMatchObject({ refitted: false, problems: [{ _tag: "RefitFailed" }], update: { skipped: 0 } })
    expect([steps[119].model.fit, steps[119].forecast.origin]).toEqual([model, halted[119].date])
  })

  it("go on after a restart from the history, and say when they lack it", async () => {
    const whole = await follow(model, bars.slice(N), { refitEvery: 12 })
    const saved = whole[5].model
    const history = await series(bars.slice(0, N + 6))
    const restarted = await follow(saved, bars.slice(N + 6), { refitEvery: 6, history })
    expect(restarted[5].model.fit.parameters).toEqual(whole[11].model.fit.parameters)
    expect(tags((await follow(saved, bars.slice(N + 6), { refitEvery: 6 }))[5].problems)).toEqual(["IncompleteHistory"])
    expect(await refusal(model, { refitEvery: 6, history })).toContain("must end with the model's last bar")
  })

  it("keep a factor, for which they need the dates", async () => {
    const index = bars.map(({ date }, t) => ({ date, value: 20 + 5 * Math.sin(t) }))
    const config = { method: "gaussian", seasonal: "day-of-week", impliedVolatility: index.slice(0, N) }
    const history = await series(bars.slice(0, N))
    const start = await run(fit(history, config))
    expect(await refusal(start, { refitEvery: 5, fit: config })).toContain('"history" is needed with its dates')
    const more = bars.slice(N).map((bar, t) => ({ ...bar, impliedVolatility: index[N + t].value }))
    const steps = await follow(start, more, { refitEvery: 12, history, fit: config })
    const fresh = await fitTo(bars.slice(12), { ...config, impliedVolatility: index })
    const expected = await run(forecast(fresh, { horizon: 1 }))
    expect(steps[11].forecast.steps[0].variance).toBeCloseTo(expected.steps[0].variance, 8)
  })

  it.each([false, true])("keep the events, index and holidays that bars brought (fit given: %s)", async (isGiven) => {
    const [holiday, report] = tradingDays(N + 14).slice(-2)
    const past = bars.filter((_, t) => t % 63 === 0).map(({ date }) => ({ date, symbol: "KO" }))
    const index = bars.map(({ date }, t) => ({ date, value: 20 + 5 * Math.sin(t) }))
    const events = [...past, { date: report, symbol: "IBM" }]
    const config = { method: "gaussian", events, impliedVolatility: index.slice(0, N) }
    const history = { name: "KO", ...(await series(bars.slice(0, N))) }
    const more = bars.slice(N).map((bar, t) => ({ ...bar, impliedVolatility: index[N + t].value }))
    more[3] = { ...more[3], events: [report], holidays: [holiday] }
    const options = { refitEvery: 6, history, ...(isGiven && { fit: config }) }
    const last = (await follow(await run(fit(history, config)), more, options))[11]

    const all = { ...config, events: [...past, report], impliedVolatility: index, holidays: [holiday] }
    const [expected] = (await run(forecast(await fitTo(bars.slice(12), all), { horizon: 1 }))).steps
    expect(last).toMatchObject({ refitted: true, problems: [] })
    expect(expected.expectedDate).toBe(report)
    expect(expected.eventFactor).toBeGreaterThan(1)
    expect(last.forecast.steps[0].variance).toBeCloseTo(expected.variance, 8)
    expect(tags(last.model.fit.warnings)).not.toContain("IndexGaps")
  })

  it.each([
    [{ refitEvery: 0 }, "whole number"],
    [{ window: 200 }, "only with refitEvery"],
    [{ refitEvery: 5, fit: { model: "arch" } }, "fit.model"],
    [{ refit: 5 }, "is not an option"]
  ])("refuse %j before any bar", async (options, message) => {
    expect(await refusal(model, options)).toContain(message)
  })

  it("of a portfolio are those of its latest window", async () => {
    const prices = [2, 3].map((seed) => closesOf(makeBars(tradingDays(N + 4), seed, 0.7)))
    const fitDays = async (from, to) => {
      const assets = await Promise.all(
        ["A", "B"].map(async (name, i) => ({ name, ...(await series(prices[i].slice(from, to))) }))
      )
      return run(Portfolio.fit(assets, { weights: { A: 0.7, B: 0.3 } }))
    }
    const days = [0, 1, 2, 3].map((t) => ({ A: prices[0][N + t], B: prices[1][N + t] }))
    const steps = await follow(await fitDays(0, N), days, { refitEvery: 3, position: 1000 })
    const { model: expected } = await run(addBar(await fitDays(3, N + 3), days[3]))
    const { risk, origin } = await run(Portfolio.forecast(expected, { horizon: 1, position: 1000 }))
    expect(steps.map(({ refitted }) => refitted)).toEqual([false, false, true, false])
    expect(steps[3].forecast.origin).toBe(origin)
    expect(steps[3].forecast.risk[0].money.valueAtRisk).toBeCloseTo(risk[0].money.valueAtRisk, 6)

    const holidays = ["2030-05-01"]
    const [closed] = await follow(await fitDays(0, N), [{ ...days[0], holidays }], { refitEvery: 1 })
    expect(closed).toMatchObject({ refitted: true, model: { formatVersion: 3 } })
  })
})

describe("barsFromTicks", () => {
  const gather = (ticks, options) => collect(barsFromTicks(Stream.fromIterable(ticks), options))
  const at = (time, price, volume) => ({ date: `2024-03-08 ${time}`, price, volume })
  const squares = (...prices) =>
    expect.closeTo(
      prices.slice(1).reduce((sum, price, i) => sum + (100 * Math.log(price / prices[i])) ** 2, 0),
      10
    )

  it("gives each period's prices, and its realised variance from the close before", async () => {
    const ticks = [at("09:30:00", 100, 5), at("09:31:00", 103, 1), at("09:34:59", 99), at("09:45:00", 101, 2)]
    const bar = (date, [open, high, low, close], volume, ticks, realizedVariance) => ({
      ...{ date: `2024-03-08 ${date}`, open, high, low, close, volume, ticks, skippedTicks: 0 },
      regressors: { realizedVariance }
    })
    expect(await gather(ticks, { every: "5 minutes" })).toEqual([
      bar("09:30:00", [100, 103, 99, 99], 6, 3, squares(100, 103, 99)),
      bar("09:45:00", [101, 101, 101, 101], 2, 1, squares(99, 101))
    ])
  })

  it("samples a day every five minutes, which leaves out the bounce between bid and ask", async () => {
    const ticks = [
      at("09:30:00", 100),
      at("09:31:00", 101),
      at("09:32:00", 100),
      at("09:33:00", 101),
      at("09:36:00", 102)
    ]
    expect(await gather(ticks)).toMatchObject([
      { date: "2024-03-08", regressors: { realizedVariance: squares(100, 101, 102) } }
    ])
  })

  it("counts the ticks that it leaves out, and fails if it can read none", async () => {
    const ticks = [
      at("09:30:00", 100),
      at("09:29:00", 1),
      at("09:31:00", 0),
      at("25:61:00", 9),
      null,
      at("09:32:00", 101)
    ]
    expect(await gather(ticks)).toMatchObject([{ low: 100, close: 101, ticks: 2, skippedTicks: 4 }])
    expect((await failure(Stream.runDrain(barsFromTicks(Stream.make({ time: 1, last: 2 })))))._tag).toBe("InvalidBar")
  })

  it("follows the days and hours of a zone", async () => {
    const ticks = [3, 5, 6].map((hour) => ({ date: Date.UTC(2024, 10, 3) + (hour * DAY) / 24, price: 100 + hour }))
    const dates = async (every) =>
      (await gather(ticks, { every, timeZone: "America/New_York" })).map(({ date }) => date)
    expect(await dates("1 day")).toEqual(["2024-11-02", "2024-11-03"])
    expect((await dates("1 hour")).map(Date.parse)).toEqual(ticks.map(({ date }) => date))
  })

  it.each([
    { every: "7 minutes" },
    { every: "soon" },
    { sampleEvery: "2 days" },
    { timeZone: "Mars" },
    { zone: "UTC" }
  ])("refuses %j", async (options) => {
    const error = await failure(Stream.runDrain(barsFromTicks(Stream.empty, options)))
    expect(error).toMatchObject({ _tag: "InvalidRiskOption", option: Object.keys(options)[0] })
  })

  it("gives bars that a model of their realised variance is fitted to and follows", async () => {
    const ticks = bars.flatMap(({ date, open, high, low, close }) =>
      [open, high, low, close].map((price, i) => ({ date: `${date} 1${i}:00`, price }))
    )
    const gathered = await gather(ticks)
    const start = await fitTo(gathered.slice(0, N), { model: "auto", varianceRegressor: "realizedVariance" })
    const steps = await collect(forecastStream(start, barsFromTicks(Stream.fromIterable(ticks.slice(4 * N - 4)))))
    expect(steps.flatMap(({ update, problems }) => [...update.warnings, ...problems])).toEqual([])
    expect(steps.at(-1).model.beforeLast.regressors).toEqual(gathered.at(-1).regressors)
  })
})
