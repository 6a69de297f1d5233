import { Filter, forecast, resume } from "@effect-garch/forecast"
import { modelFromJson, modelToJson } from "@effect-garch/forecast/modelFile"
import { fit } from "@effect-garch/pipeline"
import * as Portfolio from "@effect-garch/portfolio"
import * as PortfolioFile from "@effect-garch/portfolio/modelFile"
import { describe, expect, it } from "vitest"
import { addBar, fromPrices } from "../src/index.js"
import { closesOf, DAY, failure, makeBars, run, tags, tradingDays } from "./bars.js"

const N = 500
const bars = makeBars(tradingDays(N + 10)).map((bar, t) => ({
  ...bar,
  regressors: { realized: (100 * Math.log(bar.high / bar.low)) ** 2, meeting: Number(t % 7 === 0) }
}))
const closes = closesOf(bars)
const series = (prices, options) => run(fromPrices(prices, options))
const fitTo = async (prices, config = {}, options = {}) =>
  run(fit(await series(prices, options), config.model === "auto" ? config : { method: "gaussian", ...config }))
const add = (model, bar, options) => run(addBar(model, bar, options))
const addAll = async (model, more) => {
  let filter = model
  for (const bar of more) filter = (await add(filter, bar)).filter
  return filter
}
const throughJson = async ({ modelToJson, modelFromJson }, model) =>
  run(modelFromJson(JSON.parse(JSON.stringify(await run(modelToJson(model, "file")))), "file"))
const reloaded = (model) => throughJson({ modelToJson, modelFromJson }, model)
const ahead = async (model) => {
  const coming = model.sameDay ? { meeting: 0 } : undefined
  return (await run(forecast(model, { horizon: 3, levels: [], coming }))).steps
}
const expectSameForecast = async (found, expected, digits) => {
  const [steps, wanted] = [await ahead(found), await ahead(expected)]
  expect(steps.map(({ expectedDate }) => expectedDate)).toEqual(wanted.map(({ expectedDate }) => expectedDate))
  for (const [h, { variance, mean = 0 }] of wanted.entries()) {
    expect(steps[h].variance / variance).toBeCloseTo(1, digits)
    expect(steps[h].mean ?? 0).toBeCloseTo(mean, digits)
  }
}
const spoilt = (bar) => ({ ...bar, close: bar.close * 0.96, low: bar.low * 0.95 })

const plain = await fitTo(closes.slice(0, N))
const [last, next] = [closes[N - 1], closes[N]]

describe.each([
  [{}, {}],
  [{ model: "auto" }, {}],
  [{ model: "egarch", ar: 1, ma: 1 }, {}],
  [{ model: "component" }, {}],
  [{ model: "gjr", inMean: "volatility" }, {}],
  [{ seasonal: "day-of-week" }, {}],
  [{ varianceRegressor: "realized" }, {}],
  [{ varianceFactor: "meeting" }, { varianceFactor: ["meeting"] }]
])("under %j", async (config, options) => {
  const model = await fitTo(bars.slice(0, N), config, options)

  it("bars one by one give what resume gives on their series", async () => {
    const whole = await run(resume(model, await series(bars, options)))
    const filter = await addAll(model, bars.slice(N))
    await expectSameForecast(filter, whole.filter, 12)
    expect(filter.lastPrice).toEqual(whole.filter.lastPrice)
  })

  it("the same bar twice changes nothing, also the last of the fit", async () => {
    const { filter } = await add(model, bars[N])
    const skipped = { action: "continued", skipped: 1, applied: [], warnings: [] }
    expect(await add(filter, bars[N])).toEqual({ filter, update: skipped })
    expect(await add(model, bars[N - 1])).toEqual({ filter: Filter.from(model), update: skipped })
  })

  it("a corrected bar replaces the last, also after saving", async () => {
    const wrong = await reloaded(await addAll(model, [bars[N], spoilt(bars[N + 1])]))
    const { filter, update } = await add(wrong, bars[N + 1])
    expect(update).toMatchObject({ replaced: true, skipped: 0, applied: [{ date: bars[N + 1].date }] })
    await expectSameForecast(filter, await addAll(model, bars.slice(N, N + 2)), 12)
  })

  it("the last bar of the fit can be corrected, and corrected back", async () => {
    const wrong = (await add(await reloaded(model), spoilt(bars[N - 1]))).filter
    expect((await ahead(wrong))[0].variance).toBeGreaterThan(1.05 * (await ahead(Filter.from(model)))[0].variance)
    await expectSameForecast((await add(await reloaded(wrong), bars[N - 1])).filter, Filter.from(model), 6)
  })
})

it("a corrected last bar of the fit moves the variance as the equation says", async () => {
  const { mu, omega, alpha, beta } = plain.parameters
  const change = 100 * Math.log(90 / closes[N - 2].close)
  const expected =
    omega.estimate + alpha[0].estimate * (change - mu.estimate) ** 2 + beta[0].estimate * plain.volatilities.at(-1) ** 2
  expect(Filter.nextVariance((await add(plain, { ...last, close: 90 })).filter)).toBeCloseTo(expected, 9)
})

it("corrects the last of the returns that resume took in", async () => {
  const { filter } = await run(resume(plain, await series([...closes.slice(N - 5, N + 3), spoilt(closes[N + 3])])))
  await expectSameForecast(await addAll(filter, [closes[N + 3]]), await addAll(plain, closes.slice(N, N + 4)), 12)
})

it("keeps the format that released readers take", async () => {
  expect((await add(plain, next)).filter.formatVersion).toBe(1)
})

it.each([
  [closes[N - 2], "StaleBar", `older than the model's last, of ${last.date}`],
  [101, "InvalidBar", "needs a date"],
  [null, "InvalidBar", "must be { date, close }"],
  [{ date: next.date, Close: 1 }, "InvalidBar", "no close, only the keys date, Close"],
  [{ ...next, close: "101" }, "InvalidBar", 'the text "101"'],
  [{ ...next, close: Number.NaN }, "InvalidBar", "finite number"],
  [{ ...next, close: 0 }, "InvalidBar", "positive prices"],
  [{ ...next, high: "x" }, "InvalidBar", "its high must be a number"],
  [{ ...next, date: "2030-02-30" }, "InvalidBar", '"2030-02-30"'],
  [{ ...next, date: "03/04/2030" }, "InvalidBar", '"03/04/2030"'],
  [{ ...next, date: new Date(Number.NaN) }, "InvalidBar", "Invalid Date"],
  [{ ...next, date: 17 }, "InvalidBar", "but is 17"],
  [{ ...next, impliedVolatility: 20 }, "InvalidBar", "fitted without it"]
])("refuses %j", async (bar, _tag, message) => {
  expect(await failure(addBar(plain, bar))).toMatchObject({ _tag, message: expect.stringContaining(message) })
})

describe("kinds of returns", () => {
  const ofCloses = (change) => closes.slice(1, N).map(({ close }, t) => change(closes[t].close, close))

  it.each([
    ["log-decimal", (from, to) => Math.log(to / from)],
    ["simple-percent", (from, to) => 100 * (to / from - 1)],
    ["points", (from, to) => to - from]
  ])("a model of %s returns asks for its units and a price once", async (units, change) => {
    const model = await run(fit(ofCloses(change), { method: "gaussian" }))
    expect((await failure(addBar(model, next.close))).message).toMatch(/previousClose; and pass `units/)
    const first = await add(model, { close: next.close, previousClose: last.close }, { units })
    const { update } = await add(await reloaded(first.filter), closes[N + 1].close)
    expect(first.update.warnings).toEqual([])
    expect(first.update.applied[0].realized).toBeCloseTo(change(last.close, next.close), 12)
    expect(update.applied[0].realized).toBeCloseTo(change(next.close, closes[N + 1].close), 12)
  })

  it("doubts units that the returns' size belies, and refuses others than those of prices", async () => {
    const model = await run(
      fit(
        ofCloses((from, to) => 100 * Math.log(to / from)),
        { method: "gaussian" }
      )
    )
    const { update } = await add(model, { close: 101, previousClose: 100 }, { units: "log-decimal" })
    expect(tags(update.warnings)).toEqual(["DoubtfulUnits"])
    expect((await failure(addBar(plain, next, { units: "points" }))).message).toContain("are log-percent")
  })

  it("takes differences of levels, which may be negative", async () => {
    const levels = closes.map(({ date, close }) => ({ date, close: close - last.close }))
    const { update } = await add(await fitTo(levels.slice(0, N), {}, { input: "levels" }), { ...next, close: -0.5 })
    expect(update.applied[0].realized).toBe(-0.5)
  })

  it("forgets a price that the returns no longer end with", async () => {
    const whole = await series(closes.slice(0, N).map(({ close }) => close))
    const cut = await run(fit({ ...whole, returns: whole.returns.subarray(0, 400) }, { method: "gaussian" }))
    const moved = await run(Filter.update(Filter.from(plain), 1, next.date))
    for (const model of [cut, moved]) expect((await failure(addBar(model, closes[N + 1])))._tag).toBe("NoLastPrice")
  })

  it("a model that was saved without a last price learns it from its own last bar", async () => {
    const { lastPrice, ...older } = plain
    expect((await failure(addBar(older, next))).message).toContain(`add its own last bar, of ${last.date}`)
    const expected = await addAll(plain, [next])
    await expectSameForecast(await addAll(older, [last, next]), expected, 12)
    await expectSameForecast(await addAll(older, [{ ...next, previousClose: last.close }]), expected, 12)
    const resumed = await run(resume(older, await series(closes.slice(N - 3, N))))
    await expectSameForecast(await addAll(resumed.filter, [next]), expected, 12)
  })
})

describe("prices", async () => {
  const change = 100 * Math.log(next.close / last.close)
  const outcome = async (model, bar) => {
    const { applied, warnings } = (await add(model, bar)).update
    return [Number(applied[0].realized.toFixed(9)), ...tags(warnings)]
  }
  const realized = Number(change.toFixed(9))

  it("compares adjusted closes with adjusted ones, and traded ones with traded ones", async () => {
    const model = await fitTo(closes.slice(0, N).map((bar) => ({ ...bar, adjustedClose: 0.7 * bar.close })))
    expect(await outcome(model, { ...next, close: 5, adjustedClose: 0.7 * next.close })).toEqual([realized])
    expect(await outcome(model, next)).toEqual([realized, "AdjustedClose"])
    expect(await outcome(model, { ...next, close: 0.7 * next.close })).toEqual([realized, "AdjustedClose"])
  })

  it("warns of a split, which previousClose then mends", async () => {
    const halved = { ...next, close: next.close / 2 }
    const { filter, update } = await add(plain, halved)
    expect(update.warnings).toMatchObject([{ _tag: "PossibleSplit", message: expect.stringContaining("2 for 1") }])
    const mended = await addAll(filter, [{ ...halved, previousClose: last.close / 2 }, halved])
    await expectSameForecast(mended, await addAll(plain, [next]), 10)
  })

  it("lets auto take a bar without a range, and no model that asked for one", async () => {
    const auto = await fitTo(bars.slice(0, N), { model: "auto" })
    expect(await outcome(auto, next)).toEqual([realized, "MissingRange"])
    expect(await outcome(auto, { ...bars[N], high: 1 })).toEqual([realized, "InvalidRange"])
    expect((await add(auto, last)).update.skipped).toBe(1)
    const asked = await fitTo(bars.slice(0, N), { varianceRegressor: "range" })
    expect((await failure(addBar(asked, next))).message).toContain("needs an open, a high and a low")
  })

  it("counts opens that repeat the close across bars, as a file does", async () => {
    const flat = bars.map((bar, t) => (t >= N - 2 ? { ...bar, open: bar.close } : bar))
    const model = await fitTo(flat.slice(0, N), { model: "auto" })
    const whole = await run(resume(model, await series(flat)))
    await expectSameForecast(await addAll(model, flat.slice(N)), whole.filter, 12)
  })
})

describe("dates", () => {
  it("takes text, a Date or a time since 1970 alike, and no weekend for a gap", async () => {
    const time = Date.parse(next.date)
    for (const date of [new Date(time), time, time / 1000, `${next.date}T00:00:00Z`, next.date.replaceAll("-", "")]) {
      expect((await add(plain, { ...next, date })).update).toEqual((await add(plain, next)).update)
    }
    let filter = plain
    for (const bar of closes.slice(N)) {
      const added = await add(filter, bar)
      expect(added.update.warnings).toEqual([])
      filter = added.filter
    }
  })

  it("warns of skipped days, and of a second bar within a day", async () => {
    expect(tags((await add(plain, closes[N + 3])).update.warnings)).toEqual(["Gap"])
    const { update } = await add(plain, { date: `${last.date} 15:30`, close: next.close })
    expect([update.replaced, ...tags(update.warnings)]).toEqual([true, "OtherFrequency"])
  })

  it("places an instant on the day of the model's own zone", async () => {
    const inTokyo = closes.map((bar) => ({ ...bar, date: `${bar.date}T00:00:00+09:00` }))
    const { update } = await add(await fitTo(inTokyo.slice(0, N)), { ...next, date: Date.parse(inTokyo[N].date) })
    expect(update).toEqual((await add(plain, next)).update)
  })

  describe("within a day", async () => {
    const end = Date.UTC(2024, 10, 3, 5)
    const newYork = (instant) => {
      const hours = instant <= end ? 4 : 5
      return new Date(instant - (hours * DAY) / 24).toJSON().replace("Z", `-0${hours}:00`)
    }
    const instants = Array.from({ length: 1504 }, (_, t) => end + ((t - 1499) * DAY) / 24)
    const hourly = closesOf(makeBars(instants.map(newYork)))
    const model = await fitTo(hourly.slice(0, 1500))

    it("goes on through the hour that the clock shows twice", async () => {
      const whole = await run(resume(model, await series(hourly)))
      const filter = await addAll(
        model,
        hourly.slice(1500).flatMap((bar) => [spoilt(bar), bar])
      )
      await expectSameForecast(filter, whole.filter, 12)
      expect(filter.lastDate).toBe(whole.filter.lastDate)
    })

    it("knows its last bar in any zone, and needs a time", async () => {
      expect((await add(model, { ...hourly[1499], date: new Date(end) })).update.skipped).toBe(1)
      expect((await failure(addBar(model, { ...hourly[1498], date: instants[1498] })))._tag).toBe("StaleBar")
      expect((await failure(addBar(model, { date: "2024-11-04", close: 100 }))).message).toContain("needs a time")
      expect(tags((await add(model, hourly[1503])).update.warnings)).toEqual(["Gap"])
    })
  })
})

describe("what arrives with a bar", () => {
  const index = bars.map(({ date }, t) => ({ date, value: 20 + 5 * Math.sin(t) }))

  it("takes the day's implied volatility and new event dates, and keeps them through a correction", async () => {
    const events = bars.slice(0, N).flatMap(({ date }, t) => (t % 60 === 30 ? [date] : []))
    const model = await fitTo(closes.slice(0, N), { impliedVolatility: index.slice(0, N), events })
    const later = { impliedVolatility: index.slice(N, N + 2), events: [bars[N + 3].date] }
    const whole = await run(resume(model, await series(closes.slice(0, N + 2)), later))
    const filter = await addAll(model, [
      { ...next, impliedVolatility: index[N].value },
      spoilt(closes[N + 1]),
      { ...spoilt(closes[N + 1]), impliedVolatility: index[N + 1].value, events: later.events },
      closes[N + 1]
    ])
    expect((await ahead(filter))[1].eventFactor).toBeDefined()
    await expectSameForecast(filter, whole.filter, 10)
  })

  it("takes the coming values of a same-day regressor, and uses them for the next bar", async () => {
    const model = await fitTo(bars.slice(0, N), { varianceFactor: "meeting" }, { varianceFactor: ["meeting"] })
    expect((await failure(addBar(model, next))).message).toContain('"meeting"')
    const announced = await addAll(model, [{ ...bars[N], coming: { meeting: [1, 0] } }, closes[N + 1]])
    const told = await addAll(model, [bars[N], { ...closes[N + 1], meeting: 1 }])
    expect([announced.state, announced.sameDay.meeting.coming]).toEqual([told.state, [0]])
  })
})

describe("a portfolio", async () => {
  const prices = {
    A: closesOf(makeBars(tradingDays(N + 10), 2, 0.7)),
    B: closesOf(makeBars(tradingDays(N + 10), 3, 0.7))
  }
  const assetsOf = (A, B) =>
    Promise.all(Object.entries({ A, B }).map(async ([name, own]) => ({ name, ...(await series(own)) })))
  const fitted = await run(Portfolio.fit(await assetsOf(prices.A.slice(0, N), prices.B.slice(0, N))))
  const model = { ...fitted, correlation: { ...fitted.correlation, a: 0.05, b: 0.9 } }
  const day = (t) => ({ date: prices.A[t].date, A: prices.A[t].close, B: { close: prices.B[t].close } })
  const addDays = async (start, days) => {
    let current = start
    for (const bar of days) current = await throughJson(PortfolioFile, (await add(current, bar)).model)
    return current
  }
  const expectSameRisk = async (found, expected) => {
    const covariance = async (of) => (await run(Portfolio.forecast(of, { horizon: 1 }))).portfolio.covariance.flat()
    expect(await covariance(found)).toEqual((await covariance(expected)).map((value) => expect.closeTo(value, 8)))
  }

  it("takes bars as resume takes their series, through repeats and corrections", async () => {
    const whole = await run(Portfolio.resume(model, await assetsOf(prices.A.slice(0, N + 2), prices.B.slice(0, N + 2))))
    const named = ["A", "B"].map((name) => ({ name, ...prices[name][N + 1] }))
    await expectSameRisk(await addDays(model, [day(N), day(N), { ...day(N + 1), A: 50 }, named]), whole.model)
    await expectSameRisk(await addDays(whole.model, [{ ...day(N + 1), B: 50 }, day(N + 1)]), whole.model)
    await expectSameRisk(await addDays(fitted, [{ ...day(N - 1), A: 50 }, day(N - 1)]), fitted)
  })

  it("goes on from the last common date, though an asset runs further", async () => {
    const ragged = await run(Portfolio.fit(await assetsOf(prices.A.slice(0, N), prices.B.slice(0, N + 4))))
    await expectSameRisk(await addDays(ragged, [day(N - 1), day(N)]), await addDays(fitted, [day(N)]))
  })

  it.each([
    [{ ...day(N), B: null }, 'no price for "B"'],
    [{ ...day(N), B: -1 }, 'for "B", its close is -1'],
    [{ ...day(N), B: prices.B[N + 1] }, '"B" is for another date'],
    [day(N - 2), "older than"]
  ])("refuses %j", async (bar, message) => {
    expect((await failure(addBar(model, bar))).message).toContain(message)
  })
})
