import { assert, describe, it } from "@effect/vitest"
import { batch } from "@effect-garch/batch"
import { Filter, forecast, resume } from "@effect-garch/forecast"
import { modelFromJson, modelToJson } from "@effect-garch/forecast/modelFile"
import { simulate } from "@effect-garch/garch-model/simulate"
import { parseEvents } from "@effect-garch/market-data/events"
import { fit } from "@effect-garch/pipeline"
import * as Portfolio from "@effect-garch/portfolio"
import { DAY, toDate, weekdayOf } from "@effect-garch/time/Times"
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"

/** Weekdays from 2019 on, but for the second Tuesday of March: 2022-03-08 and 2023-03-14 among others. */
const dates = Array.from({ length: 1600 }, (_, t) => Date.UTC(2019, 0, 1) + t * DAY)
  .filter((time) => weekdayOf(time) % 6 > 0 && !(weekdayOf(time) === 2 && /-03-(0[89]|1[0-4])$/.test(toDate(time))))
  .map((time) => toDate(time))
const parameters = { mu: 0, omega: 0.05, alpha: [0.08], beta: [0.87] }
const [first, second] = [1, 2].map((seed) => Effect.runSync(simulate(parameters, { n: dates.length, seed })).returns)
const rows = (from, to, returns = first) => {
  const [start, end] = [dates.indexOf(from), dates.indexOf(to) + 1]
  return { returns: returns.slice(start, end), dates: dates.slice(start, end) }
}
const assets = (from, to) => [
  { name: "A", ...rows(from, to) },
  { name: "B", ...rows(from, to, second) }
]

const ahead = { horizon: 2, levels: [] }
const datesOf = ({ steps }) => steps.map(({ expectedDate }) => expectedDate)
const expected = (model) => Effect.map(forecast(model, ahead), datesOf)
const reload = (model) =>
  Effect.flatMap(modelToJson(model, "saved"), (json) => modelFromJson(JSON.parse(JSON.stringify(json)), "saved"))
const tags = ({ warnings }) => warnings.map(({ _tag }) => _tag)

const [start, eve] = ["2019-01-01", "2022-03-07"]
const [learnt, notLearnt, withHoliday] = [
  ["2022-03-09", "2022-03-10"],
  ["2022-03-08", "2022-03-09"],
  ["2022-03-10", "2022-03-11"]
]
const holidays = ["2022-03-09"]

describe("closed days that the dates show", () => {
  it.effect("are skipped by a fit, by its file in the released format, and by bare returns with dates", () =>
    Effect.gen(function* () {
      const data = rows(start, eve)
      const model = yield* reload(yield* fit(data))
      assert.deepEqual(yield* expected(model), learnt)
      assert.strictEqual(model.formatVersion, 1)
      assert.deepEqual(datesOf(yield* forecast(yield* fit(data.returns), { ...ahead, dates: data.dates })), learnt)
      assert.notInclude(tags((yield* resume(model, rows(...learnt))).update), "Gap")
    })
  )

  it.effect("are learnt from new days, also by a model that was saved without a calendar", () =>
    Effect.gen(function* () {
      const model = yield* fit(rows(start, "2019-12-31"))
      const { filter } = yield* resume(model, rows("2019-12-02", "2020-06-01"))
      const later = yield* Filter.run(yield* reload(filter), rows("2020-06-02", eve))
      assert.deepEqual(yield* expected(yield* reload(later.filter)), learnt)

      const { calendar: _, ...released } = yield* fit(rows(start, eve))
      assert.deepEqual(yield* expected(released), notLearnt)
      assert.deepEqual(yield* expected((yield* resume(released, rows(start, eve))).filter), learnt)
    })
  )

  it.effect("place the weekday factor and events", () =>
    Effect.gen(function* () {
      const model = yield* fit(rows(start, eve), { seasonal: "day-of-week", events: ["2022-03-09"] })
      const { steps } = yield* forecast(model, { horizon: 7, levels: [] })
      assert.strictEqual(steps[0].dayOfWeekFactor, steps[5].dayOfWeekFactor)
      assert.notEqual(steps[0].dayOfWeekFactor, steps[4].dayOfWeekFactor)
      assert.isAbove(steps[0].eventFactor, 2)
    })
  )
})

describe("holidays that are given", () => {
  it.effect("add to those that were learnt, and need the newest format", () =>
    Effect.gen(function* () {
      const fromFile = yield* parseEvents("Holiday,Date\nFounders' Day,9 March 2022")
      for (const given of [holidays, [new Date("2022-03-09")], fromFile]) {
        const model = yield* reload(yield* fit(rows(start, eve), { model: "auto", holidays: given }))
        assert.deepEqual([model.formatVersion, yield* expected(model)], [3, withHoliday])
      }
    })
  )

  it.effect("reach a saved model with new days, and stay with it", () =>
    Effect.gen(function* () {
      const model = yield* fit(rows(start, "2022-02-01"))
      const { filter } = yield* resume(model, rows("2022-02-01", "2022-02-15"), { holidays })
      const later = (yield* resume(yield* reload(filter), rows("2022-02-15", eve))).filter
      assert.deepEqual([later.formatVersion, yield* expected(later)], [3, withHoliday])
      assert.deepEqual(
        yield* expected((yield* resume(later, rows("2022-02-15", eve), { holidays: "none" })).filter),
        learnt
      )
    })
  )

  it.effect("serve a batch and a portfolio", () =>
    Effect.gen(function* () {
      for (const [config, due] of [
        [{}, learnt],
        [{ holidays }, withHoliday]
      ]) {
        const task = { task: "forecast", fit: config, forecast: ahead, brief: true }
        const [line] = yield* Stream.runCollect(batch(assets(start, eve).slice(1), task))
        assert.deepEqual(datesOf(line.forecast), due)
        assert.notProperty(line.forecast.fit, "calendar")
        const model = yield* Portfolio.fit(assets(start, eve), { fit: config })
        assert.deepEqual(datesOf(yield* Portfolio.forecast(model, ahead)), due)
        assert.strictEqual(model.formatVersion, config.holidays ? 3 : 2)
      }
      const [first, second] = assets(start, eve)
      const mixed = yield* Portfolio.fit([first, { ...second, fit: { holidays } }])
      assert.deepEqual(datesOf(yield* Portfolio.forecast(mixed, ahead)), withHoliday)
      const earlier = yield* Portfolio.fit(assets(start, "2022-02-01"))
      const { model } = yield* Portfolio.resume(earlier, assets("2022-02-01", eve), { holidays })
      assert.deepEqual([model.formatVersion, datesOf(yield* Portfolio.forecast(model, ahead))], [3, withHoliday])
    })
  )

  it.effect("are refused if they are no dates, and doubted if they cannot be right or are of no use", () =>
    Effect.gen(function* () {
      const data = rows(start, "2019-12-31")
      const error = yield* Effect.flip(fit(data, { holidays: ["2022-02-30"] }))
      assert.include(error.message, '"holidays" at index 0 has "2022-02-30"')
      assert.include(tags(yield* fit(data, { holidays: ["2019-07-04"] })), "TradedOnHoliday")
      const undated = yield* fit(data.returns, { holidays })
      assert.include(tags(undated), "UnusedInput")
      assert.include((yield* Effect.flip(resume(undated, [1], { holidays }))).message, "with their dates")
    })
  )
})
