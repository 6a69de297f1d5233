/** What every variance equation must do. A new one in the registry is tested here unasked, at its usual start. */
import { assert, describe, it } from "@effect/vitest"
import { QuasiLikelihood, RandomStream } from "@effect-garch/distributions"
import { Series } from "@effect-garch/estimators"
import { Filter, forecast, resume } from "@effect-garch/forecast"
import { modelFromJson } from "@effect-garch/forecast/modelFile"
import { Model, Parameters, Recursion, Stationarity, simulate } from "@effect-garch/garch-model"
import { Cursor } from "@effect-garch/garch-model/Cursor"
import { equations } from "@effect-garch/garch-model/equations/registry"
import * as VarianceModel from "@effect-garch/garch-model/VarianceModel"
import { Coefficient } from "@effect-garch/inference"
import { FitResult, fit } from "@effect-garch/pipeline"
import * as Effect from "effect/Effect"
import * as fc from "effect/FastCheck"
import * as Schema from "effect/Schema"
import { filter } from "../packages/estimators/src/internal/kernels/filter.js"
import { kernelFor } from "../packages/estimators/src/internal/kernels/kernelFor.js"
import * as Problem from "../packages/estimators/src/internal/problem/Problem.js"
import { assertDerivatives } from "../packages/estimators/test/derivatives.js"
import { assertNear, lawOf, mean, seeds } from "../packages/estimators/test/support.js"
import { between } from "../packages/garch-model/test/support.js"

const forms = equations.flatMap((equation) =>
  [undefined, 1, 2]
    .filter((power) => power === undefined || (equation.power?.accepts(power) && power !== equation.power.usual))
    .map((power) => Model.make({ variance: equation.name, power }))
)

const formatOf = { garch: 1, gjr: 1, egarch: 2, aparch: 2, component: 2, nagarch: 2, auto: 2 }

describe.each(forms.map((model) => [Model.label(model), model]))("%s", (_, model) => {
  const variance = VarianceModel.of(model)
  // A long lag costs more for each run.
  const runs = (count) => ({ fastCheck: { numRuns: variance.equation.longMemory ? Math.ceil(count / 3) : count } })
  const [usual] = variance.equation.starts(variance.form, { hasOutlier: false })
  const truth = { model: model.variance, mu: 0.05, ...variance.split(variance.join(usual)) }
  const onRegressor = (weight) => ({
    xi: [weight],
    ...(variance.equation.coefficients.includes("psi") && { psi: [weight / 10] })
  })
  const config = { model: model.variance, ...(model.power && { power: model.power }) }
  const draw = (seed, n, parameters = truth) =>
    Effect.runSync(simulate(parameters, { n, seed, innovation: lawOf("t:7") }))
  /** A noisy measure of each day's variance. */
  const measure = ({ volatilities }, seed) => {
    const stream = RandomStream.make(seed).split(1)
    return volatilities.map((volatility) => volatility ** 2 * Math.exp(0.5 * stream.normal()))
  }

  const extras = fc.constantFrom(
    [{}, {}],
    [{ presample: "backcast" }, {}],
    [{ regressors: ["x"] }, onRegressor(0.02)],
    [
      { ar: 2, ma: 1 },
      { ar: [0.2, -0.1], ma: [0.3] }
    ],
    [
      { mean: "zero", ma: 2, regressors: ["x"] },
      { mu: 0, ma: [0.2, 0.1], ...onRegressor(0.02) }
    ]
  )
  const problems = (...lengths) =>
    fc
      .record({
        extra: extras,
        seed: seeds,
        n: fc.constantFrom(...lengths),
        likelihood: fc.constantFrom(QuasiLikelihood.gaussian, QuasiLikelihood.studentT(5)),
        isHeld: fc.boolean()
      })
      .map(({ extra: [options, more], seed, n, likelihood, isHeld }) => {
        const sample = draw(seed, n)
        const parameters = { ...truth, ...more }
        const regressors = { x: measure(sample, seed) }
        const series = Effect.runSync(Series.make(sample.returns, regressors))
        const problem = Problem.make(
          series,
          { ...model, ...options },
          { likelihood, eta: 1.05, hold: isHeld ? parameters : undefined }
        )
        return { problem, parameters, theta: Problem.toTheta(problem, parameters), returns: sample.returns, regressors }
      })

  it.prop(
    "has derivatives that match finite differences",
    [problems(50, 61, 300, 9001)],
    ([{ problem, theta }]) => {
      // Differences in the mean are no guide across a kink, and the kernel smooths a cusp on purpose.
      const { residuals, volatilities } = filter(problem, theta)
      const nearKink = (z, t) => z !== 0 && Math.abs(z * volatilities[t]) < 0.011 * problem.series.unit
      const isSmooth = !(variance.definition.kinked && Problem.fitsMean(problem) && residuals.some(nearKink))
      // A Fourier transform rounds more than a short recursion does, so differences need a longer step.
      if (isSmooth) return assertDerivatives(kernelFor(problem), theta, variance.equation.longMemory && 1e-6)
      const held = { ...problem, heldMean: Problem.meanAt(problem, theta) }
      assertDerivatives(kernelFor(held), theta.slice(0, problem.variance.names.length))
    },
    runs(30)
  )

  it.prop(
    "gives the same variances a column at a time and a step at a time",
    [problems(4000, 9001)],
    ([{ problem, theta, parameters, returns, regressors }]) => {
      const whole = filter(problem, theta)
      const cut = 40
      const head = Effect.runSync(Series.make(returns.subarray(0, cut), { x: regressors.x.subarray(0, cut) }))
      const shorter = Problem.make(head, problem.model, { ...problem, hold: parameters })
      const { state } = filter(shorter, Problem.toTheta(shorter, parameters))
      assert.isTrue(Recursion.matches(parameters, state))
      // Their presamples differ, but both have forgotten those by the end.
      const rest = Recursion.run(
        parameters,
        state,
        returns.subarray(cut),
        parameters.xi && [regressors.x.subarray(cut)]
      )
      assertNear(
        rest.variances.subarray(-50),
        whole.volatilities.subarray(-50).map((value) => value ** 2),
        1e-9
      )
      assertNear(
        [Recursion.nextVariance(parameters, rest.state)],
        [Recursion.nextVariance(parameters, whole.state)],
        1e-9
      )
    },
    runs(10)
  )

  it("has a scale form", () => {
    const back = Parameters.fromScaleForm(Parameters.toScaleForm(truth))
    assertNear(Parameters.toArray(back), Parameters.toArray(truth), 1e-12)
  })

  if (!variance.equation.longMemory)
    it.prop(
      "is closed under a change of scale",
      [seeds, between(0.5, 2)],
      ([seed, factor]) => {
        const { returns } = draw(seed, 4000)
        const last = (parameters) =>
          Recursion.run(parameters, Recursion.initial(parameters, 1), returns).variances.subarray(-20)
        assertNear(
          last(Parameters.rescale(truth, factor)),
          last(truth).map((value) => value * factor ** 2),
          1e-8
        )
      },
      runs(8)
    )

  it.effect.prop(
    "fits the same in any units",
    [seeds, fc.constantFrom(0.01, 37)],
    ([seed, unit]) =>
      Effect.gen(function* () {
        const sample = draw(seed, 2000)
        const x = measure(sample, seed)
        const options = { ...config, ...(seed % 2 === 0 && { varianceRegressor: ["x"] }) }
        const inUnits = (factor) =>
          fit(
            {
              returns: sample.returns.map((r) => r * factor),
              regressors: { x: x.map((value) => value * factor ** 2) }
            },
            options
          )
        const [base, scaled] = [yield* inUnits(1), yield* inUnits(unit)]
        assert.closeTo(scaled.logLikelihood + 2000 * Math.log(unit), base.logLikelihood, 1e-4)
        assertNear(
          scaled.volatilities,
          base.volatilities.map((value) => value * unit),
          1e-4
        )
        const next = (result) => Filter.nextVariance(Filter.from(result))
        assertNear([next(scaled)], [next(base) * unit ** 2], 1e-4)
        const error = ({ parameters }) => parameters.beta[0].standardError ?? 0
        assertNear([error(scaled)], [error(base)], 1e-3)
      }),
    runs(4)
  )

  it.prop(
    "recovers simulated volatilities with the filter",
    [seeds],
    ([seed]) => {
      const parameters = { ...truth, ar: [0.3], ma: [-0.1] }
      const { returns, volatilities } = draw(seed, 4000, parameters)
      const series = Effect.runSync(Series.make(returns))
      const problem = Problem.make(series, { ...model, ar: 1, ma: 1 }, { likelihood: QuasiLikelihood.gaussian, eta: 1 })
      const found = filter(problem, Problem.toTheta(problem, parameters)).volatilities
      assertNear(found.subarray(-100), volatilities.subarray(-100), 1e-8)
    },
    runs(4)
  )

  it.prop(
    "forecasts the mean of simulated variances, and settles at its long-run variance",
    [seeds, fc.boolean()],
    ([seed, withRegressor]) => {
      const stream = RandomStream.make(seed)
      const draws = lawOf("skew-t:12,-0.3").sample(stream, 200)
      const residuals = draws.map((z) => z / Math.sqrt(mean(draws, (x) => x * x)))
      const ratios = residuals.map((z) => 0.2 + 0.1 * z * z)
      const parameters = withRegressor
        ? { ...Parameters.rescale(truth, 0.9), ...onRegressor(0.005) }
        : Parameters.rescale(truth, 0.9)
      const shocks = { residuals, regressors: [{ ratios }] }
      const state = Recursion.initial(parameters, 3)
      const [horizon, paths] = [12, 20_000]
      const cursor = new Cursor(parameters, state)
      const origin = cursor.memory.slice()
      const ends = Array.from({ length: paths }, () => {
        cursor.reset(origin)
        for (let step = 1; step < horizon; step++) {
          const day = Math.floor(stream.uniform() * residuals.length)
          cursor.observe(Math.sqrt(cursor.variance) * residuals[day], [cursor.variance * ratios[day]])
        }
        return cursor.variance
      })
      const expected = Recursion.expectedVariances(parameters, state, { horizon: 5000, shocks })
      const error = Math.sqrt(mean(ends, (value) => (value - expected[horizon - 1]) ** 2) / paths)
      assert.closeTo(mean(ends), expected[horizon - 1], 4 * error)
      assertNear([expected[0]], [Recursion.nextVariance(parameters, state)], 1e-12)
      const { longRunVariance } = Stationarity.of(parameters, shocks)
      if (variance.equation.longMemory) assert.isNull(longRunVariance)
      else assertNear([expected.at(-1)], [longRunVariance], 2e-3)
    },
    runs(4)
  )

  it.effect("is saved, loaded and carried on without loss", () =>
    Effect.gen(function* () {
      const { returns } = draw(3, 1300)
      const result = yield* fit(returns.subarray(0, 1200), config)
      const json = JSON.parse(JSON.stringify(Schema.encodeSync(FitResult)(result)))
      assert.strictEqual(json.formatVersion, formatOf[model.variance] ?? 3)
      const loaded = yield* modelFromJson(json, "model.json")
      const options = { horizon: 5, paths: 1000 }
      assert.deepStrictEqual((yield* forecast(loaded, options)).steps, (yield* forecast(result, options)).steps)
      const { filter: updated, update } = yield* resume(loaded, returns)
      assert.deepStrictEqual([update.action, update.applied.length], ["continued", 100])
      const parameters = Coefficient.toParameters(result.parameters)
      const direct = Recursion.run(parameters, result.state, returns.subarray(1200))
      assert.strictEqual(Filter.nextVariance(updated), Recursion.nextVariance(parameters, direct.state))
    })
  )

  if (variance.equation.penalized) return

  it.effect("is fitted by every method and likelihood, and under a cap", () =>
    Effect.gen(function* () {
      const { returns, volatilities } = draw(5, 3000)
      for (const options of [
        { method: "gaussian", covariance: "opg" },
        { method: "mle" },
        { method: "unscaled", likelihood: "gg:1.4" },
        ...(variance.equation.openUnderScale
          ? [{ likelihood: "mixture" }]
          : [{ method: "aggregated" }, { likelihood: "mixture", covariance: "theory" }, { firstStep: "t:5" }])
      ]) {
        const result = yield* fit(returns, { ...config, ...options })
        assert.isBelow(mean(result.volatilities.map((value, t) => Math.abs(Math.log(value / volatilities[t])))), 0.07)
        assert.isAbove(result.parameters.mu.standardError, 0.003)
      }
      if (variance.equation.isIntegrated) return
      const capped = yield* fit(returns, { ...config, maxPersistence: 0.9 })
      assert.closeTo(capped.stationarity.persistence, 0.9, 1e-9)
    })
  )
})
