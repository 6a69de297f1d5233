/** A term of the mean is one record. These tests register two that are not shipped, and check all that should follow. */
import { afterEach, assert, describe, it } from "@effect/vitest"
import { QuasiLikelihood } from "@effect-garch/distributions"
import { Series } from "@effect-garch/estimators"
import { Model, Recursion, simulate } from "@effect-garch/garch-model"
import { meanKeys } from "@effect-garch/garch-model/Coefficients"
import { Cursor } from "@effect-garch/garch-model/Cursor"
import { unit, unitOf } from "@effect-garch/garch-model/Equation"
import { divide, multiply, variable } from "@effect-garch/garch-model/Expression"
import { variance } from "@effect-garch/garch-model/MeanTerm"
import { meanTerms } from "@effect-garch/garch-model/means/registry"
import * as VarianceModel from "@effect-garch/garch-model/VarianceModel"
import { fit } from "@effect-garch/pipeline"
import * as Effect from "effect/Effect"
import { filter } from "../packages/estimators/src/internal/kernels/filter.js"
import { generalKernel } from "../packages/estimators/src/internal/kernels/general.js"
import * as Problem from "../packages/estimators/src/internal/problem/Problem.js"
import { assertDerivatives } from "../packages/estimators/test/derivatives.js"
import { assertNear, mean, simulated } from "../packages/estimators/test/support.js"

const [weight, x] = [variable("testWeight"), variable("test regressor")]

const inMean = {
  formOfModel: () => "in mean",
  formOfParameters: ({ testWeight }) => (testWeight === undefined ? undefined : "in mean"),
  define: () => ({
    coefficients: { testWeight: weight },
    value: multiply(weight, variance),
    inUnits: () => ({ testWeight: divide(weight, unit) })
  }),
  label: (name) => `${name}-M`
}

const regression = {
  formOfModel: () => "regression",
  formOfParameters: ({ testWeight }) => (testWeight === undefined ? undefined : "regression"),
  define: () => ({
    coefficients: { testWeight: weight },
    regressors: [x],
    value: multiply(weight, x),
    inUnits: () => ({ testWeight: multiply(weight, divide(unit, unitOf(x))) })
  }),
  regressorNames: () => ["x"]
}

const register = (term) => {
  meanTerms.push(term)
  meanKeys.push("testWeight")
}

afterEach(() => {
  meanTerms.pop()
  meanKeys.pop()
})

const truth = { mu: 0.02, testWeight: 0.2, omega: 0.05, alpha: [0.1], beta: [0.85] }
const gaussian = { likelihood: QuasiLikelihood.gaussian, eta: 1 }
const seriesOf = (...data) => Effect.runSync(Series.make(...data))

describe("the variance in the mean", () => {
  it("gives the variances of the textbook loop, from a presample at the sample's variance", () => {
    register(inMean)
    const returns = simulated({ n: 301, parameters: truth })
    const series = seriesOf(returns)
    const problem = Problem.make(series, Model.make(), gaussian)
    let square = mean(returns, (r) => (r - 0.02 - 0.2 * series.unit ** 2) ** 2)
    let last = square
    const expected = returns.map((r) => {
      last = 0.05 + 0.1 * square + 0.85 * last
      square = (r - 0.02 - 0.2 * last) ** 2
      return Math.sqrt(last)
    })
    assertNear(filter(problem, Problem.toTheta(problem, truth)).volatilities, expected, 1e-12)
  })

  it.each([
    [{ p: 2, q: 2 }, {}],
    [
      { variance: "gjr", ar: 2, ma: 1 },
      { ar: [0.2, -0.1], ma: [0.3] }
    ],
    [{ variance: "egarch", ma: 1 }, { ma: [0.3] }],
    [{ variance: "component", power: 2 }, {}]
  ])("has exact derivatives, and a filter that recovers a simulation, under %j", (options, lags) => {
    register(inMean)
    const model = Model.make(options)
    const { equation, form, split, join } = VarianceModel.of(model)
    const [usual] = equation.starts(form, { hasOutlier: false })
    const parameters = { model: model.variance, mu: 0.02, testWeight: 0.05, ...lags, ...split(join(usual)) }
    const { returns, volatilities } = Effect.runSync(simulate(parameters, { n: 9001, seed: 2 }))
    const long = Problem.make(seriesOf(returns), model, gaussian)
    const found = filter(long, Problem.toTheta(long, parameters))
    assertNear(found.volatilities.subarray(-100), volatilities.subarray(-100), 1e-9)
    assert.isTrue(Recursion.matches(parameters, found.state))
    for (const hold of [undefined, parameters]) {
      const likelihood = QuasiLikelihood.studentT(5)
      const problem = Problem.make(seriesOf(returns.subarray(0, 201)), model, { likelihood, eta: 1.05, hold })
      assertDerivatives(generalKernel(problem), Problem.toTheta(problem, parameters))
    }
  })

  it.effect("is fitted, counted and labelled, in any units", () =>
    Effect.gen(function* () {
      register(inMean)
      const returns = simulated({ law: "gaussian", n: 4000, parameters: truth })
      const result = yield* fit(returns, { method: "gaussian" })
      const { estimate, standardError } = result.parameters.testWeight
      assert.closeTo(estimate, 0.2, 3 * standardError)
      assert.strictEqual(Model.label(result.model), "GARCH(1,1)-M")
      assert.closeTo(result.informationCriteria.aic + 2 * result.logLikelihood, 10, 1e-9)
      // Under normal shocks the sandwich agrees with the inverse Hessian.
      const small = yield* fit(
        returns.map((r) => r / 100),
        { method: "gaussian", covariance: "hessian" }
      )
      assertNear([small.parameters.testWeight.estimate], [100 * estimate], 1e-5)
      assertNear([small.parameters.testWeight.standardError], [100 * standardError], 0.1)
    })
  )
})

describe("a regressor in the mean", () => {
  it("gives the ARMA errors of the returns less its effect, over a sample and a step at a time", () => {
    register(regression)
    const parameters = { ...truth, ar: [0.3], ma: [0.2] }
    const values = simulated({ n: 300, seed: 5 }).map((value) => 7 * value)
    const cursor = new Cursor(parameters, Recursion.initial(parameters, 1))
    const shocks = simulated({ n: 300 })
    const returns = shocks.map((shock, t) => {
      const expected = cursor.meanAt(cursor.variance, [values[t]])
      cursor.observe(shock)
      return expected + shock
    })
    const errors = returns.map((r, t) => r - 0.02 - 0.2 * values[t])
    assert.closeTo(errors[9], 0.3 * errors[8] + 0.2 * shocks[8] + shocks[9], 1e-12)
    const problem = Problem.make(seriesOf(returns, { x: values }), Model.make({ ar: 1, ma: 1 }), gaussian)
    const theta = Problem.toTheta(problem, parameters)
    const { residuals, volatilities } = filter(problem, theta)
    assertNear(residuals.map((z, t) => z * volatilities[t]).subarray(-100), shocks.subarray(-100), 1e-9)
    assertDerivatives(generalKernel(problem), theta)
  })
})
