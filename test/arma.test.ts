import { assert, describe, it } from "@effect/vitest"
import { backtest, Filter, forecast, resume } from "@effect-garch/forecast"
import { modelFromJson } from "@effect-garch/forecast/modelFile"
import { Recursion, simulate } from "@effect-garch/garch-model"
import { names } from "@effect-garch/garch-model/equations/registry"
import { Coefficient } from "@effect-garch/inference"
import { bootstrap, estimate, FitResult, fit, selectOrder } from "@effect-garch/pipeline"
import { fittedReturns } from "@effect-garch/pipeline/fittedSample"
import { monteCarlo } from "@effect-garch/studies"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"

const variance = { omega: 0.05, alpha: [0.1], beta: [0.85] }
const truth = { mu: 0.1, ar: [0.6], ma: [0.3], ...variance }
const draw = (parameters, seed, n = 1000) => Effect.runSync(simulate(parameters, { n, seed })).returns
const returns = draw(truth, 1)
const arma = { ar: 1, ma: 1 }
const tags = ({ warnings }) => warnings.map(({ _tag }) => _tag)

describe("an ARMA fit", () => {
  const methods = [
    { method: "mle" },
    { method: "unscaled", likelihood: "gg:1.5" },
    { method: "gaussian" },
    {},
    { method: "aggregated" },
    { firstStep: "t:5", covariance: "theory" }
  ]
  const configs = names.filter((model) => model !== "auto").map((model, i) => ({ model, ...methods[i] }))
  for (const config of configs) {
    it.effect(`finds the mean, and is equivariant in location and scale (${JSON.stringify(config)})`, () =>
      Effect.gen(function* () {
        const { parameters, volatilities } = yield* fit(returns, { ...config, ...arma })
        const moved = yield* fit(
          returns.map((x) => 0.01 * x - 0.02),
          { ...config, ...arma }
        )
        for (const side of ["ar", "ma"]) {
          const [{ estimate, standardError }] = parameters[side]
          assert.closeTo(standardError, 0.04, 0.015)
          assert.closeTo(estimate, truth[side][0], 3 * standardError)
          assert.closeTo(moved.parameters[side][0].estimate, estimate, 1e-4)
        }
        assert.closeTo(moved.parameters.mu.estimate, 0.01 * parameters.mu.estimate - 0.02, 1e-6)
        assert.closeTo(moved.volatilities[999] / volatilities[999], 0.01, 1e-6)
      })
    )
  }

  it.effect("is no worse than one with fewer MA lags or a smaller variance equation", () =>
    Effect.gen(function* () {
      for (const seed of [1, 2, 3]) {
        const noise = draw(variance, seed, 400)
        const chain = [{ ar: 2 }, { ar: 2, ma: 1 }, { ar: 2, ma: 2 }, { ar: 2, ma: 2, model: "gjr" }]
        const fits = yield* Effect.forEach(chain, (config) => estimate(noise, { ...config, method: "gaussian" }))
        for (let i = 1; i < fits.length; i++) assert.isAtLeast(fits[i].logLikelihood, fits[i - 1].logLikelihood - 1e-3)
      }
    })
  )

  it.effect("tells its returns again, zeros included", () =>
    Effect.gen(function* () {
      const given = returns.map((x, t) => (t % 50 === 1 ? 0 : x))
      const rebuilt = fittedReturns(yield* fit(given, { ar: 2, ma: 1 }))
      for (const [t, x] of given.entries()) assert.closeTo(rebuilt[t], x, x === 0 ? 0 : 1e-12)
    })
  )

  it.effect("has its orders chosen, its bootstrap and its studies", () =>
    Effect.gen(function* () {
      const { ar, ma, p, q } = yield* selectOrder(returns, {}, { maxAr: 2, maxMa: 1, maxP: 1, maxQ: 1 })
      assert.deepEqual([ar, ma, p, q], [1, 1, 1, 1])
      const [, spread] = (yield* bootstrap(returns, { ar: 1 }, { replications: 30 })).coefficients
      assert.equal(spread.name, "ar1")
      assert.closeTo(spread.standardError, 0.023, 0.01)
      const design = { parameters: truth, innovations: ["gaussian"], n: 500, replications: 3, estimators: { one: {} } }
      assert.include(JSON.stringify(yield* monteCarlo(design)), '"ma1"')
    })
  )

  it.effect("gains no AR lag from an outlier on the first day", () =>
    Effect.gen(function* () {
      const noise = draw(variance, 4).with(0, 6)
      const { ar } = yield* selectOrder(noise, { method: "gaussian" }, { maxAr: 1, maxP: 1, maxQ: 1 })
      assert.equal(ar, 0)
      assert.equal((yield* Effect.flip(selectOrder(noise, { model: "auto" }, { maxAr: 1 }))).option, "model")
    })
  )
})

describe("warnings about the mean", () => {
  const noise = draw(variance, 2, 500)
  const differenced = noise.map((x, t) => x - (noise[t - 1] ?? 0))
  const walk = noise.map((_, t) => noise.subarray(0, t + 1).reduce((sum, x) => sum + x, -10))
  const cases = [
    ["white noise", noise, arma, "CancellingRoots"],
    ["white noise", noise, { ar: 2, ma: 2 }, "CancellingRoots"],
    ["differenced noise", differenced, { ma: 1 }, "UnitRoot"],
    ["differenced noise", differenced, { ma: 3 }, "UnitRoot"],
    ["a random walk", walk, { ar: 1 }, "UnitRoot"],
    ["a random walk", walk, { ar: 3, ma: 1 }, "UnitRoot"]
  ]
  for (const [name, series, config, tag] of cases) {
    it.effect(`${name} under ${JSON.stringify(config)} gives ${tag}`, () =>
      Effect.map(fit(series, config), (result) => assert.include(tags(result), tag))
    )
  }

  it.effect("autocorrelation offers the flag, and a mean that captures it has no warning", () =>
    Effect.gen(function* () {
      const mild = draw({ ar: [0.2], ...variance }, 3)
      for (const series of [mild, returns]) assert.include((yield* fit(series)).warnings[0].message, "`ar: 1`")
      assert.deepEqual(tags(yield* fit(mild, { ar: 1 })), [])
      assert.deepEqual(tags(yield* fit(returns, arma)), [])
      assert.deepEqual(tags(yield* fit(draw({ ar: [0.95], ...variance }, 3), { ar: 1, mean: "zero" })), [])
    })
  )

  it.effect("clustering is judged on the shocks, not on the returns", () =>
    Effect.gen(function* () {
      const steady = draw({ ar: [0.8], omega: 1, alpha: [0], beta: [] }, 5)
      assert.include(tags(yield* fit(steady, { ar: 1 })), "NoClustering")
    })
  )
})

describe("forecasts under an ARMA mean", () => {
  const model = Effect.runSync(fit(returns.subarray(0, 900), arma))
  const parameters = Coefficient.toParameters(model.parameters)

  it.effect("give the textbook means and variances, and risk to match", () =>
    Effect.gen(function* () {
      const { steps, risk } = yield* forecast(model, { horizon: 3, level: 0.05, paths: 20_000 })
      const {
        mu,
        ar: [a],
        ma: [m]
      } = parameters
      const next = a * (returns[899] - mu) + m * model.residuals[899] * model.volatilities[899]
      for (const [h, { mean }] of steps.entries()) assert.closeTo(mean, mu + a ** h * next, 1e-12)
      const [v1, v2, v3] = steps.map(({ shockVariance }) => shockVariance)
      const [psi1, psi2] = [a + m, a * (a + m)]
      const { variance, cumulativeVariance, cumulativeMean } = steps[2]
      assert.closeTo(variance, v3 + psi1 ** 2 * v2 + psi2 ** 2 * v1, 1e-12)
      assert.closeTo(cumulativeVariance, v3 + (1 + psi1) ** 2 * v2 + (1 + psi1 + psi2) ** 2 * v1, 1e-12)
      assert.closeTo((risk[0].valueAtRisk + steps[0].mean) / steps[0].volatility, 1.645, 0.12)
      assert.closeTo((risk[1].valueAtRisk + cumulativeMean) / Math.sqrt(cumulativeVariance), 1.645, 0.06)
    })
  )

  it.effect("go on from a saved model, which knows the returns that it has seen", () =>
    Effect.gen(function* () {
      const json = JSON.parse(JSON.stringify(Schema.encodeSync(FitResult)(model)))
      assert.equal(json.formatVersion, 2)
      const { filter, update } = yield* resume(yield* modelFromJson(json, "model"), returns)
      assert.deepInclude(update, { action: "continued", skipped: 900, warnings: [] })
      assert.deepEqual(filter.state, Recursion.run(parameters, model.state, returns.subarray(900)).state)
      const { firstReturns: _, ...cut } = json
      assert.equal((yield* Effect.flip(modelFromJson(cut, "model")))._tag, "ModelFileError")
    })
  )

  it.effect("are those that a backtest scores", () =>
    Effect.gen(function* () {
      const { forecasts } = yield* backtest(returns, { window: 900, refitEvery: 100, fit: arma })
      const { filter } = yield* Filter.run(Filter.from(model), returns.subarray(900, 950))
      const { steps, risk } = yield* forecast(filter, { horizon: 1, level: 0.01 })
      assert.closeTo(forecasts[50].variance, steps[0].variance, 1e-6)
      assert.closeTo(forecasts[50].valueAtRisk, risk[0].valueAtRisk, 1e-6)
    })
  )
})
