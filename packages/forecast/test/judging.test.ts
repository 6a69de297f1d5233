import { assert, describe, it } from "@effect/vitest"
import * as RandomStream from "@effect-garch/distributions/RandomStream"
import { fit } from "@effect-garch/pipeline/fit"
import * as Effect from "effect/Effect"
import { Matrix, solve } from "ml-matrix"
import { compare, confidenceSet, evaluate } from "../src/Evaluation.js"
import { backtest, forecast } from "../src/index.js"
import { rivalsOf } from "../src/Rival.js"
import { assertClose, sp500 } from "./support.js"

const returns = sp500.slice(1500, 2300)
const schedule = { window: 500, refitEvery: 150 }
const figures = ({ variance, valueAtRisk, expectedShortfall }) => [variance, valueAtRisk, expectedShortfall]

/** Forecasts of sums of standard normal returns at 5%, whose volatility is `error` times the true one. */
const normalTrack = (seed, { days = 1000, horizon = 1, error = (_) => 1 } = {}) => {
  const random = RandomStream.make(seed)
  const draws = Array.from({ length: days + horizon }, () => random.normal())
  const forecasts = draws.slice(horizon).map((_, t) => {
    const size = Math.sqrt(horizon) * error(t)
    const realized = draws.slice(t, t + horizon).reduce((sum, value) => sum + value)
    return { variance: size ** 2, valueAtRisk: 1.644854 * size, expectedShortfall: 2.062713 * size, realized }
  })
  return { level: 0.05, horizon, forecasts }
}

describe("a backtest of sums", () => {
  it.effect.each([{}, { model: "gjr" }, { ar: 1 }])("agrees with forecast on the day of a refit (%j)", (config) =>
    Effect.gen(function* () {
      const { forecasts, horizon } = yield* backtest(returns, { ...schedule, horizon: 10, level: 0.05, fit: config })
      assert.deepEqual([horizon, forecasts.length, forecasts.at(-1).index], [10, 291, 790])
      const { steps, risk } = yield* forecast(yield* fit(returns.slice(150, 650), config), {
        level: 0.05,
        paths: 40_000
      })
      const day = forecasts[150]
      assertClose(
        day.realized,
        returns.slice(650, 660).reduce((sum, value) => sum + value)
      )
      assertClose(day.variance, steps[9].cumulativeVariance, 1e-3)
      assertClose([day.valueAtRisk, day.expectedShortfall], [risk[1].valueAtRisk, risk[1].expectedShortfall], 0.05)
    })
  )

  it.effect("never looks ahead, not even into its own sum", () =>
    Effect.gen(function* () {
      const changed = returns.map((value, t) => (t < 700 ? value : -3 * value))
      const [before, after] = yield* Effect.forEach([returns, changed], (series) =>
        Effect.map(backtest(series, { ...schedule, horizon: 5 }), ({ forecasts }) => forecasts.map(figures))
      )
      assert.deepEqual(after.slice(0, 201), before.slice(0, 201))
      assert.notDeepEqual(after[201], before[201])
    })
  )

  it.effect("needs room for one sum", () =>
    Effect.map(Effect.flip(backtest(returns, { window: 795, horizon: 6 })), ({ message }) =>
      assert.include(message, "with a horizon of 6, leaves none")
    )
  )

  it.effect("keeps its tests to their size under overlap, where those for single days reject most right models", () =>
    Effect.gen(function* () {
      const rejections = { aware: 0, naive: 0 }
      for (let seed = 0; seed < 40; seed++) {
        const track = normalTrack(seed, { horizon: 10, days: 800 })
        for (const [name, horizon] of [
          ["aware", 10],
          ["naive", 1]
        ]) {
          const { kupiec, christoffersen, dynamicQuantile } = yield* evaluate({ ...track, horizon })
          rejections[name] += [kupiec, christoffersen.independence, dynamicQuantile].filter(
            (test) => test.pValue < 0.05
          ).length
        }
      }
      assert.isAtMost(rejections.aware, 6)
      assert.isAbove(rejections.naive, 80)
      assert.isBelow(
        (yield* evaluate(normalTrack(1, { horizon: 10, days: 3000, error: () => 0.7 }))).kupiec.pValue,
        0.01
      )
    })
  )
})

describe("the dynamic quantile test", () => {
  it.effect("is the explained sum of squares of its regression, and sees breaches that follow the value at risk", () =>
    Effect.gen(function* () {
      const track = normalTrack(3, { days: 3000, error: (t) => (t % 3 === 0 ? 0.75 : 1.25) })
      const hits = track.forecasts.map((day) => Number(day.realized < -day.valueAtRisk) - 0.05)
      const x = new Matrix(track.forecasts.slice(4).map((day, t) => [1, day.valueAtRisk, ...hits.slice(t, t + 4)]))
      const fitted = x.mmul(solve(x, Matrix.columnVector(hits.slice(4))))
      const { dynamicQuantile } = yield* evaluate(track)
      assertClose(dynamicQuantile.statistic, fitted.dot(fitted) / (0.05 * 0.95), 1e-8)
      assert.strictEqual(dynamicQuantile.degreesOfFreedom, 6)
      assert.isBelow(dynamicQuantile.pValue, 1e-6)
    })
  )
})

describe("the model confidence set", () => {
  it.effect("drops a worse model, keeps equal ones, and refuses other horizons", () =>
    Effect.gen(function* () {
      const [right, wrong] = [1, 1.6].map((error) => normalTrack(5, { error: () => error }))
      const tracks = [wrong, right, right].map((track, i) => ({ ...track, name: `model ${i}` }))
      const { models } = yield* confidenceSet(tracks)
      assert.deepEqual(
        models.map(({ qlike }) => qlike.pValue),
        [0, 1, 1]
      )
      assert.deepEqual(
        models.map(({ quantileLoss }) => quantileLoss.included),
        [false, true, true]
      )
      assert.include((yield* Effect.flip(compare(right, { ...right, horizon: 2 }))).message, "horizons differ")
      assert.include((yield* Effect.flip(confidenceSet([tracks[0]]))).message, "two models")
    })
  )
})

describe("rivals", () => {
  it.effect("keep what applies of the main model's options, under their own", () =>
    Effect.gen(function* () {
      const compare = ["egarch", "gaussian", "mle:t:4", "aparch:power=1:first-step=t:5", "ewma:0.97"]
      const rivals = yield* rivalsOf({ compare, fit: { p: 2, mean: "zero", likelihood: "t:6" } })
      assert.deepEqual(
        rivals.map((rival) => rival.fit ?? rival.decay),
        [
          { mean: "zero", likelihood: "t:6", model: "egarch" },
          { p: 2, mean: "zero", method: "gaussian" },
          { p: 2, mean: "zero", method: "mle", likelihood: "t:4" },
          { mean: "zero", likelihood: "t:6", model: "aparch", power: 1, firstStep: "t:5" },
          0.97
        ]
      )
      for (const name of ["ewma:1", "ewma:x", "figaro", "egarch:p=2", "gjr:colour=red"]) {
        assert.include((yield* Effect.flip(rivalsOf({ compare: [name] }))).message, `cannot be "${name}"`)
      }
    })
  )

  it.effect("are scored as they would be alone, at every level, and ewma is RiskMetrics'", () =>
    Effect.gen(function* () {
      const result = yield* backtest(returns, { ...schedule, levels: [0.01, 0.05], compare: ["gjr", "ewma"] })
      const [main, alone] = yield* Effect.forEach([{}, { model: "gjr" }], (fit) =>
        backtest(returns, { ...schedule, level: 0.05, fit })
      )
      const [gjr, ewma] = result.otherLevels[0].comparisons
      assert.deepEqual([gjr.evaluation, gjr.dieboldMariano], [alone.evaluation, yield* compare(main, alone)])
      const forecasts = returns.slice(500).map((realized, t) => {
        const variance = returns.slice(0, 500 + t).reduce((sum, value) => 0.94 * sum + 0.06 * value ** 2, 0)
        return {
          variance,
          valueAtRisk: 1.6448536 * Math.sqrt(variance),
          expectedShortfall: 2.0627128 * Math.sqrt(variance),
          realized
        }
      })
      const scores = ({ qlike, quantileLoss, shortfallTest }) => [qlike, quantileLoss, shortfallTest.statistic]
      assertClose(scores(ewma.evaluation), scores(yield* evaluate({ level: 0.05, forecasts })), 1e-5)
      assert.deepEqual(
        result.confidenceSet.models.map(({ name }) => name),
        ["GARCH(1,1)", "gjr", "ewma"]
      )
    })
  )
})
