import { assert, describe, it } from "@effect/vitest"
import { QuasiLikelihood, RandomStream } from "@effect-garch/distributions"
import * as Effect from "effect/Effect"
import * as fc from "effect/FastCheck"
import { between } from "../../garch-model/test/support.js"
import { chooseLikelihood, estimateScale, mixLikelihoods, Pool } from "../src/index.js"
import { lawOf, laws, likelihoods, lopsided, mean, seeds } from "./support.js"

const { gaussian, studentT, generalizedGaussian, label } = QuasiLikelihood

const residuals = fc.tuple(laws, seeds, fc.integer({ min: 30, max: 900 })).map(([law, seed, n]) => {
  const draws = lawOf(law).sample(RandomStream.make(seed), n)
  const size = Math.sqrt(mean(draws, (x) => x * x))
  return draws.map((x) => x / size)
})

const plainA = (sample, f) =>
  Effect.map(
    estimateScale(sample, f),
    (eta) => mean(sample, (x) => (1 + f.h(x / eta)) ** 2) / mean(sample, (x) => f.xhPrime(x / eta)) ** 2
  )

describe("estimateScale", () => {
  it.effect.prop("the Gaussian quasi likelihood needs no rescaling, whatever the law", [residuals], ([sample]) =>
    Effect.gen(function* () {
      assert.closeTo(yield* estimateScale(sample, gaussian), 1, 1e-12)
    })
  )

  it.effect.prop(
    "η solves its score equation, and scales with the data",
    [residuals, fc.oneof(likelihoods, fc.constant(lopsided)), between(-6, 6)],
    ([sample, f, power]) =>
      Effect.gen(function* () {
        const eta = yield* estimateScale(sample, f)
        assert.closeTo(
          mean(sample, (x) => 1 + f.h(x / eta)),
          0,
          1e-11
        )
        assert.closeTo(
          (yield* estimateScale(
            sample.map((x) => x * 10 ** power),
            f
          )) /
            10 ** power,
          eta,
          1e-11 * eta
        )
      })
  )

  it.effect("under t4, η exists with 79% zeros and not with 81%", () =>
    Effect.gen(function* () {
      const withZeros = (count) => Array.from({ length: 100 }, (_, t) => (t < count ? 0 : 1))
      assert.closeTo(yield* estimateScale(withZeros(79), studentT(4)), Math.sqrt(0.025), 1e-10)
      assert.strictEqual((yield* Effect.flip(estimateScale(withZeros(81), studentT(4))))._tag, "ScaleNotIdentified")
      assert.strictEqual((yield* Effect.flip(estimateScale(withZeros(100), gaussian)))._tag, "ScaleNotIdentified")
    })
  )

  it.each([
    [studentT(2), /above 2/],
    [generalizedGaussian(Number.NaN), /above 0.05/],
    [{ ...lopsided, h: (x) => 2 * lopsided.h(x) }, /h is not x times/],
    [{ ...lopsided, xhPrime: lopsided.h }, /xhPrime is not/],
    [{ ...lopsided, h: () => assert.fail("broken") }, /threw.*broken/]
  ])("a faulty likelihood is refused with its fault (%#)", (f, reason) => {
    const error = Effect.runSync(Effect.flip(estimateScale([1, -2, 0.5], f)))
    assert.strictEqual(error._tag, "InvalidLikelihood")
    assert.match(error.message, reason)
  })

  it.effect("residuals that are not numbers are refused", () =>
    Effect.gen(function* () {
      assert.include(yield* Effect.flip(estimateScale([1, null], gaussian)), { _tag: "NonFiniteReturn", index: 1 })
      assert.strictEqual((yield* Effect.flip(estimateScale([], gaussian)))._tag, "TooFewObservations")
    })
  )
})

describe("choosing and mixing likelihoods", () => {
  it.effect.prop("the choice has the least A in the pool, and the mixture's is no larger", [residuals], ([sample]) =>
    Effect.gen(function* () {
      const least = Math.min(...(yield* Effect.forEach(Pool.standard, (f) => plainA(sample, f))))
      const choice = yield* chooseLikelihood(sample)
      assert.closeTo(choice.A / least, 1, 1e-8)
      assert.closeTo(choice.eta, yield* estimateScale(sample, choice.likelihood), 1e-11)

      const { likelihood, eta, A } = yield* mixLikelihoods(sample)
      assert.isAtMost(A, least * (1 + 1e-8))
      assert.closeTo((yield* plainA(sample, likelihood)) / A, 1, 1e-8)
      assert.closeTo(yield* estimateScale(sample, likelihood), eta, 1e-10)
      assert.closeTo(
        likelihood.components.reduce((sum, { weight }) => sum + weight, 0),
        1,
        1e-12
      )
    })
  )

  it.each(["t:5", "gg:1", "gg:3"])("a long sample from %s chooses its own density", (law) => {
    const choice = Effect.runSync(chooseLikelihood(lawOf(law).sample(RandomStream.make(2), 200_000)))
    assert.strictEqual(label(choice.likelihood.spec), law)
  })

  it.effect("a user's own likelihood competes in a pool, signs and all", () =>
    Effect.gen(function* () {
      const sample = lawOf("skew-t:8,0.6").sample(RandomStream.make(3), 2000)
      const { ranking } = yield* chooseLikelihood(sample, [gaussian, lopsided, generalizedGaussian(0.4)])
      assert.closeTo(ranking.find(({ likelihood }) => likelihood === lopsided).A, yield* plainA(sample, lopsided), 1e-8)
    })
  )
})
