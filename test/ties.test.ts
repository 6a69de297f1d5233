/** Coefficients that are fixed or tied: IGARCH, a targeted variance and `fix`. */
import { afterEach, assert, describe, it } from "@effect/vitest"
import { QuasiLikelihood } from "@effect-garch/distributions"
import { Series } from "@effect-garch/estimators"
import { Model, Recursion, Stationarity } from "@effect-garch/garch-model"
import { divide, multiply, subtract } from "@effect-garch/garch-model/Expression"
import { equations } from "@effect-garch/garch-model/equations/registry"
import * as Pipeline from "@effect-garch/pipeline"
import * as Effect from "effect/Effect"
import { kernelFor } from "../packages/estimators/src/internal/kernels/kernelFor.js"
import { tiedOf } from "../packages/estimators/src/internal/kernels/tied.js"
import * as Problem from "../packages/estimators/src/internal/problem/Problem.js"
import { assertDerivatives, evaluate } from "../packages/estimators/test/derivatives.js"
import { assertNear, mean, plainLogLikelihood, simulated } from "../packages/estimators/test/support.js"

/** Fits share the settings of a plain object, with its equation. These tests change equations, so they must not share. */
const fit = (data, config) => Pipeline.fit(data, Object.assign(Object.create(null), config))

const shipped = [...equations]
afterEach(() => equations.splice(0, equations.length, ...shipped))

const redefine = (name, change, more = {}) => {
  const at = shipped.findIndex((equation) => equation.name === name)
  const define = (p, form) => {
    const definition = shipped[at].define(p, form)
    return { ...definition, ...change(p, definition) }
  }
  equations[at] = { ...shipped[at], define, ...more }
}

const returns = simulated({ n: 2000 }).map((value) => 3 * value)
const gaussian = { likelihood: QuasiLikelihood.gaussian, eta: 1 }
const problemOf = (options) => Problem.make(Effect.runSync(Series.make(returns)), Model.make(options), gaussian)
const count = ({ informationCriteria, logLikelihood }) => Math.round(informationCriteria.aic / 2 + logLikelihood)

describe("a tied coefficient", () => {
  it.effect("gives IGARCH its maximum, persistence, criteria and standard errors", () =>
    Effect.gen(function* () {
      const { parameters, logLikelihood } = yield* fit(returns, {
        model: "igarch",
        method: "gaussian",
        covariance: "hessian"
      })
      const at = [parameters.mu, parameters.omega, parameters.alpha[0]].map(({ estimate }) => estimate)
      const plain = ([mu, omega, alpha]) =>
        plainLogLikelihood(returns, { mu, omega, alpha: [alpha], beta: [1 - alpha] }, gaussian.likelihood, 1)
      assert.closeTo(logLikelihood, plain(at), 1e-8)
      const step = 1e-4
      const moved = (i, j, a, b) => plain(at.map((value, k) => value + step * (a * (k === i) + b * (k === j))))
      const curvature = (i, j) =>
        (moved(i, j, 1, -1) + moved(i, j, -1, 1) - moved(i, j, 1, 1) - moved(i, j, -1, -1)) / (4 * step ** 2)
      for (const i of at.keys()) assert.closeTo((moved(i, i, 1, 0) - moved(i, i, -1, 0)) / step, 0, 0.02)
      const [[a, b, c], [, d, e], [, , f]] = at.map((_, i) => at.map((_, j) => curvature(i, j)))
      const determinant = a * (d * f - e * e) - b * (b * f - c * e) + c * (b * e - c * d)
      assertNear([parameters.alpha[0].standardError], [Math.sqrt((a * d - b * b) / determinant)], 1e-3)

      const result = yield* fit(returns, { model: "igarch" })
      assert.isFalse(result.warnings.some(({ _tag }) => _tag === "NearIntegrated"))
      assert.closeTo(result.stationarity.persistence, 1, 1e-15)
      assert.isNull(result.stationarity.longRunVariance)
      assert.strictEqual(count(result), 3)
      assertNear([result.parameters.beta[0].standardError], [result.parameters.alpha[0].standardError], 1e-9)
    })
  )

  it.effect("may follow from the sample at the trial mean", () =>
    Effect.gen(function* () {
      const problem = problemOf({ targetVariance: true })
      const tied = tiedOf(problem)
      const kernel = tied.kernel(kernelFor(problem))
      const theta = tied.near([0, 0.1, 0.8, 0.3]).theta
      const [normal] = tied.near(theta).tangents.map((tangent) => tangent.normal)
      // The curvature that is added across the tie is taken out again.
      assertDerivatives((free, out) => {
        const whole = evaluate(kernel, [theta[0], ...free])
        out.value = whole.value
        for (let i = 1; i < 4; i++) {
          out.gradient[i - 1] = whole.gradient[i]
          for (let j = 1; j < 4; j++)
            out.hessian[3 * i + j - 4] = whole.hessian[4 * i + j] + 2000 * normal[i] * normal[j]
        }
      }, theta.slice(1))
      const { parameters, stationarity } = yield* fit(returns, { targetVariance: true })
      assertNear([stationarity.longRunVariance], [mean(returns, (r) => (r - parameters.mu.estimate) ** 2)], 1e-10)
    })
  )
})

describe("a fixed coefficient", () => {
  it.effect.each([
    ["garch", "omega"],
    ["garch", "mu"],
    ["egarch", "omega"],
    ["aparch", "omega"]
  ])("is in the user's units, has no error and is not counted: %j", ([model, name]) =>
    Effect.gen(function* () {
      const free = yield* fit(returns, { model, method: "gaussian" })
      const { estimate } = free.parameters[name]
      const same = yield* fit(returns, { model, method: "gaussian", fix: { [name]: estimate } })
      assert.closeTo(same.logLikelihood, free.logLikelihood, 1e-6)
      assert.strictEqual(count(same), count(free) - 1)
      const { parameters, warnings, convergence } = yield* fit(returns, { model, fix: { [name]: 0.3 } })
      assert.deepInclude(parameters[name], { estimate: 0.3, standardError: null })
      assert.isAbove(parameters.beta[0].standardError, 0)
      assert.isEmpty(convergence.boundary)
      assert.notInclude(
        warnings.map(({ _tag }) => _tag),
        "StandardErrorsUnavailable"
      )
    })
  )

  it.effect("fixes what is tied to it, down to nothing left to estimate", () =>
    Effect.gen(function* () {
      const result = yield* fit(returns, {
        model: "igarch",
        method: "gaussian",
        fix: { beta: 0.94, omega: 0, mu: 0.1 }
      })
      const expected = plainLogLikelihood(
        returns,
        { mu: 0.1, omega: 0, alpha: [0.06], beta: [0.94] },
        gaussian.likelihood,
        1
      )
      assert.closeTo(result.logLikelihood, expected, 1e-8)
      assert.strictEqual(count(result), 0)
      assert.isNull(result.parameters.beta[0].standardError)
    })
  )
})

describe("a weight or a constant that is a formula", () => {
  it("enters the recursion, persistence and the derivatives", () => {
    // Here α is the news' share of 1 − β, and the constant is ω/β.
    redefine(
      "garch",
      ({ omega, alpha, beta }, { components: [own] }) => {
        const terms = own.terms.with(0, { ...own.terms[0], coefficient: multiply(alpha[0], subtract(1, beta[0])) })
        return { components: [{ ...own, constant: divide(omega, beta[0]), terms }] }
      },
      { kernel: undefined }
    )
    const parameters = { omega: 0.08, alpha: [0.5], beta: [0.8] }
    assert.closeTo(Stationarity.of(parameters, 0.5).persistence, 0.9, 1e-15)
    assert.closeTo(Recursion.nextVariance(parameters, Recursion.initial(parameters, 2)), 0.1 + 0.9 * 2, 1e-15)
    assertDerivatives(kernelFor(problemOf()), [0.08, 0.5, 0.8, 0.02])
  })
})
