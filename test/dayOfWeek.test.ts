import { assert, describe, it } from "@effect/vitest"
import { batch } from "@effect-garch/batch"
import * as InnovationLaw from "@effect-garch/distributions/InnovationLaw"
import * as RandomStream from "@effect-garch/distributions/RandomStream"
import { backtest, Filter, forecast, forecastPaths, resume } from "@effect-garch/forecast"
import { atStart } from "@effect-garch/forecast/lastBar"
import { modelFromJson, modelToJson } from "@effect-garch/forecast/modelFile"
import { simulate } from "@effect-garch/garch-model/simulate"
import { fit } from "@effect-garch/pipeline"
import { withoutFactor } from "@effect-garch/pipeline/fittedSample"
import * as Portfolio from "@effect-garch/portfolio"
import { modelFromJson as portfolioFromJson } from "@effect-garch/portfolio/modelFile"
import { report, summarizeFit } from "@effect-garch/report"
import { DAY, HOUR, toDate, toMilliseconds, weekdayOf } from "@effect-garch/time/Times"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import * as Stream from "effect/Stream"
import { assertClose } from "../packages/forecast/test/support.js"
import { momentsIn } from "../packages/portfolio/src/internal/risk/outlook.js"

const seasonal = "day-of-week"
const start = Date.UTC(2020, 0, 6)
const weekday = (date) => weekdayOf(toMilliseconds(date))
/** The true factor, from Sunday. */
const truth = [0.6, 1.8, 1, 1, 1, 1, 0.6]

/** 700 days of a market that is open on these weekdays. Gives any rows of them. */
const market = (open, bars, seed = 1) => {
  const dates = Array.from({ length: 1000 }, (_, t) => toDate(start + t * DAY))
    .filter((date) => open.includes(weekday(date)))
    .slice(0, 700)
  const parameters = { mu: 0.05, omega: 0.05, alpha: [0.08], beta: [0.87] }
  const plain = Effect.runSync(simulate(parameters, { n: 700, seed, innovation: InnovationLaw.gaussian })).returns
  const returns = plain.map((value, t) => value * truth[weekday(dates[t])])
  const random = RandomStream.make(seed + 100)
  const range = returns.map((value, t) => value ** 2 / 2 + truth[weekday(dates[t])] ** 2 * random.uniform())
  return (from, to) => ({
    returns: returns.slice(from, to),
    dates: dates.slice(from, to),
    ...(bars && { regressors: { range: range.slice(from, to) } })
  })
}

const [mondayToFriday, everyDay] = [
  [1, 2, 3, 4, 5],
  [0, 1, 2, 3, 4, 5, 6]
]
const throughJson = (schema, value) => JSON.parse(JSON.stringify(Schema.encodeSync(schema)(value)))
const variancesOf = (rows) => rows.map(({ variance }) => variance)
const n = 600

describe.each([
  ["five days, closes", mondayToFriday, false, { seasonal, ar: 1 }],
  ["five days, bars", mondayToFriday, true, { seasonal, model: "auto" }],
  ["seven days, closes", everyDay, false, { seasonal }],
  ["seven days, bars", everyDay, true, { seasonal, model: "auto" }]
])("a day-of-week factor (%s)", (_, open, bars, config) => {
  const rows = market(open, bars)
  const fitted = Effect.runSync(Effect.cached(fit(rows(0, n), config)))

  it.effect("finds the busy day, and describes it", () =>
    Effect.gen(function* () {
      const result = yield* fitted
      const { steps } = yield* forecast(result, { horizon: open.length, levels: [] })
      const on = (day) => steps.find(({ expectedDate }) => weekday(expectedDate) === day).dayOfWeekFactor
      assert.isAbove(on(1), 1.25 * on(3))
      assert.closeTo(open.reduce((sum, day) => sum + on(day) ** 2, 0) / open.length, 1, 0.01)
      assert.strictEqual(result.model.regressors?.[0], bars ? "range" : undefined)
      const text = summarizeFit(result).replace(/\s+/g, " ")
      assert.include(text, `${on(1).toFixed(2)} on Monday`)
      assert.strictEqual(text.includes("Sunday"), open === everyDay)
    })
  )

  it.effect("gives one variance in forecasts, saved filters, backtests and paths", () =>
    Effect.gen(function* () {
      const reload = (filter) => modelFromJson(throughJson(Filter.Filter, filter), "saved")
      const model = yield* reload(Filter.from(yield* fitted))
      assert.strictEqual(model.formatVersion, 3)
      const { steps } = yield* forecast(model, { horizon: 8, levels: [] })
      const first = yield* resume(model, rows(n - 20, n + 11))
      const second = yield* resume(yield* reload(first.filter), rows(n + 11, n + 30))
      const variances = variancesOf([...first.update.applied, ...second.update.applied])
      assertClose([steps[0].variance, Filter.nextVariance(model)], [variances[0], variances[0]])
      const { forecasts } = yield* backtest(rows(0, n + 31), { window: n, refitEvery: 100, fit: config })
      assertClose(variancesOf(forecasts), [...variances, Filter.nextVariance(second.filter)])

      // The filter has learnt what a fit of all the days learns.
      const { factors: _, ...state } = (yield* fit(rows(0, n + 30), config)).dayOfWeek
      assert.deepEqual(second.filter.factorStates.dayOfWeek, state)

      const sums = yield* backtest(rows(0, n + 19), { window: n, refitEvery: 100, horizon: 8, fit: config })
      const later = yield* forecast(first.filter, { horizon: 8, levels: [] })
      assertClose(
        [sums.forecasts[0].variance, sums.forecasts[11].variance],
        [steps[7].cumulativeVariance, later.steps[7].cumulativeVariance]
      )
      const paths = yield* forecastPaths(model, { horizon: 8, paths: 4000 })
      const meanSquare = (h) => paths.volatilities.reduce((sum, path) => sum + path[h] ** 2, 0) / 4000
      assertClose(
        steps.map((_, h) => meanSquare(h)),
        steps.map(({ variance, shockVariance = variance }) => shockVariance),
        0.05
      )
    })
  )

  it.effect("does not look ahead, in a fit or a backtest", () =>
    Effect.gen(function* () {
      const scaled = (values) => values.map((value, t) => (t < 550 ? value : 3 * value))
      const { returns, dates, regressors } = rows(0, n)
      const changed = {
        returns: scaled(returns),
        dates,
        ...(bars && { regressors: { range: scaled(regressors.range) } })
      }
      const [own, other] = [(yield* fitted).dayOfWeek.factors, (yield* fit(changed, config)).dayOfWeek.factors]
      assert.deepEqual(other.slice(0, 551), own.slice(0, 551))
      assert.notEqual(other[551], own[551])
      const [before, after] = yield* Effect.forEach([rows(0, n), changed], (data) =>
        Effect.map(backtest(data, { window: 500, refitEvery: 40, fit: config }), ({ forecasts }) =>
          variancesOf(forecasts)
        )
      )
      assert.deepEqual(after.slice(0, 51), before.slice(0, 51))
      assert.notEqual(after[51], before[51])
    })
  )

  it.effect("is the same in a batch and a portfolio", () =>
    Effect.gen(function* () {
      const alone = yield* forecast(yield* fitted, { horizon: 3, levels: [] })
      const task = { task: "forecast", fit: config, forecast: { horizon: 3, levels: [] } }
      const [line] = yield* Stream.runCollect(batch([{ name: "A", ...rows(0, n) }], task))
      assert.deepEqual(line.forecast.steps, alone.steps)

      const other = market(open, bars, 2)
      const assets = (from, to) => [
        { name: "A", ...rows(from, to) },
        { name: "B", ...other(from, to) }
      ]
      const saved = throughJson(Portfolio.PortfolioModel, yield* Portfolio.fit(assets(0, n), { fit: config }))
      assert.strictEqual(saved.formatVersion, 3)
      const model = yield* portfolioFromJson(saved, "saved")
      const ofFirst = yield* Portfolio.forecast(model, { horizon: 3, levels: [], weights: { A: 1, B: 0 } })
      assertClose(variancesOf(ofFirst.steps), variancesOf(alone.steps))
      const resumed = yield* Portfolio.resume(model, assets(n, n + 9))
      const { steps } = yield* Portfolio.forecast(resumed.model, { horizon: 2, paths: 1000 })
      const { forecasts } = yield* Portfolio.backtest(assets(0, n + 10), { window: n, refitEvery: 100, fit: config })
      assertClose(forecasts[9].variance, steps[0].variance)
    })
  )
})

it.effect("the day-of-week factor follows its formula", () =>
  Effect.gen(function* () {
    const data = market(everyDay, true)(0, 200)
    const { factors } = (yield* fit(data, { seasonal, varianceRegressor: "range" })).dayOfWeek
    const sum = (values) => values.reduce((total, value) => total + value, 0)
    const sizes = Array.from(data.returns, (r, t) => 0.375 * Math.abs(r) + 0.7 * Math.sqrt(data.regressors.range[t]))
    const u = sizes.map((size, t) => (size * Math.min(7, t + 1)) / sum(sizes.slice(Math.max(0, t - 6), t + 1)))
    const meanOn = (days, prior, towards) => {
      const weights = data.dates.slice(0, 199).map((date, t) => (days.includes(weekday(date)) ? 0.998 ** (198 - t) : 0))
      return (sum(weights.map((weight, t) => weight * u[t])) + prior * towards) / (sum(weights) + prior)
    }
    const s = everyDay.map((day) => {
      const group = meanOn(mondayToFriday.includes(day) ? mondayToFriday : [0, 6], 20, 1)
      const own = meanOn([day], 20, group)
      return Math.max(own - 0.08, Math.min(own + 0.08, meanOn([day], 200, group)))
    })
    // The mean of s² weighs each weekday by its days, which are nearly equal.
    assertClose(factors[199], s[weekday(data.dates[199])] / Math.sqrt(sum(s.map((each) => each ** 2)) / 7), 0.005)
  })
)

it.effect.each([
  { name: "Sunday to Thursday", open: [0, 1, 2, 3, 4] },
  { name: "six days", open: [1, 2, 3, 4, 5, 6] }
])("the day-of-week factor expects the days of a week of $name", ({ open }) =>
  Effect.gen(function* () {
    const rows = market(open, false)
    const { steps } = yield* forecast(yield* fit(rows(0, n), { seasonal }), { horizon: 9, levels: [] })
    assert.deepEqual(
      steps.map(({ expectedDate }) => expectedDate),
      rows(n, n + 9).dates
    )
  })
)

it.effect("a portfolio scales each day's mean by that day's factor", () =>
  Effect.gen(function* () {
    const data = market(everyDay, false)(0)
    const model = yield* fit({ returns: data.returns.slice(0, n), dates: data.dates.slice(0, n) }, { seasonal })
    const ahead = yield* forecast(model, { horizon: 3, levels: [] })
    const { means } = momentsIn(ahead)
    for (const [h, { dayOfWeekFactor }] of ahead.steps.entries()) {
      assertClose(means[h], dayOfWeekFactor * model.parameters.mu.estimate)
    }
  })
)

it.effect("the report shows the day-of-week factor", () =>
  Effect.gen(function* () {
    const { html } = yield* report(market(everyDay, true)(0, n), {
      fit: { seasonal, model: "auto" },
      paths: 1000,
      refitEvery: 150
    })
    for (const words of ["on Saturday", "for that weekday", "move with the weekday"]) assert.include(html, words)
    assert.notMatch(html, /NaN|undefined|time of day/)
  })
)

it.effect("the day-of-week factor needs daily returns with their dates", () =>
  Effect.gen(function* () {
    const { returns, dates } = market(everyDay, false)(0, 200)
    const every = (step) => dates.map((_, t) => toDate(start + t * step, step < DAY))
    for (const [given, cause] of [
      [null, "have no dates"],
      [every(7 * DAY), "about 52 times a year"],
      [every(HOUR), "several times a day"]
    ]) {
      const data = { returns, dates: given }
      for (const task of [fit(data, { seasonal }), backtest(data, { window: 150, fit: { seasonal } })]) {
        const error = yield* Effect.flip(task)
        assert.strictEqual(error.option, "seasonal")
        assert.include(error.message, cause)
      }
    }
    const model = yield* fit({ returns, dates }, { seasonal })
    assert.include((yield* Effect.flip(Filter.update(Filter.from(model), 1))).message, "needs its date")
  })
)

it.effect("auto takes the day-of-week factor where a week has seven days on which prices move", () =>
  Effect.gen(function* () {
    const [coin, stock] = [everyDay, mondayToFriday].map((open) => market(open, false)(0, 200))
    const seasonalOf = (data, config) =>
      Effect.map(fit(data, { model: "auto", ...config }), ({ model }) => model.seasonal)
    assert.strictEqual(yield* seasonalOf(coin), seasonal)
    assert.isUndefined(yield* seasonalOf(coin, { seasonal: "none" }))
    assert.isUndefined(yield* seasonalOf(stock))

    const filled = { ...coin, returns: coin.returns.map((value, t) => (weekday(coin.dates[t]) % 6 === 0 ? 0 : value)) }
    const [own, plain] = yield* Effect.forEach([{}, { seasonal: "none" }], (config) =>
      fit(filled, { model: "auto", ...config })
    )
    assert.deepEqual([own.volatilities, own.formatVersion], [plain.volatilities, 2])
    assert.include(own.warnings.find(({ _tag }) => _tag === "DayOfWeekSkipped").message, "Sunday and Saturday")
  })
)

it.effect("a model to which auto gave the factor takes returns without dates, as those of the next days", () =>
  Effect.gen(function* () {
    const rows = market(everyDay, false)
    const model = Filter.from(yield* fit(rows(0, 200), { model: "auto" }))
    const [dated, bare] = yield* Effect.forEach([rows(200, 210), rows(200, 210).returns], (data) =>
      Filter.run(model, data)
    )
    assert.deepEqual(bare, dated)
  })
)

it.effect("auto restarts on returns without dates, and leaves its weekday factor out until dates come", () =>
  Effect.gen(function* () {
    const rows = market(everyDay, false)
    const model = yield* fit(rows(0, 200), { model: "auto" })
    const { filter, update } = yield* resume(model, rows(0, 150).returns)
    assert.strictEqual(update.action, "restarted")
    const saved = yield* modelFromJson(
      yield* modelToJson(yield* Filter.update(filter, rows(150, 151).returns[0]), "saved"),
      "saved"
    )
    const { steps, warnings } = yield* forecast(saved, { levels: [] })
    assert.deepEqual([steps[0].expectedDate, steps[0].dayOfWeekFactor], [null, 1])
    assert.deepInclude(
      warnings.map(({ _tag }) => _tag),
      "DayOfWeekSkipped"
    )
    const bare = yield* Filter.run(atStart(Filter.from(withoutFactor(model))), rows(0, 151).returns)
    assertClose(steps[0].variance, Filter.nextVariance(bare.filter))

    const dated = yield* resume(saved, rows(140, 203))
    assert.isAbove((yield* forecast(dated.filter, { levels: [] })).steps[0].dayOfWeekFactor, 1.1)
  })
)
