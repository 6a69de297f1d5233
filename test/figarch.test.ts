/** FIGARCH and long lags. equations.test.ts has what every equation must do. */
import { assert, describe, it } from "@effect/vitest"
import { QuasiLikelihood } from "@effect-garch/distributions"
import { Series } from "@effect-garch/estimators"
import { Model, Parameters, Recursion, simulate } from "@effect-garch/garch-model"
import { Cursor } from "@effect-garch/garch-model/Cursor"
import { Coefficient } from "@effect-garch/inference"
import { fit } from "@effect-garch/pipeline"
import * as Effect from "effect/Effect"
import { filter } from "../packages/estimators/src/internal/kernels/filter.js"
import { kernelFor } from "../packages/estimators/src/internal/kernels/kernelFor.js"
import * as Problem from "../packages/estimators/src/internal/problem/Problem.js"
import { assertDerivatives } from "../packages/estimators/test/derivatives.js"
import { assertNear, lawOf, mean } from "../packages/estimators/test/support.js"

const truth = { model: "figarch", mu: 0.05, omega: 0.03, alpha: [], beta: [0.5], phi: 0.15, d: 0.45 }
const draw = (n, parameters = truth) =>
  Effect.runSync(simulate(parameters, { n, seed: 1, innovation: lawOf("t:7") })).returns

const problemOn = (returns, options = {}, regressors = {}) =>
  Problem.make(
    Effect.runSync(Series.make(returns, regressors)),
    { ...Model.make({ variance: "figarch" }), ...options },
    { likelihood: QuasiLikelihood.studentT(5), eta: 1.05 }
  )

/** λ₁ to λ₁₀₀₀, by multiplying out (1 − L)^d, 1 − φL and 1 + βL + β²L² + … */
const weightsOf = ({ beta: [beta], phi, d }) => {
  const binomial = [1]
  for (let k = 1; k <= 1000; k++) binomial.push((-binomial[k - 1] * (d - k + 1)) / k)
  const product = binomial.map((value, k) => value - phi * (binomial[k - 1] ?? 0))
  return product.map((_, k) => -product.slice(0, k + 1).reduce((sum, value) => beta * sum + value)).slice(1)
}

describe("FIGARCH's variances", () => {
  it.each([60, 1001, 3097, 7500])("are the plain sum over 1,000 lags, on %i returns", (n) => {
    const returns = draw(n)
    const squares = returns.map((value) => (value - truth.mu) ** 2)
    const [weights, presample] = [weightsOf(truth), mean(squares)]
    const at = (t) =>
      weights.reduce((sum, weight, i) => sum + weight * (t > i ? squares[t - 1 - i] : presample), truth.omega / 0.5)
    const expected = returns.map((_, t) => at(t))

    const problem = problemOn(returns)
    const { volatilities, state } = filter(problem, Problem.toTheta(problem, truth))
    assertNear(
      volatilities.map((value) => value ** 2),
      expected,
      1e-11
    )
    assertNear(Recursion.run(truth, Recursion.initial(truth, presample), returns).variances, expected, 1e-11)
    assert.lengthOf(state.squaredShocks, 1000)
    assertNear([Recursion.nextVariance(truth, state)], [at(n)], 1e-11)
  })

  it("are GARCH's where d is 0", () => {
    const returns = draw(300)
    const last = (parameters) =>
      Recursion.run(parameters, Recursion.initial(parameters, 1), returns).variances.subarray(-100)
    assertNear(
      last({ ...truth, d: 0, phi: 0.5, beta: [0.3] }),
      last({ mu: 0.05, omega: 0.03, alpha: [0.2], beta: [0.3] }),
      1e-12
    )
  })

  it("are the same on a cursor that goes back for another path as on a new one", () => {
    const { state } = Recursion.run(truth, Recursion.initial(truth, 1), draw(1200))
    const along = (cursor, shocks) =>
      shocks.map((shock) => {
        cursor.observe(shock)
        return cursor.variance
      })
    const used = new Cursor(truth, state)
    along(used, [3, -2])
    used.rewind()
    assertNear(along(used, [0.1, 1, 5]), along(new Cursor(truth, state), [0.1, 1, 5]), 1e-14)
    used.reset(new Cursor(truth).memory)
    assert.closeTo(used.variance, truth.omega / 0.5, 1e-15)
  })
})

it.each([
  [{ inMean: "log" }, { inMean: "log", premium: 0.1 }],
  [
    { varianceFactor: ["monday"], varianceShift: ["friday"] },
    { factor: [0.3], shift: [0.01] }
  ]
])("FIGARCH has exact derivatives with %j", (options, more) => {
  const returns = draw(150)
  const [monday, friday] = [0, 4].map((day) => returns.map((_, t) => Number(t % 5 === day)))
  const problem = problemOn(returns, options, { monday, friday })
  assertDerivatives(kernelFor(problem), Problem.toTheta(problem, { ...truth, ...more }), 1e-6)
})

describe("a FIGARCH fit", () => {
  const returns = draw(3000)

  it.effect("finds phi and d, and has no half-life or long-run variance", () =>
    Effect.gen(function* () {
      const { parameters, stationarity, formatVersion } = yield* fit(returns, { model: "figarch" })
      for (const name of ["phi", "d"]) {
        assert.closeTo(parameters[name].estimate, truth[name], 3 * parameters[name].standardError)
        assert.isBelow(parameters[name].standardError, 0.12)
      }
      assert.deepInclude(stationarity, { persistence: 1, halfLife: null, longRunVariance: null })
      assert.strictEqual(formatVersion, 3)
    })
  )

  it.effect("says which bound binds, and stays within it", () =>
    Effect.gen(function* () {
      const shortLived = draw(2000, { omega: 0.1, alpha: [0.4], beta: [0.3] })
      const { parameters, warnings } = yield* fit(shortLived, { model: "figarch" })
      assert.closeTo(parameters.phi.estimate, (1 - parameters.d.estimate) / 2, 1e-12)
      yield* Parameters.validate(Coefficient.toParameters(parameters))
      assert.include(warnings.find(({ _tag }) => _tag === "BoundaryEstimate").message, "phi must be at most (1 - d)/2")
      assert.notInclude(
        warnings.map(({ _tag }) => _tag),
        "NearIntegrated"
      )
    })
  )

  it.effect.each([
    { method: "aggregated" },
    { covariance: "theory" },
    { firstStep: "t:5" },
    { maxPersistence: 0.99 },
    { targetVariance: true },
    { p: 2 }
  ])("refuses %j", (options) =>
    Effect.map(Effect.flip(fit(returns, { model: "figarch", ...options })), ({ option }) =>
      assert.strictEqual(option, Object.keys(options)[0])
    )
  )
})

it.effect.each([
  [{ phi: 0.3 }, "phi must be at most (1 - d)/2"],
  [{ beta: [0.7] }, "beta must be at most d + phi"],
  [{ d: -0.1 }, "d cannot be negative"],
  [{ alpha: [0.1] }, "figarch has no alpha"]
])("FIGARCH's parameters cannot have %j", ([change, rule]) =>
  Effect.map(Effect.flip(Parameters.validate({ ...truth, ...change })), ({ message }) => assert.include(message, rule))
)
