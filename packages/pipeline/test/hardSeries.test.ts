import { assert, describe, it } from "@effect/vitest"
import { RandomStream } from "@effect-garch/distributions"
import { simulate } from "@effect-garch/garch-model"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import * as fc from "effect/FastCheck"
import * as Schema from "effect/Schema"
import { lawOf, seeds, simulated } from "../../estimators/test/support.js"
import { FitResult, fit } from "../src/index.js"
import { configs, tags } from "./support.js"

const base = simulated({ law: "t:9", n: 2000 })
const fitted = (returns, config?) => Effect.runSync(fit(returns, config))
const failure = (returns, config?) => Effect.runSync(Effect.flip(fit(returns, config)))
const noise = (seed, n = 1500) => lawOf("gaussian").sample(RandomStream.make(seed), n)
const withZeros = (share, run = 1) => {
  const stream = RandomStream.make(7)
  let stale = false
  return base.map((x, t) => {
    if (t % run === 0) stale = stream.uniform() < share
    return stale ? 0 : x
  })
}

describe("series that cannot be fitted", () => {
  let price = 100
  it.each([
    ["a constant", new Array(500).fill(0.3), "ConstantSeries"],
    ["a constant up to rounding", Array.from({ length: 500 }, (_, t) => 0.1 * (t + 1) - 0.1 * t), "ConstantSeries"],
    ["all zeros", new Float64Array(500), "ConstantSeries"],
    ["nothing", [], "TooFewObservations"],
    ["a handful", [0.1, -0.4, 0.2, 1, -1], "TooFewObservations"],
    ["NaN", base.with(7, Number.NaN), "NonFiniteReturn"],
    ["infinity", base.with(7, Number.NEGATIVE_INFINITY), "NonFiniteReturn"],
    ["null", [...base, null], "NonFiniteReturn"],
    ["text", Array.from(base, String), "NonFiniteReturn"],
    ["prices", base.map((x) => (price *= Math.exp(x / 100))), "LooksLikePrices"],
    ["huge values", base.map((x) => x * 1e200), "ExtremeScale"],
    ["a price that stops moving", [...base, ...new Array(200).fill(0)], "TooManyZeros"]
  ])("%s", (_, returns, tag) => {
    assert.strictEqual(failure(returns)._tag, tag)
  })
})

describe("series that are fitted with care", () => {
  it("a first return of zero changes little", () => {
    const result = fitted(base.with(0, 0))
    assert.deepStrictEqual(result.warnings, [])
    assert.closeTo(result.parameters.beta[0].estimate, fitted(base).parameters.beta[0].estimate, 0.005)
  })

  it.each([0, 1000, 1999])("one point at −50σ, at position %i, is named", (at) => {
    const result = fitted(base.with(at, -50))
    assert.include(result.warnings.find(({ _tag }) => _tag === "Outlier").message, `Return ${at + 1} `)
  })

  it("returns with no clustering are nearly always said to have none", () => {
    const results = Array.from({ length: 100 }, (_, seed) => fitted(noise(seed)))
    assert.isAtLeast(results.filter((result) => tags(result).includes("NoClustering")).length, 95)
    const onBoundary = results.filter(({ parameters }) => parameters.alpha[0].estimate === 0)
    assert.isNotEmpty(onBoundary)
    for (const { parameters, scaleForm, warnings } of onBoundary) {
      assert.includeMembers(tags({ warnings }), ["NoClustering", "BoundaryEstimate"])
      for (const each of [parameters.alpha[0], parameters.beta[0], scaleForm.a[0]]) assert.isNull(each.standardError)
      assert.closeTo(parameters.mu.standardError, 1 / Math.sqrt(1500), 0.003)
    }
  })

  it.prop("a break in variance is located", [seeds, fc.constantFrom(0.2, 2, 10)], ([seed, ratio]) => {
    const { warnings } = fitted(noise(seed).map((x, t) => (t < 600 ? x : ratio * x)))
    assert.closeTo(
      Number(/at return (\d+)/.exec(warnings.find(({ _tag }) => _tag === "VarianceBreak").message)[1]),
      600,
      80
    )
  })

  it("one outlier is not taken for a break", () => {
    const parameters = { omega: 0.05, alpha: [0.05], beta: [0.9] }
    for (let seed = 0; seed < 30; seed++) {
      assert.notInclude(
        tags(fitted(simulated({ parameters, law: "gaussian", n: 1000, seed }).with(800, -15))),
        "VarianceBreak"
      )
    }
  })

  it.prop("with an outlier, a model never fits worse than one nested in it", [seeds], ([seed]) => {
    const returns = simulated({ n: 250, seed }).with(142, -20)
    const [arch, garch, larger] = [{ q: 0 }, {}, { p: 2 }].map(
      (orders) => fitted(returns, { method: "gaussian", ...orders }).logLikelihood
    )
    assert.isAtLeast(garch, arch - 1e-6)
    assert.isAtLeast(larger, garch - 1e-6)
  })

  it("a presample in the wrong units is refused", () => {
    assert.include(
      failure(
        base.map((x) => x / 100),
        { presample: 1 }
      ),
      { _tag: "InvalidConfig", option: "presample" }
    )
  })

  it("subtracting a constant does not hide stale prices", () => {
    const stale = withZeros(0.5, 20)
    const shifted = stale.map((x) => x - 0.01)
    assert.strictEqual(failure(shifted, { likelihood: "t:4" })._tag, "TooManyZeros")
    assert.deepStrictEqual(tags(fitted(shifted)), tags(fitted(stale)))
    assert.closeTo(fitted(shifted).parameters.beta[0].estimate, fitted(stale).parameters.beta[0].estimate, 1e-6)
  })

  it.prop(
    "an aggregate keeps to the cap on persistence",
    [seeds, fc.constantFrom(0.8, 1)],
    ([seed, maxPersistence]) => {
      const { stationarity } = fitted(simulated({ n: 500, seed }), {
        method: "aggregated",
        model: "gjr",
        maxPersistence
      })
      assert.isAtMost(stationarity.persistence, maxPersistence + 1e-9)
      assert.isBelow(stationarity.halfLife ?? 0, 1e10)
    }
  )

  it("persistence above 1 is allowed, with a warning and no long-run variance", () => {
    const result = fitted(
      simulated({ parameters: { omega: 0.05, alpha: [0.35], beta: [0.7] }, n: 20_000, law: "gg:1" })
    )
    assert.isAbove(result.stationarity.persistence, 1)
    assert.isNull(result.stationarity.longRunVariance)
    assert.include(tags(result), "NearIntegrated")
    assert.notInclude(tags(result), "NotStrictlyStationary")
  })

  it.each([
    ["HeavyTails", simulated({ law: "t:3", n: 5000 }), {}],
    ["DoubtfulLongRun", base.map((x, t) => x * 0.994 ** t), { method: "gaussian" }],
    ["LargeMean", base.map((x) => 1 + x / 100), {}],
    ["LargePresample", base, { presample: 100 }],
    ["ShortSample", base.subarray(0, 100), {}],
    ["PersistenceCapped", base, { maxPersistence: 0.8 }],
    ["MeanIgnored", base.map((x) => 1 + x / 100), { mean: "zero" }],
    ["Autocorrelated", base.map((_, t) => base.subarray(t, t + 9).reduce((sum, x) => sum + x)), {}],
    ["WeightAdjusted", base, { method: "aggregated", likelihood: "gaussian" }],
    ["UnscaledBias", base, { method: "unscaled", likelihood: "t:3" }],
    [
      "NotStrictlyStationary",
      Effect.runSync(simulate({ omega: 1, alpha: [0.4], beta: [0.8] }, { n: 300, burnIn: 0 })).returns,
      { presample: 1 }
    ]
  ])("%s", (tag, returns, config) => {
    assert.include(tags(fitted(returns, config)), tag)
  })
})

describe.each(["zero", "constant"])("zero returns, with a %s mean", (mean) => {
  it.each([0.3, 0.5, 0.7, 0.9])("a share of %f gives a sane fit with a warning", (share) => {
    const result = fitted(withZeros(share), { mean })
    assert.include(tags(result), "ManyZeros")
    assert.isBelow(result.parameters.alpha[0].estimate, 0.3)
    assert.isBelow(result.stationarity.persistence, 1.02)
  })

  it.each([
    [0.9, 1],
    [0.5, 20],
    [0.1, 50]
  ])("a share of %f in runs of %i is an error under t4, which auto avoids", (share, run) => {
    assert.match(failure(withZeros(share, run), { mean, likelihood: "t:4" }).message, /are exactly zero.*t:4/)
    const result = fitted(withZeros(share, run), { mean })
    assert.include(tags(result), "ManyZeros")
    assert.notInclude(tags(result), "StepsDisagree")
  })
})

describe("any numeric array", () => {
  const long = { minLength: 30, maxLength: 150 }
  const arrays = fc.oneof(
    fc.array(fc.double(), { maxLength: 60 }),
    fc.array(fc.double({ noNaN: true, noDefaultInfinity: true }), long),
    fc.array(fc.double({ min: -1e9, max: 1e9, noNaN: true }), long),
    fc.array(fc.integer({ min: -1, max: 1 }), long),
    fc.array(fc.constantFrom(0, 0, 0, 0, 0, 0, 0, 0, 1, -1e6), long),
    fc.array(fc.constantFrom(-1, 1), long),
    fc.array(fc.integer({ min: 1e7, max: 1e7 + 2 }), long),
    fc
      .tuple(seeds, fc.integer({ min: -20, max: 20 }))
      .map(([seed, growth]) => noise(seed, 100).map((x, t) => x * Math.exp((growth * t) / 40)))
  )

  it.effect.prop(
    "gives a finite result or a typed error",
    [arrays, configs],
    ([returns, config]) =>
      Effect.gen(function* () {
        const outcome = yield* Effect.either(fit(returns, config))
        if (Either.isLeft(outcome)) return assert.notMatch(outcome.left.message, /undefined|^$/)
        // The schema admits no NaN and no infinity.
        const { warnings } = yield* Schema.encode(FitResult)(outcome.right)
        for (const { message } of warnings) assert.notMatch(message, /NaN|Infinity|undefined/)
      }),
    { fastCheck: { numRuns: 400 } }
  )
})
