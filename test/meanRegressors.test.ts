/** Regressors in the mean: a regression with ARMA and GARCH errors, alone and with the other parts of a model. */
import { assert, describe, it } from "@effect/vitest"
import { QuasiLikelihood } from "@effect-garch/distributions"
import { Series } from "@effect-garch/estimators"
import { backtest, Filter, forecast, forecastPaths } from "@effect-garch/forecast"
import { modelFromJson, modelToJson } from "@effect-garch/forecast/modelFile"
import { Model } from "@effect-garch/garch-model"
import { toParameters } from "@effect-garch/inference/Coefficient"
import { bootstrap, fit } from "@effect-garch/pipeline"
import * as Effect from "effect/Effect"
import { filter } from "../packages/estimators/src/internal/kernels/filter.js"
import { kernelFor } from "../packages/estimators/src/internal/kernels/kernelFor.js"
import * as Problem from "../packages/estimators/src/internal/problem/Problem.js"
import { assertDerivatives } from "../packages/estimators/test/derivatives.js"
import { assertNear, mean, simulated, truth } from "../packages/estimators/test/support.js"

const n = 1200
const [errors, market] = [simulated({ n }), simulated({ n, seed: 5 })]
const monday = errors.map((_, t) => Number(t % 5 === 0))
const returns = errors.map((error, t) => error + 0.8 * market[t] - 0.3 * monday[t])
const data = { returns, regressors: { market, monday } }
const config = { meanRegressor: ["market", "monday"] }
const tags = ({ warnings }) => warnings.map(({ _tag }) => _tag)

describe("a fit", () => {
  it.effect("has ARMA errors about the regression, with exact derivatives", () =>
    Effect.gen(function* () {
      const parameters = { ...truth, slope: [0.8, -0.3], ar: [0.3], ma: [0.2] }
      const series = yield* Series.make(returns, data.regressors)
      const model = Model.make({ ...config, ar: 1, ma: 1 })
      const problem = Problem.make(series, model, { likelihood: QuasiLikelihood.gaussian, eta: 1 })
      const theta = Problem.toTheta(problem, parameters)
      const { residuals, volatilities } = filter(problem, theta)
      const [shock, deviation] = [(t) => residuals[t] * volatilities[t], (t) => errors[t] - truth.mu]
      assert.closeTo(deviation(9), 0.3 * deviation(8) + 0.2 * shock(8) + shock(9), 1e-12)
      assertDerivatives(kernelFor(problem), theta)
    })
  )

  it.effect("holds the Gaussian step's slopes, in any units", () =>
    Effect.gen(function* () {
      const { parameters, firstStep, model, formatVersion } = yield* fit(data, config)
      const { slope } = toParameters(parameters)
      assertNear(slope, toParameters(firstStep.parameters).slope, 1e-12)
      assert.closeTo(slope[0], 0.8, 3 * parameters.slope[0].standardError)
      assert.deepStrictEqual([Model.label(model), formatVersion], ["GARCH(1,1) with market and monday in the mean", 3])
      const scaled = {
        returns: returns.map((r) => r / 100),
        regressors: { monday, market: market.map((x) => 1e4 * x) }
      }
      const other = (yield* fit(scaled, config)).parameters.slope[0]
      assertNear(
        [other.estimate, other.standardError],
        [1e-6 * slope[0], 1e-6 * parameters.slope[0].standardError],
        1e-5
      )
    })
  )

  it.effect("finds the variance that a close tracker leaves", () =>
    Effect.gen(function* () {
      const tracker = { returns: market.map((x, t) => x + 0.003 * errors[t]), regressors: { market } }
      for (const model of ["garch", "egarch"]) {
        const { logLikelihood } = yield* fit(tracker, { model, meanRegressor: "market", method: "gaussian" })
        const alone = yield* fit(errors, { model, method: "gaussian" })
        assert.closeTo(logLikelihood + n * Math.log(0.003), alone.logLikelihood + 2, 2)
      }
    })
  )

  it.effect("calls the volatility specific under the market, but not under a dummy", () =>
    Effect.gen(function* () {
      assert.include(tags(yield* fit(data, config)), "SpecificVolatility")
      assert.notInclude(tags(yield* fit(data, { meanRegressor: "monday" })), "SpecificVolatility")
    })
  )

  it.effect("gives a single day's dummy at least that day's volatility as its error", () =>
    Effect.gen(function* () {
      const regressors = { day: errors.map((_, t) => Number(t === 500)) }
      const { parameters, volatilities } = yield* fit({ returns: errors, regressors }, { meanRegressor: "day" })
      assert.isAbove(parameters.slope[0].standardError, 0.9 * volatilities[500])
    })
  )

  it.effect("takes a full set of dummies only with a zero mean, and never the returns themselves", () =>
    Effect.gen(function* () {
      const sample = { returns, regressors: { monday, rest: monday.map((x) => 1 - x), returns } }
      const full = { meanRegressor: ["monday", "rest"] }
      assert.include((yield* Effect.flip(fit(sample, full))).message, "full set of dummies")
      const [without, usual] = [
        yield* fit(sample, { ...full, mean: "zero" }),
        yield* fit(sample, { meanRegressor: "monday" })
      ]
      assert.closeTo(without.logLikelihood, usual.logLikelihood, 1e-4)
      assert.include(
        (yield* Effect.flip(fit(sample, { meanRegressor: "returns" }))).message,
        "explains the returns exactly"
      )
    })
  )

  it.effect("has a bootstrap that keeps the regressors", () =>
    Effect.gen(function* () {
      const { coefficients } = yield* bootstrap(data, config, { replications: 30 })
      const { estimate, interval } = coefficients.find(({ name }) => name === "slope1")
      assertNear(interval, [estimate, estimate], 0.12)
    })
  )
})

describe("a forecast", () => {
  it.effect("needs the coming values, and takes them into the mean and the paths", () =>
    Effect.gen(function* () {
      const result = yield* fit(data, config)
      assert.include((yield* Effect.flip(forecast(result))).message, '"market"')
      const saved = yield* modelFromJson(JSON.parse(JSON.stringify(yield* modelToJson(result))), "saved")
      const options = { horizon: 2, coming: { market: [-2, 1], monday: [1, 0] } }
      const { mu, slope } = toParameters(result.parameters)
      const expected = [mu - 2 * slope[0] + slope[1], mu + slope[0]]
      const { steps } = yield* forecast(saved, { ...options, levels: [] })
      assertNear(
        steps.map((step) => step.mean),
        expected,
        1e-12
      )
      const paths = yield* forecastPaths(saved, { ...options, paths: 4000 })
      for (const step of [0, 1])
        assert.closeTo(
          mean(paths.returns, (path) => path[step]),
          expected[step],
          0.06
        )
    })
  )

  it.effect("keeps a slope the effect on the return itself under a factor, a premium and a dummy in the variance", () =>
    Effect.gen(function* () {
      const dates = Array.from(errors, (_, t) => new Date(Date.UTC(2020, 0, 6 + t)).toISOString().slice(0, 10))
      const quiet = errors.map((error, t) => error * (t % 7 >= 5 ? 0.3 : 1) + 0.3 * market[t])
      const rows = (from, to) => ({
        returns: quiet.slice(from, to),
        dates: dates.slice(from, to),
        regressors: { market: market.slice(from, to), monday: monday.slice(from, to) }
      })
      const all = { ...config, seasonal: "day-of-week", inMean: "volatility", varianceFactor: "monday", ar: 1 }
      const result = yield* fit(rows(0, 1195), all)
      const [slope] = result.parameters.slope
      assert.closeTo(slope.estimate, 0.3, 3 * slope.standardError)
      const next = rows(1195, 1196)
      const at = (x) => ({ horizon: 1, coming: { market: [x], monday: next.regressors.monday[0] } })
      const [own, higher] = yield* Effect.forEach([0, 1], (by) => forecast(result, at(next.regressors.market[0] + by)))
      assert.closeTo(higher.steps[0].mean - own.steps[0].mean, slope.estimate, 1e-12)
      const { means, variances } = yield* Filter.run(Filter.from(result), next)
      assertNear([means[0], variances[0]], [own.steps[0].mean, own.steps[0].variance], 1e-10)
      const [low, high] = yield* Effect.forEach([0, 1], (x) => forecastPaths(result, { ...at(x), paths: 1 }))
      assert.closeTo(high.returns[0][0] - low.returns[0][0], slope.estimate, 1e-12)
    })
  )

  it.effect("refuses a price where the fit took that regressor's returns", () =>
    Effect.gen(function* () {
      const file = { column: "KO", kind: "prices", assumptions: [], warnings: [], priceRegressors: ["market"] }
      const start = Filter.from(yield* fit({ ...data, ...file }, config))
      const update = (market) => Filter.update(start, 0.5, undefined, { market, monday: 0 })
      assert.include((yield* Effect.flip(update(4510.2))).message, "Give its percent log return")
      assert.isUndefined((yield* update(0.4)).warnings)
    })
  )

  it.effect("in a backtest looks ahead under the market, but not under a dummy", () =>
    Effect.gen(function* () {
      const run = (meanRegressor) => backtest(data, { window: 1000, refitEvery: 100, fit: { meanRegressor } })
      const result = yield* run("market")
      assert.include(tags(result), "RegressorKnownAhead")
      assert.notInclude(tags(yield* run("monday")), "RegressorKnownAhead")
      const window = { returns: returns.subarray(0, 1000), regressors: { market: market.subarray(0, 1000) } }
      const { mu, slope } = toParameters((yield* fit(window, { meanRegressor: "market" })).parameters)
      assert.closeTo(result.forecasts[7].mean, mu + slope[0] * market[1007], 1e-6)
    })
  )
})
