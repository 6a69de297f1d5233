import { assert, describe, it } from "@effect/vitest"
import { QuasiLikelihood } from "@effect-garch/distributions"
import { Model, Parameters, Stationarity } from "@effect-garch/garch-model"
import * as VarianceModel from "@effect-garch/garch-model/VarianceModel"
import * as Effect from "effect/Effect"
import * as fc from "effect/FastCheck"
import { parameters } from "../../garch-model/test/support.js"
import { estimateScale, gaussianQmle, rescaledQmle, Series, scaledQmle, unscaledQmle } from "../src/index.js"
import { assertNear, likelihoods, lopsided, mean, plainLogLikelihood, seeds, simulated, truth } from "./support.js"

const { studentT } = QuasiLikelihood
const gaussianOn = (returns, model = Model.make()) =>
  Effect.flatMap(Series.make(returns), (series) => gaussianQmle(series, model))
const secondOn = (first, likelihood) =>
  Effect.flatMap(estimateScale(first.residuals, likelihood), (eta) =>
    scaledQmle(first.series, first.model, { likelihood, eta, start: first.parameters })
  )

/** No small feasible change to one variance parameter raises the textbook log-likelihood. */
const assertMaximum = (returns, { parameters, likelihood, eta, logLikelihood }) => {
  assert.closeTo(plainLogLikelihood(returns, parameters, likelihood, eta), logLikelihood, 1e-7)
  const theta = Parameters.toArray(parameters)
  for (const [i, value] of theta.entries()) {
    for (const change of [-1e-4, 1e-4]) {
      const moved = {
        mu: parameters.mu,
        ...VarianceModel.ofParameters(parameters).split(theta.with(i, value + change))
      }
      if (!Effect.runSync(Effect.isSuccess(Parameters.validate(moved)))) continue
      assert.isAtMost(plainLogLikelihood(returns, moved, likelihood, eta), logLikelihood + 1e-7)
    }
  }
}

describe("the two steps", () => {
  it.effect.prop(
    "each ends on a feasible maximum, for any orders, model and likelihood",
    [parameters, fc.oneof(likelihoods, fc.constant(lopsided)), seeds],
    ([given, likelihood, seed]) =>
      Effect.gen(function* () {
        const returns = simulated({ parameters: given, n: 400, seed })
        const model = Model.make({
          variance: given.gamma ? "gjr" : "garch",
          p: given.alpha.length,
          q: given.beta.length
        })
        const first = yield* gaussianOn(returns, model)
        const second = yield* secondOn(first, likelihood)
        for (const step of [first, second]) {
          yield* Parameters.validate(step.parameters)
          assertMaximum(returns, step)
        }
        assert.closeTo(second.parameters.mu, first.parameters.mu, 1e-15)
      })
  )

  it.effect("on skewed shocks the two-step fit is consistent, where the unscaled fit's mean is not", () =>
    Effect.gen(function* () {
      const first = yield* gaussianOn(simulated({ law: "skew-t:12,-0.6", n: 20_000 }))
      const second = yield* secondOn(first, studentT(3))
      const unscaled = yield* unscaledQmle(first.series, first.model, {
        likelihood: studentT(3),
        start: first.parameters
      })
      // Each within about three of its own standard errors.
      const reach = [0.018, 0.011, 0.015, 0.021]
      assertNear([second.parameters.mu, ...Parameters.toArray(second.parameters)], [0.05, 0.05, 0.1, 0.85], 1, reach)
      assert.isAbove(unscaled.parameters.mu, 0.15)
    })
  )

  it.effect("the unscaled fit's ω and α are η² times the two-step fit's", () =>
    Effect.gen(function* () {
      const returns = simulated({ law: "gaussian", parameters: { ...truth, mu: 0 }, n: 20_000 })
      const first = yield* gaussianOn(returns, Model.make({ mean: "zero" }))
      const { parameters, eta } = yield* secondOn(first, studentT(3))
      const unscaled = yield* unscaledQmle(first.series, first.model, {
        likelihood: studentT(3),
        start: first.parameters
      })
      assert.closeTo(eta, 1.375, 0.01)
      assertNear(
        Parameters.toArray(unscaled.parameters),
        [eta ** 2 * parameters.omega, eta ** 2 * parameters.alpha[0], parameters.beta[0]],
        // They differ by the fading of the presample, which η does not scale.
        1,
        [5e-4, 5e-4, 5e-4]
      )
    })
  )

  it.effect("GJR recovers an asymmetry of either sign", () =>
    Effect.gen(function* () {
      for (const gamma of [0.12, -0.08]) {
        const returns = simulated({ parameters: { ...truth, beta: [0.8], gamma: [gamma] }, n: 400_000 })
        const second = yield* secondOn(yield* gaussianOn(returns, Model.make({ variance: "gjr" })), studentT(5))
        assertNear(Parameters.toArray(second.parameters), [0.05, 0.1, gamma, 0.8], 1, [0.002, 0.005, 0.006, 0.006])
      }
    })
  )

  it.effect.prop("more lags never fit worse", [seeds], ([seed]) =>
    Effect.gen(function* () {
      const returns = simulated({ n: 600, seed })
      const base = yield* gaussianOn(returns)
      for (const larger of [{ p: 2 }, { q: 2 }, { variance: "gjr" }]) {
        assert.isAtLeast((yield* gaussianOn(returns, Model.make(larger))).logLikelihood, base.logLikelihood - 1e-6)
      }
    })
  )

  it.effect.prop(
    "a cap on persistence holds, with GJR's share of negative shocks taken from the residuals",
    [seeds],
    ([seed]) =>
      Effect.gen(function* () {
        const returns = simulated({ law: "skew-t:8,-0.5", parameters: { ...truth, gamma: [0.05] }, n: 3000, seed })
        const { parameters, residuals } = yield* gaussianOn(
          returns,
          Model.make({ variance: "gjr", maxPersistence: 0.8 })
        )
        assert.closeTo(Stationarity.of(parameters, Stationarity.negativeShare(residuals)).persistence, 0.8, 1e-9)
      })
  )

  it.effect("the presample is the mean square, the backcast or a given value", () =>
    Effect.gen(function* () {
      const returns = simulated().map((x) => 3 * x)
      const weights = Array.from({ length: 75 }, (_, t) => 0.94 ** t)
      const backcast = mean(weights.map((weight, t) => weight * (returns[t] - mean(returns)) ** 2)) / mean(weights)
      for (const [presample, expected] of [
        ["backcast", backcast],
        [40, 40]
      ]) {
        const step = yield* gaussianOn(returns, Model.make({ presample }))
        assert.closeTo(step.presample, expected, 1e-11)
        assert.closeTo(
          plainLogLikelihood(returns, step.parameters, step.likelihood, 1, expected),
          step.logLikelihood,
          1e-7
        )
      }
    })
  )

  it.effect("a start that does not belong to the model is refused", () =>
    Effect.gen(function* () {
      const { series, model, parameters } = yield* gaussianOn(simulated())
      const failure = (change) =>
        Effect.map(
          Effect.flip(scaledQmle(series, model, { likelihood: studentT(4), eta: 1, start: parameters, ...change })),
          (error) => error.message
        )
      assert.match(yield* failure({ start: { ...parameters, alpha: [0.05, 0.05] } }), /orders of GARCH\(1,1\)/)
      assert.match(yield* failure({ start: { ...parameters, mu: undefined } }), /needs the mean/)
      assert.match(yield* failure({ eta: 0 }), /eta is 0/)
    })
  )
})

describe("the other estimators", () => {
  it.effect.prop(
    "a rescaled first step keeps the unscaled β, and has residuals of mean square 1",
    [likelihoods, seeds],
    ([likelihood, seed]) =>
      Effect.gen(function* () {
        const gaussian = yield* gaussianOn(simulated({ seed }), Model.make({ mean: "zero" }))
        const rescaled = yield* rescaledQmle(gaussian, likelihood)
        const unscaled = yield* unscaledQmle(gaussian.series, gaussian.model, {
          likelihood,
          start: gaussian.parameters
        })
        assert.closeTo(
          mean(rescaled.residuals, (x) => x * x),
          1,
          1e-10
        )
        assert.closeTo(rescaled.parameters.beta[0], unscaled.parameters.beta[0], 1e-12)
        assert.closeTo(rescaled.parameters.omega * rescaled.eta ** 2, unscaled.parameters.omega, 1e-12)
      })
  )

  it.each([
    ["student-t", "t:6", 6, studentT],
    ["generalized-gaussian", "gg:1.4", 1.4, QuasiLikelihood.generalizedGaussian],
    ["generalized-gaussian", "gg:0.8", 0.8, QuasiLikelihood.generalizedGaussian]
  ])("the MLE in the family %s finds the shape and mean of %s", (family, law, shape, make) => {
    const returns = simulated({ law, n: 20_000 })
    const { series, model, parameters } = Effect.runSync(gaussianOn(returns))
    const mle = Effect.runSync(unscaledQmle(series, model, { likelihood: family, start: parameters }))
    assertMaximum(returns, mle)
    assert.closeTo(mle.likelihood.spec.shape / shape, 1, 0.08)
    assert.closeTo(mle.parameters.mu, truth.mu, 0.015)
    for (const change of [-1e-3, 1e-3]) {
      assert.isBelow(
        plainLogLikelihood(returns, mle.parameters, make(mle.likelihood.spec.shape + change), 1),
        mle.logLikelihood
      )
      assert.isBelow(
        plainLogLikelihood(returns, { ...mle.parameters, mu: mle.parameters.mu + change }, mle.likelihood, 1),
        mle.logLikelihood
      )
    }
  })
})

it("a model is checked again whenever it differs from the last, even as the same object", () => {
  const series = Effect.runSync(Series.make(simulated({ n: 300 })))
  const model = Model.make()
  Effect.runSync(gaussianQmle(series, model))
  model.maxPersistence = Number.NaN
  assert.strictEqual(Effect.runSync(Effect.flip(gaussianQmle(series, model)))._tag, "InvalidModel")
})
