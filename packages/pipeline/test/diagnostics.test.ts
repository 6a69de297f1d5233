import { assert, describe, it } from "@effect/vitest"
import { simulate } from "@effect-garch/garch-model"
import { names } from "@effect-garch/garch-model/equations/registry"
import { Coefficient, diagnose } from "@effect-garch/inference"
import * as Effect from "effect/Effect"
import { fit, newsImpact, nyblomTest } from "../src/index.js"

const truth = { mu: 0.05, omega: 0.05, alpha: [0.05], gamma: [0.1], beta: [0.85] }
const draw = (parameters, seed, n = 1500) => Effect.runSync(simulate(parameters, { n, seed })).returns
const returns = draw(truth, 1)

describe("Nyblom's test", () => {
  it.effect("passes constant parameters under every kind of method, in any units", () =>
    Effect.gen(function* () {
      for (const config of [
        { likelihood: "t:8" },
        { method: "gaussian", ar: 1 },
        { firstStep: "t:5" },
        { method: "unscaled", likelihood: "t:8" }
      ]) {
        const { joint, parameters } = yield* nyblomTest(returns, { ...config, model: "gjr" })
        const { covariance } = yield* fit(returns, { ...config, model: "gjr" })
        assert.deepEqual(
          parameters.map(({ name }) => name),
          covariance.names
        )
        assert.equal(joint.degreesOfFreedom, parameters.length)
        assert.isAbove(joint.pValue, 0.05)
        const scaled = yield* nyblomTest(
          returns.map((x) => x / 100),
          { ...config, model: "gjr" }
        )
        assert.closeTo(scaled.joint.statistic, joint.statistic, 1e-5)
      }
    })
  )

  it.effect("finds the parameter that changed", () =>
    Effect.gen(function* () {
      const changed = (change) =>
        Effect.map(
          nyblomTest([...returns, ...draw({ ...truth, ...change }, 2)], { model: "gjr" }),
          ({ joint, parameters }) => ({
            joint,
            ...Object.fromEntries(parameters.map(({ name, test }) => [name, test]))
          })
        )
      const inMean = yield* changed({ mu: 0.3 })
      assert.isBelow(Math.max(inMean.mu.pValue, inMean.joint.pValue), 0.001)
      const inLevel = yield* changed({ omega: 0.2 })
      assert.isBelow(inLevel.omega.pValue, 0.01)
      assert.isAbove(inLevel.mu.pValue, 0.05)
    })
  )

  it.effect("leaves out parameters on a boundary", () =>
    Effect.gen(function* () {
      const { joint, parameters } = yield* nyblomTest(returns, { maxPersistence: 0.8 })
      assert.deepEqual(
        parameters.filter(({ test }) => test === null).map(({ name }) => name),
        ["alpha1", "beta1"]
      )
      assert.equal(joint.degreesOfFreedom, 2)
    })
  )
})

describe("the news impact curve", () => {
  const textbook = {
    garch: ({ omega, alpha: [a], beta: [b] }, e, v) => omega + a * e * e + b * v,
    gjr: ({ omega, alpha: [a], gamma: [g], beta: [b] }, e, v) => omega + (e < 0 ? a + g : a) * e * e + b * v,
    egarch: ({ omega, alpha: [a], gamma: [g], beta: [b] }, e, v) =>
      v ** b * Math.exp(omega + a * (Math.abs(e / Math.sqrt(v)) - Math.sqrt(2 / Math.PI)) + (g * e) / Math.sqrt(v)),
    aparch: ({ omega, alpha: [a], gamma: [g], beta: [b], delta }, e, v) =>
      (omega + a * (Math.abs(e) - g * e) ** delta + b * v ** (delta / 2)) ** (2 / delta),
    nagarch: ({ omega, alpha: [a], gamma: [g], beta: [b] }, e, v) => omega + a * (e - g * Math.sqrt(v)) ** 2 + b * v
  }

  for (const model of names) {
    it.effect(`of ${model} rests at the long-run variance and follows the equation`, () =>
      Effect.gen(function* () {
        const result = yield* fit(returns, { model })
        const { restingVariance, shocks, variances } = newsImpact(result)
        const meanVariance = result.volatilities.reduce((sum, value) => sum + value ** 2, 0) / returns.length
        assert.closeTo(restingVariance, result.stationarity.longRunVariance ?? meanVariance, 1e-10)
        assert.isBelow(variances[20], restingVariance)
        assert.isAbove(variances[0], restingVariance)
        const parameters = Coefficient.toParameters(result.parameters)
        if (!(model in textbook)) return
        for (const [i, e] of shocks.entries())
          assert.closeTo(variances[i], textbook[model](parameters, e, restingVariance), 1e-10)
      })
    )
  }
})

it.effect("the Ljung-Box test loses a degree of freedom to each ARMA coefficient", () =>
  Effect.gen(function* () {
    const { ljungBox, ljungBoxSquares } = yield* diagnose(returns, { armaTerms: 2 })
    assert.deepEqual([ljungBox.degreesOfFreedom, ljungBoxSquares.degreesOfFreedom], [8, 10])
    assert.equal((yield* diagnose(returns, { armaTerms: 12 })).lags, 17)
    assert.equal((yield* Effect.flip(diagnose(returns, { armaTerms: 2, lags: 2 }))).option, "lags")
  })
)
