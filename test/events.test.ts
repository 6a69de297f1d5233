import { assert, describe, it } from "@effect/vitest"
import { batch } from "@effect-garch/batch"
import * as InnovationLaw from "@effect-garch/distributions/InnovationLaw"
import * as RandomStream from "@effect-garch/distributions/RandomStream"
import { backtest, Filter, forecast, resume } from "@effect-garch/forecast"
import { modelFromJson } from "@effect-garch/forecast/modelFile"
import { simulate } from "@effect-garch/garch-model/simulate"
import { parseSeries } from "@effect-garch/market-data"
import { fit } from "@effect-garch/pipeline"
import * as Portfolio from "@effect-garch/portfolio"
import { report, summarizeBacktest, summarizeForecast, summarizePortfolioBacktest } from "@effect-garch/report"
import { DAY, toDate, toMilliseconds, weekdayOf } from "@effect-garch/time/Times"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import * as Stream from "effect/Stream"
import { assertClose } from "../packages/forecast/test/support.js"

const N = 1300
const dates = Array.from({ length: 2000 }, (_, t) => toDate(Date.UTC(2015, 0, 5) + t * DAY))
  .filter((date) => weekdayOf(toMilliseconds(date)) % 6 !== 0 && !/01-01|12-25/.test(date.slice(5)))
  .slice(0, N)
/** About a quarter apart. The move comes on the row after. */
const reportRows = Array.from({ length: 20 }, (_, k) => 40 + Math.round(64.8 * k))
const events = reportRows.map((row) => dates[row])

const ordinaryReturns = (seed) => {
  const parameters = { mu: 0, omega: 0.05, alpha: [0.06], beta: [0.89] }
  return Effect.runSync(simulate(parameters, { n: N, seed, innovation: InnovationLaw.gaussian })).returns
}

/** A stock that reports after the close. Gives any rows of it. */
const stockOf = (plain, bars = false) => {
  const returns = plain.map((value, t) => (reportRows.includes(t - 1) ? 5 * Math.sign(value) + value : value))
  const range = returns.map((value) => value ** 2 / 2 + 0.5)
  return (from, to) => ({
    returns: returns.slice(from, to),
    dates: dates.slice(from, to),
    ...(bars && { regressors: { range: range.slice(from, to) } })
  })
}

const stock = stockOf(ordinaryReturns(1))
const random = RandomStream.make(7)
const values = dates.map(() => 15 + 5 * random.uniform())
const index = (from, to) => ({ dates: dates.slice(from, to), values: values.slice(from, to) })
/** The origin is three days before the report of this row. */
const next = reportRows[16]
const end = next - 2
const quick = { horizon: 8, levels: [] }
const tags = ({ warnings }) => warnings.map(({ _tag }) => _tag)
const variances = ({ steps }) => steps.map(({ variance }) => variance)
const stepsWith = (config, series = stock(0, end)) =>
  Effect.flatMap(fit(series, { model: "auto", ...config }), (model) => forecast(model, quick))
const reasonOf = (effect) => Effect.map(Effect.flip(effect), ({ message }) => message)

describe("events", () => {
  for (const [model, bars] of [
    ["auto", true],
    ["auto", false],
    ["gjr", false]
  ] as const) {
    it.effect(`have their size and timing learnt by ${model} from ${bars ? "bars" : "closes"}`, () =>
      Effect.gen(function* () {
        const result = yield* stepsWith({ model, events }, stockOf(ordinaryReturns(1), bars)(0, end))
        const factors = result.steps.map(({ eventFactor }) => eventFactor ?? 0)
        assert.deepStrictEqual([factors[0], factors[1], factors[5]], [1, 1, 1])
        assert.strictEqual(result.steps[2].expectedDate, dates[next])
        assert.isAbove(factors[3], 15)
        assert.isBelow(factors[2], factors[3] / 8)
        assertClose(result.steps[3].variance / result.steps[1].variance, factors[3], 0.15)
        assert.strictEqual(result.fit.formatVersion, 3)
        assert.notInclude([...tags(result), ...tags(result.fit)].join(), "Event")
        assert.match(summarizeForecast(result), /Scheduled events multiply the variance by/)
      })
    )
  }

  it.effect("fall where a timing or a closed day says, and start from a typical size", () =>
    Effect.gen(function* () {
      const peakOf = (event) =>
        Effect.map(stepsWith({ events: [event] }), ({ steps, fit }) => {
          assert.include(tags(fit), "NoEvents")
          const peak = steps.reduce((a, b) => (b.variance > a.variance ? b : a))
          assertClose(peak.eventFactor ?? 0, 1 + 0.97 * 8, 0.01)
          return peak.expectedDate
        })
      const monday = dates.findIndex((date, t) => t > end && weekdayOf(toMilliseconds(date)) === 1)
      assert.strictEqual(yield* peakOf({ date: dates[next], timing: "before" }), dates[next])
      assert.strictEqual(yield* peakOf({ date: dates[next], timing: "AMC" }), dates[next + 1])
      assert.strictEqual(yield* peakOf(`${dates[next]} 16:30`), dates[next + 1])
      assert.strictEqual(yield* peakOf(new Date(toMilliseconds(dates[monday]) - DAY)), dates[monday])
    })
  )

  it.effect("draw a warning if they are random or late, end too soon, or are missing", () =>
    Effect.gen(function* () {
      const messageOf = (result, tag) => result.warnings.find(({ _tag }) => _tag === tag)?.message ?? ""
      const shifted = (rows) => stepsWith({ events: reportRows.map((row) => dates[row + rows]) })
      const unrelated = yield* shifted(20)
      assert.match(messageOf(unrelated.fit, "EventsOffDate"), /not clearly larger/)
      assert.match(messageOf((yield* shifted(2)).fit, "EventsOffDate"), /a day earlier/)
      assert.include(tags(yield* stepsWith({ events: events.slice(0, 16) })), "EventsEnd")
      assert.include(tags((yield* stepsWith({})).fit), "Event")
      assert.notInclude(tags(yield* fit(stock(0, end))), "Event")
      assert.notInclude(tags(yield* fit({ returns: ordinaryReturns(1), dates }, { model: "auto" })), "Event")
    })
  )

  it.effect("are refused with a reason", () =>
    Effect.gen(function* () {
      const two = ["A", "B"].map((symbol) => ({ symbol, date: dates[5] }))
      assert.match(yield* reasonOf(stepsWith({ events: ["2020-02-30"] })), /index 0 has "2020-02-30"/)
      assert.match(yield* reasonOf(stepsWith({ events: "earnings.csv" })), /readEvents/)
      assert.match(yield* reasonOf(stepsWith({ events: [{ date: dates[5], timing: "noon" }] })), /not before or after/)
      assert.match(yield* reasonOf(stepsWith({ events: two })), /2 symbols/)
      assert.match(yield* reasonOf(fit(stock(0, end).returns, { events })), /have no dates/)
      const plain = yield* fit(stock(0, 300))
      assert.match(yield* reasonOf(resume(plain, stock(300, 301), { events })), /fitted without it/)
    })
  )

  it.effect("are scored apart in a backtest, beside a rival without them", () =>
    Effect.gen(function* () {
      const compare = ["auto:events=none"]
      const result = yield* backtest(stock(0, N), {
        window: 500,
        refitEvery: 400,
        fit: { model: "auto", events },
        compare
      })
      const [rival] = result.comparisons ?? []
      const rows = reportRows.filter((row) => row >= 500).flatMap((row) => [row, row + 1])
      assert.deepStrictEqual(
        result.forecasts.flatMap(({ event, index }) => (event ? index : [])),
        rows
      )
      assert.strictEqual(result.byEvents?.otherDays.days, 800 - rows.length)
      assert.isAbove(rival.byEvents?.eventDays.breaches ?? 0, (result.byEvents?.eventDays.breaches ?? 0) + 2)
      assert.isAbove(rival.evaluation.qlike - result.evaluation.qlike, 0.2)
      assert.match(summarizeBacktest(result), /Events +breaches in/)
    })
  )

  it.effect("are marked in the report", () =>
    Effect.map(report(stock(0, end), { fit: { model: "auto", events }, backtest: false, paths: 1000 }), ({ html }) => {
      assert.include(html, "Raised by an event")
      assert.include(html, "Scheduled events multiply the variance by")
    })
  )
})

describe("one list of events for several series", () => {
  const listed = [...events.map((date) => ({ symbol: "BRK.B", date })), { symbol: "KO", date: dates[3] }]
  const [own, other] = [ordinaryReturns(1), ordinaryReturns(2)]
  const assets = (from, to) => [
    { name: "brk-b", ...stock(from, to) },
    { name: "SPY", returns: other.map((value, t) => value + own[t]).slice(from, to), dates: dates.slice(from, to) }
  ]

  it.effect("gives each series of a batch its own rows", () =>
    Effect.gen(function* () {
      const config = { task: "forecast", fit: { model: "auto", events: listed }, forecast: quick } as const
      const lines = yield* Stream.runCollect(batch(assets(0, end), config))
      const [first, second] = [...lines].flatMap((line) => ("forecast" in line ? line.forecast : []))
      assert.deepStrictEqual(variances(first), variances(yield* stepsWith({ events })))
      assert.deepStrictEqual(variances(first), variances(yield* stepsWith({ events: listed }, assets(0, end)[0])))
      assert.include(tags(second.fit), "NoEvents")
      assert.isTrue(second.steps.every(({ eventFactor }) => eventFactor === 1))
    })
  )

  it.effect("says once that an asset has no rows, and casts no doubt on the refits for it", () =>
    Effect.gen(function* () {
      const config = {
        fit: { events: listed },
        window: 700,
        refitEvery: 300,
        position: 1000,
        units: "log-percent"
      } as const
      const text = summarizePortfolioBacktest(yield* Portfolio.backtest(assets(0, end), config))
      assert.match(text, /Warning +"SPY": The events have no row/)
      assert.notMatch(text, /refits, first for .*"SPY"|carried a warning/)
      assert.lengthOf(text.match(/^Position /gm) ?? [], 1)
    })
  )

  it.effect("raises an asset's own variance in a portfolio, and not its covariances", () =>
    Effect.gen(function* () {
      const past = listed.filter(({ date }) => date < dates[next])
      const unaware = yield* Portfolio.fit(assets(0, next), { fit: { model: "auto", events: past } })
      const coming = [{ symbol: "BRK.B", date: dates[next], timing: "before" }]
      const { model } = yield* Portfolio.resume(unaware, assets(0, next), { events: coming })
      const options = { horizon: 5, paths: 4000, level: 0.05 }
      const [without, aware] = [yield* Portfolio.forecast(unaware, options), yield* Portfolio.forecast(model, options)]
      const [before, after] = [without, aware].map(({ portfolio }) => portfolio.covariance)
      assert.isAbove(after[0][0] / before[0][0], 15)
      assertClose(after[0][1], before[0][1], 1e-12)
      assertClose(after[1][1], before[1][1], 1e-12)
      assertClose(aware.steps[0].eventFactor ?? 0, aware.steps[0].variance / without.steps[0].variance, 1e-10)
      assertClose(aware.risk[1].valueAtRisk / aware.steps[4].cumulativeVolatility, 1.65, 0.12)

      const schedule = { window: next, refitEvery: 500, fit: { model: "auto", events: [...past, ...coming] } } as const
      const { forecasts } = yield* Portfolio.backtest(assets(0, next + 30), schedule)
      assertClose(forecasts[0].variance, aware.steps[0].variance, 1e-10)
      assert.isTrue(forecasts[0].event)
    })
  )
})

describe("implied volatility", () => {
  const flat = { dates: dates.slice(0, end), values: dates.slice(0, end).map((_, t) => (t < end - 1 ? 20 : 40)) }

  it.effect("scales forecasts by the index over its recent mean, and leaves the fit alone", () =>
    Effect.gen(function* () {
      const [plain, scaled] = [yield* stepsWith({}), yield* stepsWith({ impliedVolatility: flat })]
      assert.deepStrictEqual(scaled.fit.parameters, plain.fit.parameters)
      scaled.steps.forEach(({ variance, impliedVolatilityFactor = 0 }, step) => {
        assertClose(impliedVolatilityFactor, 2 ** (0.9 * 0.85 * 0.92 ** step), 1e-3)
        assertClose(variance, plain.steps[step].variance * impliedVolatilityFactor, 1e-12)
      })
    })
  )

  it.effect("is the same in any units and any of its forms", () =>
    Effect.gen(function* () {
      const expected = variances(yield* stepsWith({ impliedVolatility: index(0, N) }))
      const series = yield* parseSeries(`Date,Close\n${dates.map((date, t) => `${date},${values[t]}`).join("\n")}`)
      const records = dates.map((date, t) => ({ date, value: values[t] / 100 })).reverse()
      for (const impliedVolatility of [series, records]) {
        assertClose(variances(yield* stepsWith({ impliedVolatility }))[0], expected[0], 1e-10)
      }
    })
  )

  it.effect("bridges a short gap, and warns of gaps, stale values and a late close", () =>
    Effect.gen(function* () {
      const [bridged, stale] = yield* Effect.forEach([1, 60], (lost) =>
        stepsWith({ impliedVolatility: index(0, end - lost) })
      )
      assert.include(tags(bridged), "StaleIndex")
      assert.notStrictEqual(bridged.steps[0].impliedVolatilityFactor, 1)
      assert.includeMembers([...tags(stale), ...tags(stale.fit)], ["StaleIndex", "IndexGaps"])
      assert.strictEqual(stale.steps[0].impliedVolatilityFactor, 1)

      const { returns } = stock(0, N)
      const knowing = dates.map((_, t) => 20 * Math.exp(-(returns[t + 1] ?? 0) / 20))
      const [late, altered] = yield* Effect.forEach([knowing, knowing.with(end - 1, 60)], (values) =>
        stepsWith({ impliedVolatility: { dates, values } })
      )
      assert.include(tags(late.fit), "LateIndex")
      assert.deepStrictEqual(variances(altered), variances(late))
    })
  )

  it.effect("is refused with a zero or in mixed units", () =>
    Effect.gen(function* () {
      const withValue = (value) => reasonOf(stepsWith({ impliedVolatility: { dates, values: values.with(9, value) } }))
      assert.include(yield* withValue(0), `is 0 on ${dates[9]}`)
      assert.match(yield* withValue(0.17), /same units/)
    })
  )
})

describe("events and implied volatility together", () => {
  const both = { model: "auto", events, impliedVolatility: index(0, N) } as const

  it.effect("warn while a date that a later list replaced is within the horizon", () =>
    Effect.gen(function* () {
      const fitted = yield* fit(stock(0, end - 1), { events })
      const { filter } = yield* resume(fitted, stock(end - 1, end), { events: [dates[next + 5]] })
      assert.include(tags(yield* forecast(filter, quick)), "EventMoved")
      const restored = yield* resume(filter, stock(end, end + 1), { events: [dates[next], dates[next + 5]] })
      assert.notInclude(tags(yield* forecast(restored.filter, quick)), "EventMoved")
    })
  )

  it.effect("are saved, and take new dates and closes with new days as if they had been known", () =>
    Effect.gen(function* () {
      const cut = next - 70
      const moved = [...events.slice(0, 16), dates[next - 8]]
      const early = yield* fit(stock(0, cut), { ...both, events: moved, impliedVolatility: index(0, cut) })
      let saved = Filter.from(early)
      for (const [from, to] of [
        [cut, cut + 5],
        [cut + 5, cut + 6],
        [cut + 6, end]
      ]) {
        const closes = index(from, to)
        const impliedVolatility = { ...closes, values: closes.values.map((value) => value / 100) }
        const { filter } = yield* resume(saved, stock(from, to), { events: [dates[next]], impliedVolatility })
        saved = yield* modelFromJson(JSON.parse(JSON.stringify(Schema.encodeSync(Filter.Filter)(filter))), "model.json")
      }
      const { filter: informed } = yield* resume(yield* fit(stock(0, cut), both), stock(0, end))
      const [actual, expected] = [yield* forecast(saved, quick), yield* forecast(informed, quick)].map(variances)
      actual.forEach((variance, step) => {
        assertClose(variance, expected[step], 1e-10)
      })
    })
  )

  it.effect.prop(
    "never look ahead: no forecast depends on later returns, later closes, or events beyond its horizon",
    [Schema.Int.pipe(Schema.between(310, 440)), Schema.Literal(1, 3), Schema.Boolean],
    ([cut, horizon, bars]) =>
      Effect.gen(function* () {
        const plain = ordinaryReturns(3)
        const run = (returns, inputs) =>
          Effect.map(
            backtest(stockOf(returns, bars)(0, 450), {
              window: 300,
              refitEvery: 60,
              horizon,
              fit: { ...both, ...inputs }
            }),
            ({ forecasts }) => forecasts.map(({ variance, valueAtRisk }) => [variance, valueAtRisk])
          )
        const known = cut + horizon
        const original = yield* run(plain, {})
        const altered = yield* run(
          plain.map((value, t) => (t < cut ? value : -3 * value)),
          {
            events: [...events.filter((date) => date < dates[known]), dates[known], dates[known + 5]],
            impliedVolatility: { dates, values: values.map((value, t) => (t < cut ? value : 2 * value)) }
          }
        )
        assert.deepStrictEqual(altered.slice(0, cut - 299), original.slice(0, cut - 299))
        assert.notDeepEqual(altered[cut - 299], original[cut - 299])
      }),
    { fastCheck: { numRuns: 4, seed: 23 } }
  )
})
