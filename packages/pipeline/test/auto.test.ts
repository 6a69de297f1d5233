import { assert, describe, it } from "@effect/vitest"
import { RandomStream } from "@effect-garch/distributions"
import { simulate } from "@effect-garch/garch-model"
import * as Effect from "effect/Effect"
import * as fc from "effect/FastCheck"
import { assertNear, lawOf, laws, mean, seeds, simulated } from "../../estimators/test/support.js"
import { bootstrap, compareModels, estimate, fit } from "../src/index.js"

const auto = { model: "auto" }
const truth = { model: "auto", omega: 0.3, alpha: [0.2], gamma: [-0.4], beta: [0.5], phi: 0.04, rho: 0.92 }
const draw = (n, seed = 1) => Effect.runSync(simulate(truth, { n, seed, innovation: lawOf("t:5") }))
const datesEvery = (days, n) => Array.from({ length: n }, (_, t) => new Date(864e5 * days * t).toJSON().slice(0, 10))

describe("auto", () => {
  const hardSeries = fc
    .record({ seed: seeds, law: laws, n: fc.constantFrom(60, 250, 1000), kind: fc.integer({ min: 0, max: 5 }) })
    .map(({ seed, law, n, kind }) => {
      const stream = RandomStream.make(seed)
      const changes = [
        (x) => x,
        (x, t) => x * Math.exp((8 * t) / n),
        (x, t) => x * (t < n / 2 ? 30 : 1),
        (x) => (stream.uniform() < 0.6 ? 0 : x),
        (x, t) => (t === n >> 1 ? -200 : x),
        (x, t) => (t > n / 3 && t < n / 2 ? 0 : x)
      ]
      return simulated({ law, seed, n }).map(changes[kind])
    })

  it.effect.prop("is stationary on short, trending, broken, stale and crashing series", [hardSeries], ([returns]) =>
    Effect.gen(function* () {
      const { stationarity, volatilities } = yield* fit(returns, auto)
      const meanSquare = mean(returns, (x) => x * x)
      assert.isBelow(stationarity.persistence, 0.999)
      assert.isAbove(stationarity.longRunVariance, 0)
      assert.isAbove(Math.min(...volatilities) ** 2, 1e-7 * meanSquare)
    })
  )

  it.effect("follows its prior in a short sample, and the data in a long one", () =>
    Effect.gen(function* () {
      const [short, long] = [yield* estimate(draw(100).returns, auto), yield* estimate(draw(200_000).returns, auto)]
      assert.isAbove(short.parameters.gamma[0], 0)
      const { omega, alpha, gamma, beta, phi, rho } = long.parameters
      assertNear(
        [omega, alpha[0], gamma[0], beta[0], phi, rho],
        [0.3, 0.2, -0.4, 0.5, 0.04, 0.92],
        1,
        [0.03, 0.015, 0.03, 0.04, 0.008, 0.015]
      )
    })
  )

  it.effect("takes the range unasked, leans on it if it informs, and not if it is noise", () =>
    Effect.gen(function* () {
      const stream = RandomStream.make(4)
      let level = 0
      const volatilities = new Float64Array(1500).map(() => {
        level = 0.95 * level + 0.15 * stream.normal()
        return Math.exp(level)
      })
      const returns = volatilities.map((volatility) => volatility * stream.normal())
      const noise = returns.map(() => Math.exp(0.3 * stream.normal()))
      const range = noise.map((factor, t) => factor * volatilities[t] ** 2)
      const informed = yield* fit({ returns, regressors: { range } }, auto)
      assert.deepStrictEqual(
        [informed.model.regressors, informed.prior],
        [["range"], { frequency: "daily", regressor: "range" }]
      )
      assert.isNull((yield* fit({ returns, regressors: { range: noise } }, auto)).prior.regressor)
      const without = yield* fit({ returns, regressors: { range } }, { ...auto, varianceRegressor: "none" })
      assert.deepStrictEqual(without.parameters, (yield* fit(returns, auto)).parameters)
      const error = (result) => mean(result.volatilities.map((value, t) => Math.log(value / volatilities[t]) ** 2))
      assert.isBelow(error(informed), 0.6 * error(without))
    })
  )

  it.effect("has a mean only where it is clear and large, or asked for", () =>
    Effect.gen(function* () {
      const { returns } = draw(1000)
      const shifted = returns.map((x) => x + 1)
      assert.strictEqual((yield* fit(returns, auto)).parameters.mu.estimate, 0)
      assert.closeTo((yield* fit(shifted, auto)).parameters.mu.estimate, mean(shifted), 1e-12)
      assert.closeTo((yield* fit(returns, { ...auto, mean: "constant" })).parameters.mu.estimate, mean(returns), 1e-12)
    })
  )

  it.effect("tells the frequency from the dates, and gives no p-values or criteria", () =>
    Effect.gen(function* () {
      const { returns } = draw(300)
      const weekly = yield* fit({ returns, dates: datesEvery(7, 300) }, auto)
      assert.deepStrictEqual([weekly.method, weekly.formatVersion, weekly.prior.frequency], ["penalized", 2, "longer"])
      assert.isAbove(weekly.parameters.omega.estimate, (yield* fit(returns, auto)).parameters.omega.estimate)
      assert.isNull(weekly.parameters.beta[0].pValue)
      assert.isAbove(weekly.parameters.beta[0].standardError, 0)
      assert.isNaN(weekly.informationCriteria.bic)
    })
  )

  it.effect("ends at the same estimate from a warm start, and can be bootstrapped", () =>
    Effect.gen(function* () {
      const { returns } = draw(601)
      const start = yield* estimate(returns.subarray(0, 600), auto)
      const [warm, cold] = [
        yield* estimate(returns.subarray(1), auto, { start }),
        yield* estimate(returns.subarray(1), auto)
      ]
      assertNear(warm.volatilities, cold.volatilities, 1e-5)
      const { coefficients } = yield* bootstrap(returns, auto, { replications: 20 })
      assert.deepStrictEqual(
        coefficients.map(({ name }) => name),
        ["omega", "alpha1", "gamma1", "beta1", "phi", "rho"]
      )
    })
  )

  it.effect.each([
    ["method", "gaussian"],
    ["likelihood", "t:5"],
    ["power", 2],
    ["ar", 1],
    ["maxPersistence", 0.9],
    ["p", 2]
  ])("refuses an option that it decides itself (%#)", ([option, value]) =>
    Effect.map(Effect.flip(fit(draw(300).returns, { ...auto, [option]: value })), (error) =>
      assert.strictEqual(error.option, option)
    )
  )

  it.effect("is left out of a ranking by criteria", () =>
    Effect.gen(function* () {
      const { returns } = draw(300)
      assert.notInclude(
        (yield* compareModels(returns)).candidates.map(({ model }) => model.variance),
        "auto"
      )
      assert.include((yield* Effect.flip(compareModels(returns, auto))).message, "backtest")
    })
  )
})
