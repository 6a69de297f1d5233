import { assert, describe, it } from "@effect/vitest"
import * as InnovationLaw from "@effect-garch/distributions/InnovationLaw"
import * as QuasiLikelihood from "@effect-garch/distributions/QuasiLikelihood"
import * as Effect from "effect/Effect"
import * as FastCheck from "effect/FastCheck"
import { populationEfficiency } from "../src/PopulationEfficiency.js"

const between = (low, high) => FastCheck.integer({ min: low * 100, max: high * 100 }).map((x) => x / 100)
const lawWithDensity = FastCheck.oneof(
  between(2.25, 60).map((shape) => ({ family: "student-t", shape })),
  between(0.25, 8).map((shape) => ({ family: "generalized-gaussian", shape })),
  FastCheck.record({ family: FastCheck.constant("skewed-t"), shape: between(2.5, 30), skew: between(-0.75, 0.75) })
)
const anyLaw = FastCheck.oneof(
  { weight: 8, arbitrary: lawWithDensity },
  { weight: 1, arbitrary: between(1.25, 1.75).map((shape) => ({ family: "transformed-stable", shape })) },
  {
    weight: 2,
    arbitrary: FastCheck.uniqueArray(between(-50, 50), { minLength: 5 }).map((values) => ({
      family: "empirical",
      values
    }))
  }
)
const anyLikelihood = FastCheck.oneof(
  between(2.25, 40).map(QuasiLikelihood.studentT),
  between(0.25, 2).map(QuasiLikelihood.generalizedGaussian)
)
const under = (likelihood, text) =>
  Effect.flatMap(InnovationLaw.parse(text), (law) => populationEfficiency(likelihood, law))

describe("populationEfficiency", () => {
  it.effect.prop("the true density needs no rescaling and reaches the MLE's bound", [lawWithDensity], ([spec]) =>
    Effect.gen(function* () {
      const law = yield* InnovationLaw.make(spec)
      const { eta, A, mleA } = yield* populationEfficiency(law.density, law)
      assert.closeTo(eta, 1, 1e-10)
      assert.closeTo(A / mleA, 1, 1e-9)
    })
  )

  it.effect.prop("the Gaussian likelihood needs no rescaling, and gains nothing, under every law", [anyLaw], ([spec]) =>
    Effect.gen(function* () {
      const law = yield* InnovationLaw.make(spec)
      const { eta, efficiencyGain, gaussianA, weight } = yield* populationEfficiency(QuasiLikelihood.gaussian, law)
      assert.closeTo(eta, 1, 1e-10)
      assert.isNull(weight)
      if (law.tailIndex > 4) assert.closeTo(efficiencyGain / gaussianA, 0, 1e-9)
      else assert.isNull(efficiencyGain)
    })
  )

  it.effect.prop("η > 1 exactly when E h(ε) < −1", [anyLikelihood, anyLaw], ([likelihood, spec]) =>
    Effect.gen(function* () {
      const law = yield* InnovationLaw.make(spec)
      const { eta } = yield* populationEfficiency(likelihood, law)
      const excess = -1 - law.expect(likelihood.h)
      if (Math.abs(excess) < 1e-9) assert.closeTo(eta, 1, 1e-8)
      else assert.strictEqual(eta > 1, excess > 0)
    })
  )

  it.effect.prop("no likelihood beats the MLE", [anyLikelihood, lawWithDensity], ([likelihood, spec]) =>
    Effect.gen(function* () {
      const { A, mleA } = yield* populationEfficiency(likelihood, yield* InnovationLaw.make(spec))
      assert.isAtLeast(A ?? Number.POSITIVE_INFINITY, mleA * (1 - 1e-9))
    })
  )

  it.effect("matches closed forms for the Laplace likelihood under Gaussian shocks", () =>
    Effect.gen(function* () {
      // h = −√2·|x|, so η = √2·E|ε| and b = |ε|/E|ε| − 1. The Gaussian fit is the MLE, and takes all the weight.
      const found = yield* under(QuasiLikelihood.generalizedGaussian(1), "gaussian")
      const A = Math.PI / 2 - 1
      const exact = {
        eta: 2 / Math.sqrt(Math.PI),
        A,
        efficiencyGain: 0.5 - A,
        weight: 0,
        gaussianA: 0.5,
        crossMoment: 0.5,
        mleA: 0.5
      }
      for (const [name, value] of Object.entries(exact)) assert.closeTo(found[name], value, 1e-12, name)
    })
  )

  it.effect("gives all the weight to the only estimator with a finite variance", () =>
    Effect.gen(function* () {
      assert.include(yield* under(QuasiLikelihood.studentT(4), "t:4"), {
        efficiencyGain: null,
        gaussianA: null,
        weight: 1
      })
      assert.include(yield* under(QuasiLikelihood.generalizedGaussian(4), "t:7"), {
        A: null,
        efficiencyGain: null,
        weight: 0
      })
    })
  )

  it.effect("refuses a likelihood whose shape is outside its family", () =>
    Effect.gen(function* () {
      assert.strictEqual((yield* Effect.flip(under(QuasiLikelihood.studentT(2), "gaussian")))._tag, "InvalidLikelihood")
    })
  )

  it.effect("fails when no scale solves the score equation", () =>
    Effect.gen(function* () {
      const tooThin = yield* Effect.flip(under(QuasiLikelihood.generalizedGaussian(4), "t:3"))
      assert.strictEqual(tooThin._tag, "NoPopulationScale")
      assert.match(tooThin.message, /gg:4.*t:3/)
      const mostlyZeros = yield* InnovationLaw.empirical([-1, 1, ...new Array(20).fill(0)])
      const collapsed = yield* Effect.flip(populationEfficiency(QuasiLikelihood.studentT(4), mostlyZeros))
      assert.strictEqual(collapsed._tag, "NoPopulationScale")
    })
  )
})
