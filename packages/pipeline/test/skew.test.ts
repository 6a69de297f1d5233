import { assert, describe, it } from "@effect/vitest"
import { InnovationLaw, QuasiLikelihood } from "@effect-garch/distributions"
import { chooseLikelihood, estimateScale, Pool } from "@effect-garch/estimators"
import { entries } from "@effect-garch/garch-model/Coefficients"
import { checkLikelihood, efficiency, populationEfficiency, waldTest } from "@effect-garch/inference"
import * as Effect from "effect/Effect"
import * as fc from "effect/FastCheck"
import * as Schema from "effect/Schema"
import { assertNear, lawOf, seeds, simulated } from "../../estimators/test/support.js"
import { between } from "../../garch-model/test/support.js"
import { bootstrap, FitResult, fit } from "../src/index.js"

const { skewedT } = QuasiLikelihood
const few = (numRuns) => ({ fastCheck: { numRuns, endOnFailure: true } })
const field = (key) => (result) => entries(result.parameters).map(([, coefficient]) => coefficient[key])
const [estimates, errors] = [field("estimate"), field("standardError")]
const leaning = (seed, n = 1500) => simulated({ law: "skew-t:7,-0.4", seed, n })

describe("the skewed t", () => {
  it.effect.prop(
    "needs no rescaling when it is the true law, and then reaches the MLE's variance",
    [between(3, 40), between(-0.9, 0.9)],
    ([shape, skew]) =>
      Effect.gen(function* () {
        const law = yield* InnovationLaw.make({ family: "skewed-t", shape, skew })
        const { eta, A, mleA } = yield* populationEfficiency(skewedT(shape, skew), law)
        assertNear([eta, A], [1, mleA], 1e-8)
      }),
    few(10)
  )

  it.prop(
    "passes the check of Lemma 2 about its mode",
    [between(2.5, 40), between(-0.9, 0.9)],
    ([shape, skew]) => assert.deepEqual(checkLikelihood(skewedT(shape, skew)), { violations: [], momentOrder: 0 }),
    few(20)
  )

  const mirrored = [
    [{ method: "mle", likelihood: "skew-t" }],
    [{ method: "mle", likelihood: "skew-t", model: "nagarch" }],
    [{ pool: "skewed" }],
    [{ pool: "skewed", covariance: "theory" }],
    [
      { likelihood: "skew-t:6,-0.3", firstStep: "skew-t:9,-0.2" },
      { likelihood: "skew-t:6,0.3", firstStep: "skew-t:9,0.2" }
    ]
  ]
  for (const [config, mirror = config] of mirrored) {
    it.effect.prop(
      `negating the returns negates the skew, the mean and any asymmetry alone: ${JSON.stringify(config)}`,
      [seeds],
      ([seed]) =>
        Effect.gen(function* () {
          const returns = leaning(seed)
          const left = yield* fit(returns, config)
          const right = yield* fit(
            returns.map((value) => -value),
            mirror
          )
          const signed = entries(right.parameters).map(([name, { estimate }]) =>
            /mu|gamma/.test(name) ? -estimate : estimate
          )
          assert.isBelow(left.likelihood.skew, 0)
          assertNear(signed, estimates(left), 1e-4, errors(left))
          assertNear(errors(right), errors(left), 1e-4)
          assertNear(
            [-right.likelihood.skew, right.likelihood.shape, right.eta.estimate, right.logLikelihood],
            [left.likelihood.skew, left.likelihood.shape, left.eta.estimate, left.logLikelihood],
            1e-6
          )
        }),
      few(3)
    )
  }

  it.effect.prop(
    "with a skew of 0 gives the t fit",
    [seeds, fc.constantFrom({}, { method: "mle" }, { model: "egarch" }, { covariance: "theory" })],
    ([seed, config]) =>
      Effect.gen(function* () {
        const plain = yield* fit(leaning(seed), { ...config, likelihood: "t:6" })
        const skewed = yield* fit(leaning(seed), { ...config, likelihood: "skew-t:6,0" })
        assertNear(estimates(skewed), estimates(plain), 1e-5, errors(plain))
        assertNear([skewed.logLikelihood, ...errors(skewed)], [plain.logLikelihood, ...errors(plain)], 1e-6)
      }),
    few(8)
  )

  it.effect.prop(
    "is chosen through bins as it would be on the residuals themselves",
    [seeds, fc.constantFrom("skew-t:7,-0.4", "gumbel", "t:5")],
    ([seed, law]) =>
      Effect.gen(function* () {
        const { residuals } = yield* fit(simulated({ law, seed }), { method: "gaussian" })
        const { A, ranking } = yield* chooseLikelihood(residuals, Pool.skewed)
        assert.lengthOf(ranking, Pool.skewed.length)
        for (const { likelihood } of ranking) {
          const eta = yield* estimateScale(residuals, likelihood)
          if ("skew" in likelihood.spec) assert.isAtMost(A, efficiency({ residuals }, { likelihood, eta }).A + 1e-7)
        }
      }),
    few(6)
  )

  for (const config of [
    { likelihood: "skew-t:7,-0.4" },
    { likelihood: "skew-t:7,-0.4", eta: 1 },
    { likelihood: "skew-t:7,-0.4", method: "mle" },
    { likelihood: "skew-t:7,-0.4", firstStep: "skew-t:9,-0.3", model: "gjr", ar: 1 }
  ]) {
    it.effect(`theory counts the mean's noise as the sandwich does: ${JSON.stringify(config)}`, () =>
      Effect.gen(function* () {
        const returns = simulated({ law: "skew-t:12,-0.5", n: 40_000 })
        const sandwich = yield* fit(returns, config)
        const theory = yield* fit(returns, { ...config, covariance: "theory" })
        const withMu = (result) =>
          result.covariance.matrix[0].map((entry, i) => entry / errors(result)[0] / errors(result)[i])
        assertNear(errors(theory), errors(sandwich), 0.06)
        assertNear([errors(theory)[0]], [errors(sandwich)[0]], 1e-9)
        assertNear(
          withMu(theory),
          withMu(sandwich),
          0.04,
          withMu(theory).map(() => 1)
        )
        assertNear([theory.etaTest.standardError], [sandwich.etaTest.standardError], 0.06)
      })
    )
  }

  it.effect("has its estimated shape and skew saved, tested and bootstrapped", () =>
    Effect.gen(function* () {
      const config = { method: "mle", likelihood: "skew-t" }
      const result = yield* fit(leaning(2, 3000), config)
      const { shape, skew } = result
      assert.closeTo(skew.estimate, -0.4, 3 * skew.standardError)
      assert.closeTo(shape.estimate, 7, 3 * shape.standardError)
      const saved = JSON.parse(JSON.stringify(Schema.encodeSync(FitResult)(result)))
      assert.strictEqual(saved.formatVersion, 2)
      assert.deepEqual(Schema.decodeUnknownSync(FitResult)(saved).skew, skew)
      const { statistic } = yield* waldTest(result, [{ weights: { skew: 1 }, value: 0 }])
      assertNear([statistic], [(skew.estimate / skew.standardError) ** 2], 1e-10)
      const { coefficients } = yield* bootstrap(leaning(2, 3000), config, { replications: 40 })
      assert.include(coefficients.at(-1), { name: "skew", estimate: skew.estimate })
      assertNear(
        coefficients.slice(-2).map(({ standardError }) => standardError),
        [shape.standardError, skew.standardError],
        0.4
      )
    })
  )

  it.effect("is refused when most returns are zero", () =>
    Effect.gen(function* () {
      const stale = leaning(3).map((value, t) => (t % 10 === 0 ? value : 0))
      assert.strictEqual((yield* Effect.flip(fit(stale, { likelihood: "skew-t:4,-0.2" })))._tag, "TooManyZeros")
    })
  )

  it.effect.each([
    "skew-t",
    "skew-t:7",
    "skew-t:7,1",
    "skew-t:2,0.1",
    "t:7,0.1",
    { family: "student-t", shape: 5, skew: 0.1 }
  ])("refuses the likelihood %j for two steps", (likelihood) =>
    Effect.gen(function* () {
      assert.include(yield* Effect.flip(fit(leaning(1), { likelihood })), {
        _tag: "InvalidConfig",
        option: "likelihood"
      })
    })
  )
})

describe("the Gumbel and gamma laws", () => {
  it.effect.each([
    ["gumbel", 1.1395470994046486],
    ["gamma:12", 2 / Math.sqrt(12)],
    ["gamma:3", 2 / Math.sqrt(3)]
  ])("%s is standardised, drawn with its skewness, and fitted by its own density", ([name, skewness]) =>
    Effect.gen(function* () {
      const law = lawOf(name)
      assertNear(
        [0, 1, 2, 3].map((power) => law.expect((x) => x ** power)),
        [1, 0, 1, skewness],
        1e-9,
        [1, 1, 1, 1]
      )
      const { residuals, etaTest } = yield* fit(simulated({ law: name, n: 20_000 }), {
        method: "mle",
        likelihood: law.density
      })
      assert.closeTo(residuals.reduce((sum, x) => sum + x ** 3, 0) / residuals.length, skewness, 0.15)
      if (name !== "gamma:3") assert.closeTo(etaTest.eta, 1, 0.02)
    })
  )
})
