import { assert, describe, it } from "@effect/vitest"
import * as InnovationLaw from "@effect-garch/distributions/InnovationLaw"
import * as RandomStream from "@effect-garch/distributions/RandomStream"
import { simulate } from "@effect-garch/garch-model/simulate"
import { bootstrap } from "@effect-garch/pipeline/bootstrap/bootstrap"
import { timeOfDay } from "@effect-garch/pipeline/factors/timeOfDay"
import { fit } from "@effect-garch/pipeline/fit"
import { fittedRegressors, fittedReturns } from "@effect-garch/pipeline/fittedSample"
import * as Sessions from "@effect-garch/time/Sessions"
import { toDate } from "@effect-garch/time/Times"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import * as Stream from "effect/Stream"
import { forecastPaths } from "../src/forecastPaths.js"
import { backtest, Filter, forecast, resume } from "../src/index.js"
import { modelFromJson } from "../src/modelFile.js"
import { assertClose, sp500, sp500Dates } from "./support.js"

const HOUR = 3_600_000
const seasonal = "time-of-day"

/** Half-hour bars from 10:00 to 16:00 on weekdays, from a Monday on: 13 a day. */
const moments = Array.from({ length: 48 * 7 * 32 }, (_, t) => Date.UTC(2024, 0, 1) + (t * HOUR) / 2).filter(
  (moment) => {
    const hour = (moment / HOUR) % 24
    return new Date(moment).getUTCDay() % 6 !== 0 && hour >= 10 && hour <= 16
  }
)
const dates = moments.map((moment) => toDate(moment, true))
const truth = dates.map((date) => (date.includes(" 10:00") ? 3 : date.includes(" 14:") ? 2 : 1))
const plain = (seed, innovation = InnovationLaw.gaussian) =>
  Effect.runSync(
    simulate({ mu: 0.02, omega: 0.05, alpha: [0.08], beta: [0.87] }, { n: dates.length, seed, innovation })
  ).returns
const returns = plain(1).map((value, t) => value * truth[t])
const random = RandomStream.make(2)
const x = returns.map((value, t) => value ** 2 + truth[t] ** 2 * random.uniform())
const rows = (from, to) => ({
  returns: returns.slice(from, to),
  dates: dates.slice(from, to),
  regressors: { x: x.slice(from, to) }
})
const tags = ({ warnings }) => warnings.map(({ _tag }) => _tag)
const configs = [{ seasonal }, { seasonal, model: "egarch", varianceRegressor: "x" }, { seasonal, ar: 1 }]

describe("a time-of-day factor", () => {
  it.effect("finds the pattern, and reports the fit of r/f in terms of r", () =>
    Effect.gen(function* () {
      const result = yield* fit(rows(0), { seasonal, varianceRegressor: "x" })
      const { factors } = result.timeOfDay
      const size = Math.hypot(...truth) / Math.sqrt(truth.length)
      assertClose(
        factors,
        truth.map((factor) => factor / size),
        0.2
      )
      const divided = {
        returns: returns.map((r, t) => r / factors[t]),
        regressors: { x: x.map((v, t) => v / factors[t] ** 2) }
      }
      const inner = yield* fit(divided, { varianceRegressor: "x" })
      assertClose(
        result.volatilities,
        inner.volatilities.map((volatility, t) => volatility * factors[t])
      )
      assertClose(
        result.logLikelihood,
        factors.reduce((sum, factor) => sum - Math.log(factor), inner.logLikelihood)
      )
      assertClose(fittedReturns(result), returns)
      assertClose(fittedRegressors(result).x, x)
      assert.notInclude(tags(result), "TimeOfDay")
    })
  )

  it.effect.each(configs)("gives one variance in forecasts, updates, streams and backtests (%j)", (config) =>
    Effect.gen(function* () {
      // The sample ends on a Friday at 15:00.
      const n = 13 * 50 - 2
      const saved = JSON.parse(
        JSON.stringify(Schema.encodeSync(Filter.Filter)(Filter.from(yield* fit(rows(0, n), config))))
      )
      assert.strictEqual(saved.formatVersion, 2)
      const model = yield* modelFromJson(saved, "saved")
      const { steps } = yield* forecast(model, { horizon: 16, levels: [] })
      assert.deepEqual(
        steps.map(({ expectedDate }) => expectedDate),
        dates.slice(n, n + 16)
      )
      assert.isAbove(steps[2].volatility, 2 * steps[1].volatility)

      const { update, filter } = yield* resume(model, rows(n - 40, n + 30))
      const variances = update.applied.map(({ variance }) => variance)
      assertClose([steps[0].variance, Filter.nextVariance(model)], [variances[0], variances[0]])
      const items = variances.map((_, t) => ({
        value: returns[n + t],
        date: dates[n + t],
        regressors: { x: x[n + t] }
      }))
      const streamed = [...(yield* Stream.runCollect(Filter.stream(model, Stream.fromIterable(items))))]
      assertClose(
        streamed.map(({ variance }) => variance),
        variances
      )
      const { forecasts } = yield* backtest(rows(0, n + 31), { window: n, refitEvery: 100, fit: config })
      assertClose(
        forecasts.map(({ variance }) => variance),
        [...variances, Filter.nextVariance(filter)]
      )
      const sums = yield* backtest(rows(0, n + 16), { window: n, horizon: 16, fit: config })
      assertClose(sums.forecasts[0].variance, steps[15].cumulativeVariance)

      const paths = yield* forecastPaths(model, { horizon: 5, paths: 10_000 })
      const totals = paths.returns.map((path) => path.reduce((sum, value) => sum + value))
      assertClose(totals.reduce((sum, total) => sum + total ** 2, 0) / totals.length, steps[4].cumulativeVariance, 0.07)
    })
  )

  it.effect("comes from the window alone, and mends the risk of the busy hours", () =>
    Effect.gen(function* () {
      const schedule = { window: 650, refitEvery: 500, level: 0.05 }
      const [without, within] = yield* Effect.forEach([{}, { seasonal }], (fit) =>
        backtest(rows(0), { ...schedule, fit })
      )
      const atOpen = ({ forecasts }) =>
        forecasts.filter(({ index, breach }) => breach && truth[index] === 3).length / 110
      assert.isAbove(atOpen(without), 0.15)
      assert.isBelow(atOpen(within), 0.1)
      assert.match(without.warnings.find(({ _tag }) => _tag === "TimeOfDay").message, /10:00.*breached.*`seasonal/)
      assert.notInclude(tags(within), "TimeOfDay")
      const changed = { ...rows(0), returns: returns.map((value, t) => (t < 900 ? value : value / truth[t])) }
      const after = yield* backtest(changed, { ...schedule, fit: { seasonal } })
      assert.deepEqual(after.forecasts.slice(0, 250), within.forecasts.slice(0, 250))
    })
  )

  it.effect("is estimated afresh in the bootstrap, which stays centred", () =>
    Effect.gen(function* () {
      const { coefficients } = yield* bootstrap(rows(0), { seasonal }, { replications: 20 })
      for (const { estimate, interval } of coefficients) assert.isTrue(interval[0] < estimate && estimate < interval[1])
    })
  )

  it.effect("needs times, and five days of them", () =>
    Effect.gen(function* () {
      const daily = sp500Dates.slice(0, 300)
      for (const dates of [null, daily, daily.map((day) => `${day} 16:00`)]) {
        const error = yield* Effect.flip(fit({ returns: sp500.slice(0, 300), dates }, { seasonal }))
        assert.deepInclude({ ...error }, { option: "seasonal" })
      }
      const short = yield* fit(rows(0, 52), { seasonal })
      assert.include(tags(short), "TimeOfDaySkipped")
      assert.isUndefined(short.timeOfDay)
      const error = yield* Effect.flip(Filter.update(Filter.from(yield* fit(rows(0, 300), { seasonal })), 1))
      assert.include(error.message, "needs its date and time")
    })
  )

  it("is advised only where there is a pattern", () => {
    const times = { milliseconds: moments, intraday: true }
    assert.include(tags(Effect.runSync(fit(rows(0)))), "TimeOfDay")
    for (let seed = 0; seed < 50; seed++)
      assert.isUndefined(timeOfDay.advise({ returns: plain(seed, Effect.runSync(InnovationLaw.parse("t:3"))), times }))
  })

  it("learns a timetable that outvotes a holiday, and steps by the bar where there is none", () => {
    const learned = (milliseconds) => Sessions.learn({ milliseconds, intraday: true })
    const withHoliday = moments.slice(0, 260).filter((_, t) => t < 195 || t >= 208)
    assert.deepEqual([...Sessions.after(learned(withHoliday), moments[259], 70)], moments.slice(260, 330))
    const ticks = learned(moments.map((moment) => moment + 60_000 * random.uniform()))
    assertClose(Sessions.after(ticks, 0, 2), [ticks.bar, 2 * ticks.bar])
  })
})
