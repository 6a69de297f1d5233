import { assert, expect, it } from "@effect/vitest"
import * as QuasiLikelihood from "@effect-garch/distributions/QuasiLikelihood"
import * as Executor from "@effect-garch/executor/Executor"
import * as Progress from "@effect-garch/executor/Progress"
import { backtest, forecast } from "@effect-garch/forecast"
import { parseSeries } from "@effect-garch/market-data"
import { FitResult, fit } from "@effect-garch/pipeline"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import * as Stream from "effect/Stream"
import { panel } from "../../../test/cli/panel.js"
import { isReadable } from "../../executor/src/internal/protocol.js"
import { BatchLine, batch } from "../src/index.js"
import { seriesJob } from "../src/seriesJob.js"

const series = await Effect.runPromise(parseSeries(panel(["A"], 600)))
const { returns, dates } = series
const sound = { name: "sound", returns, dates }
const lines = (sources, config) => Effect.map(Stream.runCollect(batch(sources, config)), (chunk) => [...chunk])

it.live("gives each bad series its own line, and the others their fits", () =>
  Effect.gen(function* () {
    const result = yield* lines([
      { name: "flat", returns: Array(500).fill(0) },
      { name: "holed", returns: [...returns, null] },
      sound,
      { name: "empty", returns: [] },
      { name: "misdated", returns, dates: ["2020-01-02"] },
      { name: "unread", error: { _tag: "Mine", message: "No data." } }
    ])
    expect(result.map((line) => [line.series, line.error?._tag])).toEqual([
      ["flat", "ConstantSeries"],
      ["holed", "NonFiniteReturn"],
      ["sound", undefined],
      ["empty", "TooFewObservations"],
      ["misdated", "InvalidDates"],
      ["unread", "Mine"]
    ])
    expect(result[0].error.message).toContain("constant")
    expect(Schema.encodeSync(BatchLine)(result[2]).fit).toEqual(Schema.encodeSync(FitResult)(yield* fit(sound)))
    for (const line of result) {
      const json = JSON.stringify(Schema.encodeSync(BatchLine)(line))
      expect(JSON.stringify(Schema.decodeSync(Schema.parseJson(BatchLine))(json))).toBe(JSON.stringify(line))
    }
  })
)

it.live("refuses a fit with a number that is not finite, and one of another shape that another build stored", () =>
  Effect.gen(function* () {
    const whole = yield* fit(sound)
    const passes = (check, changes) => Effect.isSuccess(check({ fit: { ...whole, ...changes } }))
    const eta = { ...whole.eta, standardError: Number.NaN }
    expect(yield* passes(seriesJob.decodeOutput, {})).toBe(true)
    expect(yield* passes(seriesJob.decodeOutput, { eta })).toBe(false)
    const isKept = (output) => isReadable(seriesJob, { _tag: "Succeeded", output })
    expect(yield* isKept({ fit: whole })).toBe(true)
    expect(yield* isKept({ fit: { ...whole, state: "older" } })).toBe(false)
  })
)

it.live("forecasts and backtests as the functions for one series do", () =>
  Effect.gen(function* () {
    const config = { model: "gjr", method: "gaussian" }
    const ahead = { horizon: 3, paths: 1000 }
    const [first] = yield* lines([sound], { task: "forecast", fit: config, forecast: ahead })
    expect(first.forecast).toEqual(yield* forecast(yield* fit(sound, config), ahead))
    const back = { window: 500, refitEvery: 50 }
    const [second] = yield* lines([sound], { task: "backtest", fit: config, backtest: back })
    expect(second.backtest).toEqual(yield* backtest(sound, { ...back, fit: config }))
    const [brief] = yield* lines([sound], { task: "backtest", fit: config, backtest: back, brief: true })
    expect(brief.backtest).toEqual({ ...second.backtest, forecasts: undefined })
  })
)

it.live("counts series, and not the refits inside them", () =>
  Effect.gen(function* () {
    const seen = []
    const listener = Progress.layer(({ unit, done, total }) => Effect.sync(() => seen.push([unit, done, total].join())))
    yield* Effect.provide(lines([sound, sound], { task: "backtest", backtest: { window: 598 } }), listener)
    expect(seen).toEqual(["series,0,2", "series,1,2", "series,2,2"])
  })
)

it.live("draws a series only when there is room for it", () =>
  Effect.gen(function* () {
    let drawn = 0
    function* endless() {
      while (true) yield { name: String(drawn++), returns }
    }
    yield* Stream.runDrain(Stream.take(batch(endless(), { fit: { method: "gaussian" } }), 3))
    expect(drawn).toBe(3)
  })
)

it.live("keeps a likelihood made in code on the calling thread", () =>
  Effect.gen(function* () {
    const likelihood = QuasiLikelihood.make({ ...QuasiLikelihood.studentT(5), name: "mine" })
    const elsewhere = { capacity: 2, submit: () => assert.fail("the job was sent away") }
    const [line] = yield* Effect.provideService(lines([sound], { fit: { likelihood } }), Executor.Executor, elsewhere)
    expect(line.fit.parameters).toEqual((yield* fit(returns, { likelihood })).parameters)
  })
)

it.live.each([
  [{ tasks: "fit" }, '"tasks" is not an option'],
  [{ task: "plot" }, '"task" must be one of fit, forecast, backtest'],
  [{ forecast: { horizon: 2 } }, '"forecast" applies only when the task is forecast'],
  [{ task: "forecast", forecast: { horizon: 0 } }, '"forecast.horizon" must be a whole number'],
  [{ task: "backtest", backtest: { fit: {} } }, '"backtest.fit" is not an option'],
  [{ fit: { p: -1 } }, '"fit.p" must be']
])("refuses %j before any work", ([config, message]) =>
  Effect.gen(function* () {
    expect((yield* Effect.flip(lines([sound], config))).message).toContain(message)
  })
)
