/** Restrictions as users meet them: with the other parts, in saved models and backtests, and where they are refused. */
import { assert, describe, it } from "@effect/vitest"
import { backtest, forecast } from "@effect-garch/forecast"
import { modelFromJson, modelToJson } from "@effect-garch/forecast/modelFile"
import { rivalsOf } from "@effect-garch/forecast/Rival"
import { Model, Parameters, simulate } from "@effect-garch/garch-model"
import { bootstrap, compareModels, fit, nyblomTest, selectOrder } from "@effect-garch/pipeline"
import * as Effect from "effect/Effect"
import { assertNear, lawOf, mean } from "../packages/estimators/test/support.js"

const draw = (parameters, n, seed = 1, law = "t:7") =>
  Effect.runSync(simulate(parameters, { n, seed, innovation: lawOf(law) })).returns
const returns = draw({ mu: 0.1, omega: 0.2, alpha: [0.04], gamma: [0.1], beta: [0.86] }, 1500, 1, "skew-t:7,-0.4")
const tags = ({ warnings }) => warnings.map(({ _tag }) => _tag)

describe("a combination with no meaning", () => {
  it.effect.each([
    [{ fix: { gamma: 0.1 } }, "fix", "coefficients are mu, omega, alpha1, beta1"],
    [{ fix: { shape: 5 }, method: "mle" }, "fix", "`likelihood"],
    [{ fix: { beta: 0.5 }, q: 2 }, "fix", "beta1, beta2"],
    [{ fix: { beta: 0.5, beta1: 0.6 } }, "fix", "more than once"],
    [{ fix: { beta: "high" } }, "fix", "a number"],
    [{ fix: { beta: 1 } }, "fix", "less than 1"],
    [{ fix: { omega: 0 } }, "fix", "igarch"],
    [{ fix: { ar: 1 }, ar: 1 }, "fix", "unit circle"],
    [{ fix: { beta1: 1.2 }, q: 2 }, "fix", "no valid values"],
    [{ fix: { alpha: 1.2 }, model: "igarch" }, "fix", "beta cannot be negative"],
    [{ fix: { alpha: 0.1, beta: 0.8 }, model: "igarch" }, "fix", "beta1 must be 0.9"],
    [{ fix: { alpha: -0.1 }, model: "egarch" }, "fix", "unrestricted"],
    [{ fix: { beta: 0.95 }, maxPersistence: 0.9 }, "fix", "maxPersistence"],
    [{ fix: { alpha: 0.2, beta: 0.9 }, targetVariance: true }, "fix", "persistence of 1 or more"],
    [{ fix: { alpha: 0.1, beta: 0.9 }, targetVariance: true }, "fix", "persistence of 1 or more"],
    [{ fix: { alpha: 0.3, beta: 0.7 }, targetVariance: true }, "fix", "persistence of 1 or more"],
    [{ fix: { beta: 0.9 }, model: "auto" }, "fix", "auto"],
    [{ fix: { omega: 0.1 }, targetVariance: true }, "targetVariance", "also fixed"],
    [{ model: "igarch", targetVariance: true }, "targetVariance", "garch and gjr"],
    [{ model: "igarch", maxPersistence: 0.99 }, "maxPersistence", "persistence is 1"],
    [{ model: "igarch", covariance: "theory" }, "covariance", "rescaled"],
    [{ fix: { alpha: 0.1 }, method: "aggregated" }, "method", "rescaled"],
    [{ targetVariance: true, firstStep: "t:5" }, "firstStep", "rescaled"],
    [{ targetVariance: true, method: "gaussian", covariance: "hessian" }, "covariance", "noise in the target"],
    [{ unrestricted: true }, "unrestricted", "egarch"],
    [{ model: "tarch", power: 2 }, "power", "must be 1"],
    [{ interval: "profile", method: "aggregated" }, "interval", "maximises no likelihood"]
  ])("is refused with its reason: %j", ([config, option, words]) =>
    Effect.gen(function* () {
      const error = yield* Effect.flip(fit(returns, config))
      assert.deepStrictEqual([error._tag, error.option.split(".")[0]], ["InvalidConfig", option])
      assert.include(error.reason, words)
    })
  )

  it.effect("is refused in parameters, in the choice of orders and in the bootstrap", () =>
    Effect.gen(function* () {
      const untied = { model: "igarch", omega: 0.1, alpha: [0.1], beta: [0.8] }
      assert.include((yield* Effect.flip(Parameters.validate(untied))).reason, "beta1 must be 0.9")
      assert.include((yield* Effect.flip(simulate({ ...untied, omega: 0, beta: [0.9] }, { n: 9 }))).reason, "dies out")
      assert.strictEqual((yield* Effect.flip(selectOrder(returns, { fix: { beta: 0.9 } }))).option, "fix")
      const fix = { mu: 0, omega: 0.2, alpha: 0.1, beta: 0.85 }
      assert.include((yield* Effect.flip(bootstrap(returns, { fix }))).reason, "nothing to estimate")
    })
  )
})

describe("fixed values", () => {
  it.effect("must keep a shifted omega positive, and are never said to lie on a boundary", () =>
    Effect.gen(function* () {
      const data = { returns, regressors: { day: returns.map((_, t) => Number(t % 5 === 0)) } }
      const error = yield* Effect.flip(fit(data, { varianceShift: ["day"], fix: { omega: 0.1, shift: -0.2 } }))
      assert.include(error.reason, "below 0")
      const { convergence } = yield* fit(returns, { model: "egarch", fix: { alpha: 0.01 } })
      assert.deepStrictEqual(convergence.boundary, ["gamma1"])
    })
  )

  it.effect("forecast from published parameters, after saving too", () =>
    Effect.gen(function* () {
      const fix = { mu: 0.1, omega: 0.2, alpha: 0.1, beta: 0.85 }
      const result = yield* fit(returns, { fix })
      const step = (variance, value) => 0.2 + 0.1 * (value - 0.1) ** 2 + 0.85 * variance
      const next = returns.reduce(step, 1)
      const json = JSON.parse(JSON.stringify(yield* modelToJson(result)))
      assert.strictEqual(json.formatVersion, 3)
      const { steps } = yield* forecast(yield* modelFromJson(json, "model.json"), { horizon: 2, paths: 1000 })
      assertNear([steps[0].variance, steps[1].variance], [next, 0.2 + 0.95 * next], 1e-10)
      assert.isEmpty(result.covariance.names)
      assert.notInclude(tags(result), "FixedValuesMisfit")
      assert.include(
        tags(
          yield* fit(
            returns.map((value) => value / 100),
            { fix: { ...fix, mu: 0 } }
          )
        ),
        "FixedValuesMisfit"
      )
    })
  )

  it.effect.each([
    { covariance: "theory" },
    { method: "aggregated" },
    { firstStep: "t:5" },
    { method: "mle", likelihood: "gg:1" }
  ])("that leave the model closed under scale suit any method: %j", (options) =>
    Effect.gen(function* () {
      const sample = returns.subarray(0, 600)
      const { parameters } = yield* fit(sample, { ...options, model: "gjr", fix: { mu: 0.1, gamma: 0, beta: 0.85 } })
      const [{ alpha }, { gamma, beta, mu }] = [
        (yield* fit(sample, { ...options, fix: { mu: 0.1, beta: 0.85 } })).parameters,
        parameters
      ]
      assert.deepStrictEqual([mu.estimate, gamma[0].estimate, beta[0].estimate], [0.1, 0, 0.85])
      assertNear(
        [parameters.alpha[0].estimate, parameters.alpha[0].standardError],
        [alpha[0].estimate, alpha[0].standardError],
        1e-4
      )
    })
  )

  it.effect("hold in every refit, and not in a rival's", () =>
    Effect.gen(function* () {
      const config = { model: "igarch", mean: "zero", fix: { omega: 0, beta: 0.94 } }
      const compare = ["ewma", "igarch:fix=beta=0.9:fix=omega=0", "garch:target-variance=true"]
      const { evaluation, comparisons } = yield* backtest(returns, {
        fit: config,
        window: 1000,
        refitEvery: 250,
        compare
      })
      assert.closeTo(evaluation.qlike, comparisons[0].evaluation.qlike, 1e-9)
      assert.deepStrictEqual(
        (yield* rivalsOf({ fit: config, compare })).slice(1).map(({ fit }) => fit),
        [
          { model: "igarch", mean: "zero", fix: { beta: 0.9, omega: 0 } },
          { model: "garch", mean: "zero", targetVariance: true }
        ]
      )
    })
  )
})

describe("a targeted variance", () => {
  it.effect("weighs GJR's gamma by the falls' share of the squared shocks", () =>
    Effect.gen(function* () {
      const { mu, omega, alpha, gamma, beta } = (yield* fit(returns, { model: "gjr", targetVariance: true })).parameters
      const squares = mean(returns, (value) => (value - mu.estimate) ** 2)
      const falls = mean(returns, (value) => Math.min(value - mu.estimate, 0) ** 2)
      assert.isAbove(falls / squares, 0.55)
      assertNear(
        [omega.estimate],
        [squares * (1 - alpha[0].estimate - beta[0].estimate) - falls * gamma[0].estimate],
        1e-10
      )
    })
  )

  it.effect("gives omega the sample variance's own error", () =>
    Effect.gen(function* () {
      // With no dynamics, ω is the mean square of independent returns.
      const sample = draw({ omega: 4, alpha: [0], beta: [0] }, 1000)
      const config = { targetVariance: true, mean: "zero", fix: { alpha: 0, beta: 0 } }
      const { omega } = (yield* fit(sample, config)).parameters
      const error = Math.sqrt(mean(sample, (value) => (value ** 2 - omega.estimate) ** 2) / sample.length)
      assertNear([omega.standardError], [error], 1e-8)
    })
  )

  it.effect("has standard errors near the bootstrap's", () =>
    Effect.gen(function* () {
      const sample = draw({ omega: 0.2, alpha: [0.2], beta: [0.6] }, 3000, 2, "t:12")
      const config = { targetVariance: true, likelihood: "t:8" }
      const { omega, alpha, beta } = (yield* fit(sample, config)).parameters
      const { coefficients } = yield* bootstrap(sample, config, { replications: 150 })
      const errors = (list) => list.map(({ standardError }) => standardError)
      assertNear(errors([omega, alpha[0], beta[0]]), errors(coefficients.slice(1)), 0.25)
    })
  )
})

describe("the other analyses", () => {
  it.effect("rank a restricted model among the usual ones, and only when it is asked for", () =>
    Effect.gen(function* () {
      const sample = returns.subarray(0, 500)
      const labels = (config) =>
        Effect.map(compareModels(sample, config), ({ candidates }) => candidates.map(({ model }) => Model.label(model)))
      const usual = yield* labels({ method: "gaussian" })
      assert.lengthOf(usual, 6)
      assert.sameMembers(yield* labels({ method: "gaussian", model: "igarch", fix: { omega: 0 } }), [
        ...usual,
        "IGARCH(1,1) [omega = 0]"
      ])
    })
  )

  it.effect("test the stability of the free coefficients along the tie", () =>
    Effect.gen(function* () {
      const sample = draw({ model: "igarch", omega: 0.05, alpha: [0.1], beta: [0.9] }, 2000)
      const { joint, parameters } = yield* nyblomTest(sample, { model: "igarch" })
      assert.strictEqual(joint.degreesOfFreedom, 3)
      assert.isAbove(joint.pValue, 0.05)
      assert.isNull(parameters.find(({ name }) => name === "beta1").test)
    })
  )
})

it.effect("tarch is aparch with a power of 1", () =>
  Effect.gen(function* () {
    const [own, general] = [yield* fit(returns, { model: "tarch" }), yield* fit(returns, { model: "aparch", power: 1 })]
    assert.deepStrictEqual([own.logLikelihood, own.covariance], [general.logLikelihood, general.covariance])
  })
)

it.effect("unrestricted lifts EGARCH's bound, which the warning offers", () =>
  Effect.gen(function* () {
    const sample = draw({ model: "egarch", omega: 0, alpha: [0.04], gamma: [-0.2], beta: [0.9] }, 2000)
    const [bounded, free] = [
      yield* fit(sample, { model: "egarch" }),
      yield* fit(sample, { model: "egarch", unrestricted: true })
    ]
    assert.include(bounded.warnings.find(({ _tag }) => _tag === "StabilityBound").message, "`unrestricted: true`")
    assert.closeTo(free.parameters.alpha[0].estimate, 0.04, 2.5 * free.parameters.alpha[0].standardError)
    assert.isAbove(free.firstStep.logLikelihood, bounded.firstStep.logLikelihood + 1)
    assert.include(tags(free), "BeyondBound")
    assert.notInclude(tags(free), "StabilityBound")
  })
)

describe("a restricted model among the others", () => {
  it.effect("loses nothing at the free estimates, and pays for a volatility of the wrong size", () =>
    Effect.gen(function* () {
      const config = { mean: "zero", likelihood: "t:6" }
      const { omega, alpha, beta } = (yield* fit(returns, config)).parameters
      const shortfall = (times) => {
        const fix = { omega: times * omega.estimate, alpha: times * alpha[0].estimate, beta: beta[0].estimate }
        return Effect.map(compareModels(returns, { ...config, fix }), ({ candidates }) => {
          const of = (isFixed) => candidates.find(({ model }) => model.variance === "garch" && !model.fix !== isFixed)
          return of(false).logLikelihood - of(true).logLikelihood
        })
      }
      assert.closeTo(yield* shortfall(1), 0, 1e-4)
      assert.isAbove(yield* shortfall(1.4), 15)
    })
  )

  it.effect("is charged for the variance that it targets", () =>
    Effect.gen(function* () {
      const { informationCriteria, logLikelihood } = yield* fit(returns, { targetVariance: true })
      assert.closeTo(informationCriteria.aic, 2 * 4 - 2 * logLikelihood, 1e-8)
    })
  )
})

it.effect("a targeted omega with every weight fixed has no profile, and keeps Wald's interval", () =>
  Effect.gen(function* () {
    const config = { targetVariance: true, fix: { alpha: 0.1, beta: 0.85 } }
    const [wald, profile] = [yield* fit(returns, config), yield* fit(returns, { ...config, interval: "profile" })]
    assert.isNotNull(wald.parameters.omega.interval)
    assert.deepStrictEqual(profile.parameters.omega, wald.parameters.omega)
  })
)

it.effect("an EWMA is bootstrapped only with a zero mean, since the variance of its samples dies out", () =>
  Effect.gen(function* () {
    const run = (mean) =>
      bootstrap(returns.subarray(0, 300), { model: "igarch", fix: { omega: 0 }, mean }, { replications: 20 })
    assert.include((yield* Effect.flip(run("constant"))).message, "dies out")
    assert.lengthOf((yield* run("zero")).coefficients, 2)
  })
)
