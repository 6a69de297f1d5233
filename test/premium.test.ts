/** GARCH in the mean: the recursion, the second step on held shocks, its sandwich, units and forecasts. */
import { assert, describe, it } from "@effect/vitest"
import { QuasiLikelihood } from "@effect-garch/distributions"
import { estimateScale, gaussianQmle, Series, scaledQmle } from "@effect-garch/estimators"
import { sums } from "@effect-garch/estimators/EstimatingEquations"
import { backtest, Filter, forecast, forecastPaths } from "@effect-garch/forecast"
import { modelFromJson, modelToJson } from "@effect-garch/forecast/modelFile"
import { Model, Parameters, Recursion, simulate } from "@effect-garch/garch-model"
import * as VarianceModel from "@effect-garch/garch-model/VarianceModel"
import { toParameters } from "@effect-garch/inference/Coefficient"
import { bootstrap, estimate, fit, selectOrder } from "@effect-garch/pipeline"
import * as Effect from "effect/Effect"
import { filter } from "../packages/estimators/src/internal/kernels/filter.js"
import { holdingShocks } from "../packages/estimators/src/internal/kernels/heldShocks.js"
import { kernelFor } from "../packages/estimators/src/internal/kernels/kernelFor.js"
import { makeEvaluation } from "../packages/estimators/src/internal/optimizer/Kernel.js"
import * as Problem from "../packages/estimators/src/internal/problem/Problem.js"
import { solution } from "../packages/estimators/src/internal/problem/Solution.js"
import { assertDerivatives } from "../packages/estimators/test/derivatives.js"
import { assertNear, mean, simulated } from "../packages/estimators/test/support.js"

const kinds = { volatility: Math.sqrt, variance: (variance) => variance, log: Math.log }
const truthOf = (inMean) => ({ inMean, mu: 0.02, premium: 0.2, omega: 0.05, alpha: [0.1], beta: [0.85] })
const gaussian = { likelihood: QuasiLikelihood.gaussian, eta: 1 }
const t5 = QuasiLikelihood.studentT(5)
const seriesOf = (returns) => Effect.runSync(Series.make(returns))
const sample = (inMean, n = 1500, more = {}) => simulated({ n, parameters: { ...truthOf(inMean), ...more } })
const shocksOf = ({ residuals, volatilities }) => residuals.map((z, t) => z * volatilities[t])

describe("the recursion", () => {
  it.each(Object.keys(kinds))("is the textbook loop, from a presample at the sample's variance, for %s", (inMean) => {
    const [returns, g] = [sample(inMean, 301).map((r) => 3 * r), kinds[inMean]]
    const series = seriesOf(returns)
    const problem = Problem.make(series, Model.make({ inMean }), gaussian)
    let square = mean(returns, (r) => (r - 0.02 - 0.2 * g(series.unit ** 2)) ** 2)
    let last = square
    const expected = returns.map((r) => {
      last = 0.05 + 0.1 * square + 0.85 * last
      square = (r - 0.02 - 0.2 * g(last)) ** 2
      return Math.sqrt(last)
    })
    assertNear(filter(problem, Problem.toTheta(problem, truthOf(inMean))).volatilities, expected, 1e-11)
  })

  it.each([
    [{ inMean: "variance", p: 2, q: 2 }, {}],
    [
      { inMean: "volatility", variance: "gjr", ar: 2, ma: 1 },
      { ar: [0.2, -0.1], ma: [0.3] }
    ],
    [{ inMean: "log", variance: "egarch", ma: 1 }, { ma: [0.3] }],
    [{ inMean: "volatility", variance: "component", power: 2 }, {}]
  ])("has exact derivatives, and a filter that recovers a simulation, under %j", (options, lags) => {
    const model = Model.make(options)
    const { equation, form, split, join } = VarianceModel.of(model)
    const [usual] = equation.starts(form, { hasOutlier: false })
    const ofMean = { inMean: model.inMean, mu: 0.02, premium: 0.05, ...lags }
    const parameters = { model: model.variance, ...ofMean, ...split(join(usual)) }
    const { returns, volatilities } = Effect.runSync(simulate(parameters, { n: 9001, seed: 2 }))
    const long = Problem.make(seriesOf(returns), model, gaussian)
    const found = filter(long, Problem.toTheta(long, parameters))
    assertNear(found.volatilities.subarray(-100), volatilities.subarray(-100), 1e-9)
    assert.isTrue(Recursion.matches(parameters, found.state))
    for (const hold of [undefined, parameters]) {
      const problem = Problem.make(seriesOf(returns.subarray(0, 201)), model, { likelihood: t5, eta: 1.05, hold })
      assertDerivatives(kernelFor(problem), Problem.toTheta(problem, parameters))
    }
  })
})

describe("the second step", () => {
  it.effect.each([{ model: "garch" }, { model: "egarch" }, { model: "gjr", ar: 1 }])(
    "is a fit of the first step's shocks as plain numbers, under %j",
    ({ model, ar }) =>
      Effect.gen(function* () {
        const config = { model, ar, inMean: "volatility", likelihood: "t:5" }
        const found = yield* estimate(sample("volatility"), config)
        const { first, eta, parameters } = found
        const plain = yield* estimate(shocksOf(first), { model, mean: "zero", likelihood: "t:5", eta })
        assertNear(Parameters.toArray(parameters), Parameters.toArray(plain.parameters), 1e-4)
        assert.closeTo(found.logLikelihood, plain.logLikelihood, 1e-6)
        assertNear([parameters.mu, parameters.premium], [first.parameters.mu, first.parameters.premium], 1e-12)
        // A warm start has other variance parameters than the first step, and must hold the same shocks.
        const warm = yield* estimate(sample("volatility"), config, { start: found })
        assert.closeTo(warm.logLikelihood, found.logLikelihood, 1e-3)
      })
  )

  it.effect("has a sandwich whose cross terms are the derivatives in all of the first step", () =>
    Effect.gen(function* () {
      const series = seriesOf(
        simulated({ law: "skew-t:8,-0.6", n: 20_000, parameters: { ...truthOf("volatility"), premium: 0.5 } })
      )
      const model = Model.make({ inMean: "volatility" })
      const first = yield* gaussianQmle(series, model)
      const eta = yield* estimateScale(first.residuals, t5)
      const second = yield* scaledQmle(series, model, { likelihood: t5, eta, start: first.parameters })
      const { problem, theta } = first[solution]
      const equationsAt = (point) => {
        const parameters = Problem.toParameters(problem, point)
        const held = Problem.make(series, model, { likelihood: t5, eta, hold: parameters })
        const out = makeEvaluation(3)
        kernelFor(holdingShocks(held, parameters))(second[solution].theta, out)
        const ofScale = filter(problem, point).residuals.reduce((sum, z) => sum - 1 - t5.h(z / eta), 0)
        return [ofScale, ...out.gradient]
      }
      const { jacobian } = sums({ first, second })
      for (let j = 0; j < theta.length; j++) {
        const [below, above] = [-1e-6, 1e-6].map((step) => equationsAt(theta.with(j, theta[j] + step)))
        const differences = above.map((value, i) => (value - below[i]) / 2e-6)
        // The second step's rows leave out a term whose mean is 0.
        assert.closeTo(jacobian[5][j] / differences[0], 1, 1e-4)
        for (const i of [1, 2, 3]) assert.closeTo(jacobian[5 + i][j] / differences[i], 1, 0.2)
      }
    })
  )

  it.effect.each([{ method: "aggregated" }, { firstStep: "t:8" }, { method: "mle" }, { presample: "backcast" }])(
    "recovers the truth under %j",
    (config) =>
      Effect.gen(function* () {
        const { parameters } = yield* fit(sample("volatility", 3000), { inMean: "volatility", ...config })
        assert.closeTo(parameters.premium.estimate, 0.2, 3 * parameters.premium.standardError)
        assert.closeTo(parameters.alpha[0].estimate, 0.1, 3 * parameters.alpha[0].standardError)
      })
  )
})

describe("a fit", () => {
  it.effect.each([
    ["volatility", 1],
    ["variance", 100],
    ["log", 0.01]
  ])("is the same in any units for %s", ([inMean, ratio]) =>
    Effect.gen(function* () {
      const returns = sample(inMean)
      const [large, small] = yield* Effect.forEach([returns, returns.map((r) => r / 100)], (each) =>
        fit(each, { inMean })
      )
      for (const key of ["estimate", "standardError"]) {
        assertNear([small.parameters.premium[key]], [ratio * large.parameters.premium[key]], 1e-5)
      }
      assertNear(small.residuals.subarray(-5), large.residuals.subarray(-5), 1e-5)
      assert.closeTo(large.informationCriteria.aic + 2 * large.logLikelihood, 10, 1e-9)
    })
  )

  it.effect("is saved in format 3, and its filter goes on with the first step's mean and the second's variance", () =>
    Effect.gen(function* () {
      const returns = sample("log")
      const result = yield* fit(returns, { inMean: "log", ar: 1 })
      assert.strictEqual(Model.label(result.model), "AR(1)-GARCH(1,1) with log variance in the mean")
      const json = JSON.parse(JSON.stringify(yield* modelToJson(result)))
      assert.strictEqual(json.formatVersion, 3)
      const { means, variances } = yield* Filter.run(yield* modelFromJson(json, "saved"), [0.5])
      const { mu, premium, ar } = toParameters(result.parameters)
      const level = (variance) => mu + premium * Math.log(variance)
      const deviation = returns.at(-1) - level(result.volatilities.at(-1) ** 2)
      assert.closeTo(means[0], level(variances[0]) + ar[0] * deviation, 1e-12)
      const edited = yield* Effect.flip(
        modelFromJson({ ...json, model: { ...json.model, inMean: "variance" } }, "saved")
      )
      assert.include(edited.message, "its parameters are not those of")
    })
  )

  it.effect.each(["two-step", "aggregated"])(
    "by %s is the Gaussian fit, and says so, where the recursion would run away",
    (method) =>
      Effect.gen(function* () {
        const parameters = { ...truthOf("variance"), premium: 0.6, alpha: [0.03], gamma: [0.14] }
        const returns = simulated({ law: "gaussian", n: 3000, parameters })
        const config = { model: "gjr", inMean: "variance" }
        const [result, first] = [
          yield* fit(returns, { ...config, method }),
          yield* fit(returns, { ...config, method: "gaussian" })
        ]
        assert.include(
          result.warnings.map(({ _tag }) => _tag),
          "UnstablePremium"
        )
        assert.deepStrictEqual(
          [result.method, result.parameters, result.state],
          ["gaussian", first.parameters, first.state]
        )
      })
  )

  it.effect("ranks rivals by their Gaussian steps where one of them has no second step", () =>
    Effect.gen(function* () {
      const parameters = { ...truthOf("variance"), premium: 0.6, alpha: [0.03], gamma: [0.14] }
      const returns = simulated({ law: "gaussian", n: 3000, parameters })
      const rank = (config) =>
        selectOrder(returns, { model: "gjr", inMean: "variance", ...config }, { maxP: 1, maxQ: 1 })
      assert.deepStrictEqual(yield* rank({ likelihood: "t:5" }), yield* rank({ method: "gaussian" }))
    })
  )

  it.effect("never forecasts an absurd mean in silence where the volatility does not move", () =>
    Effect.gen(function* () {
      let warned = 0
      for (let seed = 0; seed < 8; seed++) {
        const returns = simulated({ n: 250, seed, parameters: { omega: 1, alpha: [0], beta: [0] } })
        const result = yield* fit(returns, { inMean: "volatility" })
        const [{ mean, volatility }] = (yield* forecast(result, { horizon: 1, levels: [] })).steps
        const isWarned = result.warnings.some(({ _tag, value }) => _tag === "UnstablePremium" && value > 2)
        assert.isBelow(Math.abs(mean) / volatility, isWarned ? 3 : 0.5)
        warned += Number(isWarned)
      }
      assert.isAbove(warned, 0)
    })
  )

  it.effect("has a bootstrap that agrees with the sandwich", () =>
    Effect.gen(function* () {
      const config = { inMean: "volatility", likelihood: "t:6" }
      const returns = sample("volatility", 1000)
      const { parameters } = yield* fit(returns, config)
      const { coefficients } = yield* bootstrap(returns, config, { replications: 40 })
      const { standardError } = coefficients.find(({ name }) => name === "premium")
      assert.closeTo(standardError / parameters.premium.standardError, 1, 0.5)
    })
  )

  it.effect.each([
    [{ inMean: "log", mean: "zero" }, "units of the returns"],
    [{ inMean: "variance", covariance: "theory" }, "Use sandwich"],
    [{ inMean: "variance", model: "auto" }, "does not apply to the model auto"]
  ])("refuses %j", ([config, reason]) =>
    Effect.map(Effect.flip(fit(sample("log", 200), config)), ({ message }) => assert.include(message, reason))
  )

  it.effect("needs the kind with the coefficient", () =>
    Effect.map(Effect.flip(Parameters.validate(truthOf(undefined))), ({ message }) => assert.include(message, "inMean"))
  )
})

describe("a forecast", () => {
  it.effect.each([
    ["volatility", 0.6],
    ["variance", 0.2],
    ["log", 0.3]
  ])("has the mean and variance of its paths' sums for %s", ([inMean, weight]) =>
    Effect.gen(function* () {
      const truth = { ...truthOf(inMean), premium: weight, alpha: [0.03], gamma: [0.14] }
      const result = yield* fit(simulated({ law: "gaussian", n: 3000, parameters: truth }), { model: "gjr", inMean })
      const { steps } = yield* forecast(result, { horizon: 10, paths: 20_000 })
      const { mu, premium } = toParameters(result.parameters)
      assert.closeTo(steps[0].mean, mu + premium * kinds[inMean](steps[0].variance), 1e-12)
      const { returns } = yield* forecastPaths(result, { horizon: 10, paths: 20_000, seed: 1 })
      const totals = returns.map((path) => path.reduce((sum, value) => sum + value))
      const { cumulativeMean, cumulativeVariance } = steps[9]
      assert.closeTo(cumulativeMean, mean(totals), 3 * Math.sqrt(cumulativeVariance / totals.length))
      assert.closeTo(mean(totals, (total) => (total - cumulativeMean) ** 2) / cumulativeVariance, 1, 0.04)
      // Falls raise the premium, which then offsets them.
      assert.isBelow(cumulativeVariance, 0.92 * steps.reduce((sum, step) => sum + step.shockVariance, 0))
    })
  )

  it.effect("is what a backtest gives for the same day", () =>
    Effect.gen(function* () {
      const [returns, config] = [sample("volatility", 620), { inMean: "volatility", likelihood: "t:6" }]
      const { forecasts } = yield* backtest(returns, { window: 600, refitEvery: 50, horizon: 5, fit: config })
      const { steps } = yield* forecast(yield* fit(returns.subarray(0, 600), config), { horizon: 5, levels: [] })
      assertNear(
        [forecasts[0].mean, forecasts[0].variance],
        [steps[4].cumulativeMean, steps[4].cumulativeVariance],
        1e-4
      )
    })
  )
})
