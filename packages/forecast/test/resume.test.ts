import { assert, describe, it } from "@effect/vitest"
import * as Effect from "effect/Effect"
import * as FastCheck from "effect/FastCheck"
import { Filter, resume } from "../src/index.js"
import { assertClose, datedFit, sp500, sp500Dates } from "./support.js"

const model = datedFit(600)
const dated = (from, to, change = (value) => value) => ({
  returns: sp500.slice(from, to).map(change),
  dates: sp500Dates.slice(from, to)
})
const tags = ({ update }) => update.warnings.map(({ _tag }) => _tag)
const expected = Effect.runSync(Filter.run(Filter.from(model), sp500.slice(600, 700)))

describe("resume", () => {
  it.effect.prop(
    "counts no day twice, however far the returns reach back, with dates or without",
    [FastCheck.oneof(FastCheck.nat(600), FastCheck.integer({ min: 595, max: 600 })), FastCheck.boolean()],
    ([from, withDates]) =>
      Effect.map(resume(model, withDates ? dated(from, 700) : sp500.slice(from, 700)), (result) => {
        assert.equal(result.update.skipped, 600 - from)
        assert.deepEqual(result.filter.state, expected.filter.state)
        assert.deepEqual(tags(result), (!withDates && { 599: ["AssumedRepeat"], 600: ["AssumedToFollow"] }[from]) || [])
      })
  )

  it.effect("does nothing when it is given the same returns again", () =>
    Effect.gen(function* () {
      for (const observations of [dated(600, 700), sp500.slice(600, 700), dated(600, 603), sp500.slice(600, 603)]) {
        const once = yield* resume(model, observations)
        const twice = yield* resume(once.filter, observations)
        assert.deepEqual(twice.update.applied, [])
        assert.deepEqual(twice.filter, once.filter)
      }
    })
  )

  it.effect("recognises an overlap that was rounded", () =>
    Effect.gen(function* () {
      const rounded = dated(300, 700, (value) => Number(value.toFixed(2)))
      assert.equal((yield* resume(model, rounded)).update.skipped, 300)
      assert.equal((yield* resume(model, rounded.returns)).update.skipped, 300)
    })
  )

  it.effect("takes in an undated return that happens to equal an old one", () =>
    Effect.map(resume(model, [sp500[100]]), ({ update }) => assert.lengthOf(update.applied, 1))
  )

  it.effect("finds its place within a day", () =>
    Effect.gen(function* () {
      const hours = Array.from({ length: 700 }, (_, t) => new Date(Date.UTC(2024, 0, 1, t + 5)).toISOString())
      const hourly = { ...model, data: { ...model.data, firstDate: "2024-01-01", lastDate: hours[599].slice(0, 10) } }
      for (const from of [0, 598, 600]) {
        const { filter } = yield* resume(hourly, { returns: sp500.slice(from, 700), dates: hours.slice(from) })
        assert.deepEqual([filter.state, filter.lastDate], [expected.filter.state, "2024-01-30 08:00:00"])
      }
    })
  )

  it.effect("warns of a single missing day", () =>
    Effect.map(resume(model, dated(601, 700)), (result) => assert.deepEqual(tags(result), ["Gap"]))
  )

  it.effect("warns of another frequency", () =>
    Effect.gen(function* () {
      const weekly = sp500Dates.slice(600, 700).filter((_, t) => t % 5 === 0)
      assert.deepEqual(tags(yield* resume(model, { ...dated(600, 620), dates: weekly })), ["OtherFrequency"])
    })
  )

  it.effect.each([dated(0, 400), sp500.slice(0, 400)])("restarts on returns that end earlier (%#)", (observations) =>
    Effect.map(resume(model, observations), (result) => {
      assert.deepEqual([result.update.action, tags(result)], ["restarted", ["EndsEarlier"]])
      assertClose(
        result.update.applied.map((day) => Math.sqrt(day.variance)),
        model.volatilities.slice(0, 400)
      )
    })
  )

  it.effect("restarts on another series, if that is long enough", () =>
    Effect.gen(function* () {
      const other = (from, to) => dated(from, to, (_, t) => sp500[2000 + t])
      assert.deepEqual(tags(yield* resume(model, other(300, 700))), ["DifferentSeries"])
      assert.equal((yield* Effect.flip(resume(model, other(595, 605))))._tag, "CannotResume")
    })
  )

  it.effect("refuses other units, and doubts them where there are too few returns to tell", () =>
    Effect.gen(function* () {
      const decimals = (from, to) => dated(from, to, (value) => value / 100)
      for (const observations of [decimals(0, 700), decimals(600, 700), decimals(0, 700).returns]) {
        assert.include((yield* Effect.flip(resume(model, observations))).message, "times smaller")
      }
      assert.deepEqual(tags(yield* resume(model, decimals(600, 602))), ["DoubtfulUnits"])
    })
  )
})
