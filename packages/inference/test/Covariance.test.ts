import { assert, describe, it } from "@effect/vitest"
import { QuasiLikelihood } from "@effect-garch/distributions"
import { estimateScale, gaussianQmle, rescaledQmle, Series, scaledQmle, unscaledQmle } from "@effect-garch/estimators"
import { Model, Parameters } from "@effect-garch/garch-model"
import * as Effect from "effect/Effect"
import * as fc from "effect/FastCheck"
import { EigenvalueDecomposition, inverse, Matrix } from "ml-matrix"
import {
  assertNear,
  laws,
  likelihoods,
  mean,
  plainTerms,
  seeds,
  simulated,
  truth
} from "../../estimators/test/support.js"
import { plainVariances } from "../../garch-model/test/support.js"
import { aggregate, aggregateCovariance, Covariance, efficiency, stackedScores, testEta } from "../src/index.js"

const { gaussian, studentT, generalizedGaussian } = QuasiLikelihood

const twoSteps = (returns, likelihood, { model = Model.make(), firstStep } = {}) =>
  Effect.runSync(
    Effect.gen(function* () {
      const series = yield* Series.make(returns)
      const start = yield* gaussianQmle(series, model)
      const first = firstStep ? yield* rescaledQmle(start, firstStep) : start
      const eta = yield* estimateScale(first.residuals, likelihood)
      return { first, second: yield* scaledQmle(series, model, { likelihood, eta, start: first.parameters }) }
    })
  )

const errors = (covariance, names = covariance.names) => names.map((name) => Covariance.standardError(covariance, name))
const assertRatios = (actual, expected, tolerance) =>
  assertNear(
    actual.map((value, i) => value / expected[i]),
    expected.map(() => 1),
    tolerance
  )

const models = fc
  .record({
    variance: fc.constantFrom("garch", "gjr"),
    p: fc.constantFrom(1, 2),
    q: fc.constantFrom(0, 1, 2),
    mean: fc.constantFrom("constant", "zero"),
    maxPersistence: fc.constantFrom(null, null, 0.9)
  })
  .map(Model.make)

/** Degrees of freedom bend the likelihood so little that a second difference of 1e-5 in them is 1% rounding error. */
const stepAt = (value) => (value > 2 ? 1e-3 : 1e-5)

/** G⁻¹·Ω·G⁻ᵀ with G by finite differences of the equations, given as one list of observations each. */
const plainSandwich = (equations, point) => {
  const scores = new Matrix(equations(point))
  const jacobian = new Matrix(
    point.map((value, i) => {
      const [below, above] = [-1, 1].map((side) => equations(point.with(i, value + side * stepAt(value))))
      return above.map((row, j) => (row.length * (mean(row) - mean(below[j]))) / (2 * stepAt(value)))
    })
  ).transpose()
  const bread = inverse(jacobian)
  return bread.mmul(scores.mmul(scores.transpose())).mmul(bread.transpose()).diag().map(Math.sqrt)
}

/** The scores of per-observation log-likelihoods, by finite differences. */
const plainScores = (terms, point) =>
  point.map((value, i) => {
    const [below, above] = [-1, 1].map((side) => terms(point.with(i, value + side * stepAt(value))))
    return above.map((term, t) => (term - below[t]) / (2 * stepAt(value)))
  })

const garch = (mu, [omega, alpha, beta]) => ({ mu, omega, alpha: [alpha], beta: [beta] })

describe("Covariance", () => {
  it.prop(
    "every kind is positive semi-definite",
    [laws, likelihoods, models, seeds],
    ([law, likelihood, model, seed]) => {
      const steps = twoSteps(simulated({ law, seed, n: 600 }), likelihood, { model })
      const all = [
        ...["sandwich", "theory"].map((kind) => Covariance.twoStep(steps, kind)),
        ...["sandwich", "theory", "hessian", "opg"].map((kind) => Covariance.oneStep(steps.first, kind))
      ]
      for (const covariance of all) {
        const names = covariance.names.filter((name) => Covariance.standardError(covariance, name) > 0)
        if (names.length === 0) continue
        const sizes = errors(covariance, names)
        const correlations = Covariance.select(covariance, names).matrix.map((row, i) =>
          row.map((entry, j) => entry / sizes[i] / sizes[j])
        )
        assert.isAbove(
          Math.min(...new EigenvalueDecomposition(correlations, { assumeSymmetric: true }).realEigenvalues),
          -1e-7
        )
      }
    }
  )

  it("the two-step sandwich matches one built from finite differences, on skewed shocks with a mean", () => {
    const returns = simulated({ law: "skew-t:8,-0.6", n: 4000 })
    const f = studentT(4)
    const steps = twoSteps(returns, f)
    const equations = ([omega, alpha, beta, mu, eta, ...second]) => {
      const variances = plainVariances(
        garch(mu, [omega, alpha, beta]),
        returns,
        mean(returns, (x) => (x - mu) ** 2)
      )
      return [
        ...plainScores((at) => plainTerms(returns, garch(at[3], at), gaussian, 1), [omega, alpha, beta, mu]),
        variances.map((variance, t) => 1 + f.h((returns[t] - mu) / Math.sqrt(variance) / eta)),
        ...plainScores((at) => plainTerms(returns, garch(mu, at), f, eta), second)
      ]
    }
    const { first, second } = steps
    const point = [
      ...Parameters.toArray(first.parameters),
      first.parameters.mu,
      second.eta,
      ...Parameters.toArray(second.parameters)
    ]
    assertRatios(errors(Covariance.twoStep(steps)), plainSandwich(equations, point), 2e-3)
  })

  it("the sandwich of a t fit with a free mean and shape matches one built from finite differences", () => {
    const returns = simulated({ n: 3000 })
    const { series, model, parameters } = twoSteps(returns, gaussian).first
    const mle = Effect.runSync(unscaledQmle(series, model, { likelihood: "student-t", start: parameters }))
    const equations = (point) => plainScores((at) => plainTerms(returns, garch(at[3], at), studentT(at[4]), 1), point)
    const point = [...Parameters.toArray(mle.parameters), mle.parameters.mu, mle.likelihood.spec.shape]
    assertRatios(errors(Covariance.oneStep(mle)), plainSandwich(equations, point), 2e-3)
  })

  it.each([
    ["t:12", studentT(4), {}],
    ["gg:1", generalizedGaussian(0.5), {}],
    ["gaussian", generalizedGaussian(1.2), { model: Model.make({ variance: "gjr" }) }],
    ["t:12", studentT(7), { firstStep: generalizedGaussian(1) }]
  ])("the sandwich agrees with Theorem 4 on a long sample from %s (%#)", (law, likelihood, options) => {
    const steps = twoSteps(simulated({ law, n: 600_000 }), likelihood, options)
    const theory = Covariance.twoStep(steps, "theory")
    const names = theory.names.filter((name) => Covariance.standardError(theory, name) !== null)
    assert.includeMembers(names, ["mu", "eta", "omega", "alpha1", "beta1"])
    assertRatios(errors(Covariance.twoStep(steps), names), errors(theory, names), 0.05)
    const known = { ...steps, knownEta: true }
    const own = ["omega", "alpha1", "beta1"]
    assertRatios(errors(Covariance.twoStep(known), own), errors(Covariance.twoStep(known, "theory"), own), 0.05)
  })

  it("a residual of almost zero does not blow up the errors of a likelihood with a cusp", () => {
    const returns = simulated({ law: "gg:0.8", n: 2000 })
    const usual = twoSteps(returns, generalizedGaussian(0.5))
    let steps = usual
    for (let round = 0; round < 4; round++) {
      returns[700] = steps.first.parameters.mu + 1e-11
      steps = twoSteps(returns, generalizedGaussian(0.5))
    }
    assert.isBelow(Math.abs(steps.second.residuals[700]), 1e-9)
    assertRatios(errors(Covariance.twoStep(steps)), errors(Covariance.twoStep(usual)), 0.1)
  })

  it.prop("the stacked scores vanish at the estimate", [laws, likelihoods, seeds], ([law, likelihood, seed]) => {
    const steps = twoSteps(simulated({ law, seed }), likelihood)
    fc.pre(steps.first.convergence.boundary.length + steps.second.convergence.boundary.length === 0)
    const { names, scores, objective } = stackedScores(steps)
    assert.deepStrictEqual(names, [
      "first.omega",
      "first.alpha1",
      "first.beta1",
      "mu",
      "eta",
      "omega",
      "alpha1",
      "beta1"
    ])
    for (const score of scores) assert.isBelow(Math.abs(mean(score)), 1e-9 * mean(score, Math.abs))
    assert.isBelow(objective, 1e-14)
  })
})

describe("aggregation", () => {
  it.prop(
    "w* is the best weight for every parameter, and beats either part",
    [laws, likelihoods, seeds],
    ([law, likelihood, seed]) => {
      const steps = twoSteps(simulated({ law, seed }), likelihood, { model: Model.make({ mean: "zero" }) })
      fc.pre(steps.first.convergence.boundary.length + steps.second.convergence.boundary.length === 0)
      const { weight } = efficiency(steps.first, steps.second)
      const joint = Covariance.twoStep(steps, "theory")
      for (const name of ["omega", "alpha1", "beta1"]) {
        const [[gaussianPart, cross], [, twoStepPart]] = Covariance.select(joint, [`first.${name}`, name]).matrix
        assert.closeTo(
          (gaussianPart - cross) / (gaussianPart + twoStepPart - 2 * cross),
          weight,
          1e-6 * (1 + Math.abs(weight))
        )
        const variance = Covariance.standardError(aggregateCovariance(joint, weight), name) ** 2
        assert.isAtMost(variance, Math.min(gaussianPart, twoStepPart) * (1 + 1e-9))
      }
    }
  )

  it.prop("the average never leaves the parameter space", [seeds], ([seed]) => {
    const steps = twoSteps(simulated({ law: "t:4", n: 200, seed }), generalizedGaussian(1.7))
    const { parameters, weight, bestWeight } = aggregate(steps)
    Effect.runSync(Parameters.validate(parameters))
    assert.include([bestWeight, 0, 1], weight)
    const [first, second] = [steps.first, steps.second].map((step) => Parameters.toArray(step.parameters))
    assertNear(
      Parameters.toArray(parameters),
      second.map((value, i) => weight * value + (1 - weight) * first[i]),
      1e-12
    )
  })

  it("a Gaussian likelihood has no best weight, and gives the Gaussian fit", () => {
    const steps = twoSteps(simulated(), gaussian)
    assert.include(aggregate(steps), { weight: 1, bestWeight: null })
    assertNear(Parameters.toArray(aggregate(steps).parameters), Parameters.toArray(steps.first.parameters), 5e-3)
  })
})

describe("the test of η = 1", () => {
  const rejections = (law) =>
    mean(
      Array.from({ length: 200 }, (_, seed) => seed),
      (seed) => {
        const { first } = twoSteps(simulated({ law, seed, n: 8000, parameters: { ...truth, mu: 0 } }), gaussian, {
          model: Model.make({ mean: "zero" })
        })
        return Number(Effect.runSync(testEta(first, studentT(10))).pValue < 0.05)
      }
    )

  it("holds its level when the shocks follow the likelihood", () => assert.closeTo(rejections("t:10"), 0.05, 0.04))
  it("rejects when they do not", () => assert.isAbove(rejections("gg:1"), 0.95))
})
