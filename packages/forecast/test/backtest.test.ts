import { assert, describe, it } from "@effect/vitest"
import * as QuasiLikelihood from "@effect-garch/distributions/QuasiLikelihood"
import * as Executor from "@effect-garch/executor/Executor"
import * as Progress from "@effect-garch/executor/Progress"
import { fit } from "@effect-garch/pipeline/fit"
import * as Effect from "effect/Effect"
import * as FastCheck from "effect/FastCheck"
import * as Schema from "effect/Schema"
import { BacktestResult, backtest, forecast } from "../src/index.js"
import { assertClose, sp500, sp500Dates } from "./support.js"

const returns = sp500.slice(1900, 2270)
const figures = ({ variance, valueAtRisk, expectedShortfall }) => [variance, valueAtRisk, expectedShortfall]

const configs = FastCheck.record({
  window: FastCheck.constant(300),
  scheme: FastCheck.constantFrom("rolling", "expanding"),
  refitEvery: FastCheck.constantFrom(1, 7, 100),
  fit: FastCheck.constantFrom({}, { method: "gaussian", presample: "backcast" }, { model: "gjr", likelihood: "t:4" })
})

describe("backtest", () => {
  it("runs synchronously too, however long it takes", () => {
    assert.lengthOf(Effect.runSync(backtest(sp500.slice(0, 1300))).forecasts, 300)
  })

  it.effect.prop(
    "never looks ahead: changing or cutting the data from day t on changes no forecast up to day t",
    [configs, FastCheck.integer({ min: 300, max: 369 }), FastCheck.integer({ min: 1, max: 60 }), FastCheck.nat(2000)],
    ([config, t, length, source]) =>
      Effect.gen(function* () {
        const changed = [...returns.slice(0, t), ...sp500.slice(source, source + length).map((value) => 5 * value)]
        const [before, after] = yield* Effect.forEach([returns, changed], (series) =>
          Effect.map(backtest(series, config), ({ forecasts }) => forecasts.slice(0, t - 299).map(figures))
        )
        assert.deepEqual(after, before)
      }),
    { fastCheck: { numRuns: 15 } }
  )

  it.effect.each([1, 25])("answers a spike on the next day, refitting every %d", (refitEvery) =>
    Effect.gen(function* () {
      const [calm, spiked] = yield* Effect.forEach([returns, returns.with(310, -30)], (series) =>
        Effect.map(backtest(series.slice(0, 320), { window: 300, refitEvery }), (result) => result.forecasts)
      )
      assert.deepEqual(figures(spiked[10]), figures(calm[10]))
      assert.isTrue(spiked[10].breach)
      assert.isAbove(spiked[11].variance, 1.2 * calm[11].variance)
    })
  )

  it.effect.each(["rolling", "expanding"])("gives what fit and forecast give on each %s window", (scheme) =>
    Effect.gen(function* () {
      const dates = sp500Dates.slice(0, 1110)
      const result = yield* backtest({ returns: sp500.slice(0, 1110), dates }, { scheme })
      assert.isTrue(Schema.is(BacktestResult)(result))
      assert.lengthOf(result.forecasts, 110)
      for (const t of [1000, 1001, 1049, 1050, 1109]) {
        const model = yield* fit(sp500.slice(scheme === "rolling" ? t - 1000 : 0, t))
        const { steps, risk } = yield* forecast(model, { horizon: 1 })
        const day = result.forecasts[t - 1000]
        assert.deepEqual([day.index, day.date, day.realized], [t, dates[t], sp500[t]])
        assertClose(figures(day), figures({ ...steps[0], ...risk[0] }), 1e-4)
      }
    })
  )

  it.effect("counts failed refits, carries the last model on, and leaves out days that had none", () =>
    Effect.gen(function* () {
      const flat = Array(200).fill(0)
      const series = [...flat, ...sp500.slice(0, 400), ...flat, ...sp500.slice(400, 600)]
      const { refits, forecasts, warnings } = yield* backtest(series, { window: 200, refitEvery: 200 })
      assert.deepInclude(refits, { total: 4, failed: 2, doubtful: 2 })
      assert.deepInclude(refits.failures[0], { _tag: "ConstantSeries", count: 2, index: 200 })
      assert.deepEqual([forecasts[0].index, forecasts.length], [400, 600])
      assert.include(warnings[0].message, "first 200 days")
    })
  )

  it.effect.each(["rolling", "expanding"])("names an extreme loss by its place in the whole series (%s)", (scheme) =>
    Effect.gen(function* () {
      const config = { window: 300, refitEvery: 20, scheme }
      const extreme = ({ warnings }) => warnings.filter(({ _tag }) => _tag === "ExtremeLoss")
      assert.isEmpty(extreme(yield* backtest(returns, config)))
      const dates = sp500Dates.slice(1900, 2270)
      const result = yield* backtest({ returns: returns.with(310, -90), dates }, config)
      assert.lengthOf(extreme(result), 1)
      assert.include(extreme(result)[0].message, `loss of 90 on ${dates[310]}`)
      assert.include(result.refits.doubts.find(({ _tag }) => _tag === "Outlier").message, `Return 311 (${dates[310]})`)
    })
  )

  it.effect("reports progress, and keeps a likelihood made in code off the workers", () =>
    Effect.gen(function* () {
      const seen = []
      const likelihood = QuasiLikelihood.make({ ...QuasiLikelihood.studentT(5), name: "mine" })
      yield* backtest(returns, { window: 300, fit: { likelihood } }).pipe(
        Effect.provide(Progress.layer(({ done, total }) => Effect.sync(() => seen.push([done, total].join("/"))))),
        Effect.provideService(Executor.Executor, { capacity: 2, submit: () => Effect.die("sent to a worker") })
      )
      assert.deepEqual(seen, ["0/70", "50/70", "70/70"])
    })
  )

  it.effect.each([
    [returns, {}, "leaves none of the 370"],
    [returns, { window: 5 }, '"window" must be a whole number from 30'],
    [returns, { refit: 5 }, '"refit" is not an option'],
    [returns, { fit: { p: 0 } }, '"p"'],
    [returns.with(360, Number.NaN), { window: 300 }, "index 360"],
    [returns.map((_, t) => 100 + t), { window: 300 }, "look like prices"],
    [{ returns, dates: sp500Dates.slice(0, 370).reverse() }, { window: 300 }, "does not come after"]
  ])("names bad input (%#)", ([series, config, words]) =>
    Effect.map(Effect.flip(backtest(series, config)), (error) => assert.include(error.message, words))
  )
})
