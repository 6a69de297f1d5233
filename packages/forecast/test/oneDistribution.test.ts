import { assert, describe, it } from "@effect/vitest"
import { InnovationLaw, RandomStream } from "@effect-garch/distributions"
import { equations } from "@effect-garch/garch-model/equations/registry"
import * as Stationarity from "@effect-garch/garch-model/Stationarity"
import { simulate } from "@effect-garch/garch-model/simulate"
import { toParameters } from "@effect-garch/inference/Coefficient"
import { FitResult, fit } from "@effect-garch/pipeline"
import { meanOf, meanSquareOf, sumOf } from "@effect-garch/support/vectors"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { forecastPaths } from "../src/forecastPaths.js"
import { Filter, forecast } from "../src/index.js"
import { modelFromJson } from "../src/modelFile.js"
import { assertClose } from "./support.js"

const n = 1000
const garch = { omega: 0.05, alpha: [0.08], beta: [0.87] }
const innovation = Effect.runSync(InnovationLaw.parse("t:10"))
const { returns, volatilities } = Effect.runSync(simulate(garch, { n, seed: 3, innovation }))
const random = RandomStream.make(5)

/** Like a day's range, it is a noisy measure of that day's variance that rises with the size of its return. */
const range = returns.map(
  (value, t) => (0.5 * volatilities[t] ** 2 + 0.3 * value ** 2) * Math.exp(0.5 * random.normal())
)

/** An autoregression in logs that sets the next day's variance, and that no return moves. */
let logImplied = 0
const implied = returns.map(() => {
  logImplied = 0.97 * logImplied + 0.14 * random.normal()
  return Math.exp(logImplied)
})

const samples = {
  "returns alone": { returns },
  "the range": { returns, regressors: { range } },
  "implied variance": {
    returns: returns.map((_, t) => Math.sqrt(implied[t - 1] ?? 1) * random.normal()),
    regressors: { implied }
  }
}

const fitOf = (sample, config) => fit(sample, { ...config, varianceRegressor: Object.keys(sample.regressors ?? {}) })
const tagsOf = ({ warnings }) => warnings.map(({ _tag }) => _tag)
const shareOf = (values, holds) => values.filter(holds).length / values.length

/** Holds a forecast against paths from another seed. */
const assertOneDistribution = Effect.fnUntraced(function* (model) {
  const [horizon, paths] = [12, 4000]
  const { steps, risk } = yield* forecast(model, { horizon, paths, level: 0.05, seed: 1 })
  const futures = yield* forecastPaths(model, { horizon, paths, seed: 2 })
  const last = steps.at(-1)
  const ends = futures.volatilities.map((path) => path.at(-1))
  const sums = futures.returns.map(sumOf)
  const drift = horizon * model.parameters.mu.estimate
  // IGARCH cannot rescale its volatility to suit the sample, so its shocks need not have a mean square of 1.
  const shockSize = model.model.variance === "igarch" ? Math.sqrt(meanSquareOf(model.residuals)) : 1
  assertClose(Math.sqrt(meanSquareOf(ends)), last.volatility, 0.025)
  assertClose(Math.sqrt(meanSquareOf(futures.returns.map((path) => path.at(-1)))), shockSize * last.volatility, 0.07)
  assertClose(Math.sqrt(meanSquareOf(sums.map((sum) => sum - drift))), shockSize * last.cumulativeVolatility, 0.06)
  assert.closeTo(meanOf(sums), drift, 0.07 * last.cumulativeVolatility)
  assert.isTrue(last.volatilityLow < last.volatility && last.volatility < last.volatilityHigh)
  assert.closeTo(
    shareOf(ends, (end) => end >= last.volatilityLow && end <= last.volatilityHigh),
    0.9,
    0.025
  )
  assert.closeTo(
    shareOf(futures.returns, (path) => path[0] < -risk[0].valueAtRisk),
    0.05,
    0.015
  )
  assert.closeTo(
    shareOf(sums, (sum) => sum < -risk[1].valueAtRisk),
    0.05,
    0.02
  )
  return last
})

describe.each(equations.map(({ name, isIntegrated }) => [name, isIntegrated]))("%s", (model, isIntegrated) => {
  it.effect.each(Object.keys(samples))("has one distribution, which settles near the sample's level, on %s", (name) =>
    Effect.gen(function* () {
      const fitted = yield* fitOf(samples[name], { model, ...(model === "aparch" && { power: 1.4 }) })
      yield* assertOneDistribution(fitted)
      assert.notInclude(tagsOf(fitted), "DummyRegressor")
      const { longRunVariance } = fitted.stationarity
      if (isIntegrated) return assert.isNull(longRunVariance)
      assertClose(Math.sqrt(longRunVariance), Math.sqrt(meanSquareOf(samples[name].returns)), 0.15)
      const { steps } = yield* forecast(fitted, { horizon: 2000, levels: [] })
      assertClose(steps.at(-1).variance, longRunVariance, 0.005)
    })
  )

  it.effect("says that a column of two values is a dummy", () =>
    Effect.map(
      fitOf({ returns, regressors: { friday: returns.map((_, t) => Number(t % 5 === 4)) } }, { model }),
      (fitted) => assert.include(tagsOf(fitted), "DummyRegressor")
    )
  )
})

describe("a regressor", () => {
  it.effect("counts towards persistence only if it measures the asset's own variance", () =>
    Effect.gen(function* () {
      const beyondShocks = ({ parameters: { alpha, beta }, stationarity }) =>
        stationarity.persistence - alpha[0].estimate - beta[0].estimate
      const outside = yield* fitOf(samples["implied variance"])
      assert.isAbove(outside.parameters.xi[0].estimate, 0.2)
      assert.closeTo(beyondShocks(outside), 0, 1e-12)
      const own = yield* fitOf(samples["the range"])
      assert.isAbove(beyondShocks(own), 0.5 * own.parameters.xi[0].estimate)
    })
  )

  it.effect("that is a step stays at its last value", () =>
    Effect.gen(function* () {
      const after = returns.map((_, t) => Number(t >= 600))
      const fitted = yield* fitOf({ returns: returns.map((value, t) => value * (1 + after[t])), regressors: { after } })
      const { omega, xi } = toParameters(fitted.parameters)
      assert.isAbove(xi[0], 0)
      assertClose(fitted.stationarity.longRunVariance, (omega + xi[0]) / (1 - fitted.stationarity.persistence))
    })
  )

  it.effect("in a file that took it as proportional to the variance gets today's figures, with no warning", () =>
    Effect.gen(function* () {
      const fitted = yield* fitOf(samples["implied variance"], { model: "egarch" })
      const { residuals, regressors } = fitted
      const stationarity = Stationarity.of(toParameters(fitted.parameters), { residuals, regressors })
      assert.isAbove(stationarity.persistence, fitted.stationarity.persistence + 0.1)
      const loaded = yield* modelFromJson(yield* Schema.encode(FitResult)({ ...fitted, stationarity }), "model.json")
      assert.deepEqual(loaded.fit.stationarity, fitted.stationarity)
      assert.notInclude(tagsOf(loaded.fit), "InconsistentModel")
    })
  )
})

it.effect("the variance ratio reaches the paths and the risk", () =>
  Effect.gen(function* () {
    const reverting = returns.map((value, t) => value - 0.8 * (returns[t - 1] ?? 0))
    const last = yield* assertOneDistribution(yield* fit(reverting, { model: "auto" }))
    assert.isBelow(last.cumulativeVolatility, 0.65 * Math.sqrt(last.horizon) * last.volatility)
  })
)

describe.each([-120, 120])("a return of %d standard deviations", (crash) => {
  const assertUsualPaths = Effect.fnUntraced(function* (fitted) {
    const result = yield* forecast(fitted, { level: 0.05, paths: 4000 })
    const { steps, risk } = result
    assert.isBelow(steps[9].volatilityLow, steps[9].volatility)
    assertClose(risk[1].valueAtRisk, Math.sqrt(10) * risk[0].valueAtRisk, 0.35)
    return result
  })

  it.effect.each([{ model: "auto" }, { method: "mle" }])("long ago does not widen the usual paths (%j)", (config) =>
    Effect.flatMap(fit(returns.with(300, crash), { ...config, mean: "zero" }), assertUsualPaths)
  )

  it.effect("that holds most of the model's variance stays a rare event", () =>
    Effect.gen(function* () {
      const fitted = yield* fit(returns, { method: "gaussian", mean: "zero" })
      const residuals = fitted.residuals.map((z, t) => (t === 300 ? crash : z) / Math.sqrt(1 + crash ** 2 / n))
      const result = yield* assertUsualPaths({ ...fitted, residuals })
      assert.isBelow(result.steps[9].volatilityHigh, result.steps[0].volatility)
      assert.include(tagsOf(result), "AboveBand")
    })
  )

  it.effect("on the last day gives a forecast that is doubted if it is absurd", () =>
    Effect.gen(function* () {
      const fitted = yield* fit(returns, { model: "egarch" })
      const after = (config) =>
        Effect.flatMap(fit(returns, config), (model) =>
          Effect.flatMap(Filter.update(Filter.from(model), crash), (filter) => forecast(filter, { horizon: 1 }))
        )
      assert.isEmpty(tagsOf(yield* forecast(fitted, { horizon: 1 })))
      assert.isEmpty(tagsOf(yield* after({ model: "auto" })))
      assert.include(tagsOf(yield* after({ model: "egarch" })), "ImplausibleVolatility")
    })
  )
})
