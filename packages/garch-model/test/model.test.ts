import { assert, describe, it } from "@effect/vitest"
import { InnovationLaw, RandomStream } from "@effect-garch/distributions"
import * as Effect from "effect/Effect"
import { growthRate } from "../src/growthRate.js"
import { Model, Parameters, Recursion, Stationarity, simulate } from "../src/index.js"
import { parameters, plainVariances } from "./support.js"

const noise = InnovationLaw.gaussian.sample(RandomStream.make(1), 60)
const garch = { omega: 0.05, alpha: [0.1], beta: [0.85] }

describe("Parameters", () => {
  it.prop("the two parametrisations round-trip", [parameters], ([usual]) => {
    const back = Parameters.fromScaleForm(Parameters.toScaleForm(usual))
    assert.hasAllKeys(back, Object.keys(usual))
    Parameters.toArray(usual).forEach((value, i) => {
      assert.closeTo(Parameters.toArray(back)[i], value, 1e-15 * Math.abs(value))
    })
  })

  it("the paper's design is (0.25, 0.0875, 0.3) in the usual form", () => {
    assert.deepStrictEqual(
      Parameters.toArray(Parameters.fromScaleForm({ sigma: 0.5, a: [0.35], b: [0.3] })),
      [0.25, 0.0875, 0.3]
    )
  })

  it.each([
    [{ omega: 0 }, /omega/],
    [{ alpha: [] }, /alpha/],
    [{ alpha: [-0.1] }, /alpha/],
    [{ gamma: [-0.2] }, /alpha \+ gamma/],
    [{ gamma: [0, 0] }, /as many/],
    [{ beta: [0.6, 0.4] }, /less than 1/],
    [{ mu: Number.NaN }, /finite/]
  ])("%j is refused", (change, reason) => {
    assert.match(Effect.runSync(Effect.flip(Parameters.validate({ ...garch, ...change }))).message, reason)
  })
})

describe("Model", () => {
  it("an order out of range is named", () => {
    const error = Effect.runSync(Effect.flip(Model.validate(Model.make({ q: 51 }))))
    assert.strictEqual(error.message, `The model's "q" must be a whole number from 0 to 50, but is 51.`)
  })
})

describe("Recursion", () => {
  it.prop("matches the textbook loop, in one piece or two", [parameters], ([given]) => {
    const head = Recursion.run(given, Recursion.initial(given, 1.3), noise.subarray(0, 2))
    const tail = Recursion.run(given, head.state, noise.subarray(2))
    const variances = [...head.variances, ...tail.variances]
    plainVariances(given, noise, 1.3).forEach((expected, t) => {
      assert.closeTo(variances[t], expected, 1e-13 * expected)
    })
  })

  it.prop("forecasts reach the long-run variance, halving their distance in a half-life", [parameters], ([given]) => {
    const { longRunVariance, halfLife } = Stationarity.of(given, 0.6)
    const path = Recursion.expectedVariances(given, Recursion.initial(given, 1e300), {
      horizon: 30_000,
      negativeShare: 0.6
    })
    assert.closeTo(path.at(-1) / longRunVariance, 1, 1e-10)
    assert.closeTo((path[171] / path[170]) ** halfLife, 0.5, 1e-3)
  })
})

describe("Stationarity", () => {
  it("persistence 1 has no long-run variance, yet is strictly stationary", () => {
    const integrated = { omega: 0.1, alpha: [0.25], beta: [0.75] }
    assert.include(Stationarity.of(integrated, 0.5), { persistence: 1, halfLife: null, longRunVariance: null })
    assert.isBelow(Stationarity.lyapunovExponent(integrated, InnovationLaw.gaussian), 0)
  })

  it("Gaussian ARCH(1) turns explosive at α = 2·exp(Euler's constant), as Nelson (1990) found", () => {
    const edge = { omega: 1, alpha: [2 * Math.exp(0.5772156649015329)], beta: [] }
    assert.closeTo(Stationarity.lyapunovExponent(edge, InnovationLaw.gaussian), 0, 1e-9)
  })

  it("the exponent by simulation agrees with the one by quadrature", () => {
    const exact = Stationarity.lyapunovExponent({ ...garch, gamma: [0.2] }, InnovationLaw.gaussian)
    const padded = { omega: 1, alpha: [0.1, 0], gamma: [0.2, 0], beta: [0.85, 0] }
    assert.closeTo(Stationarity.lyapunovExponent(padded, InnovationLaw.gaussian), exact, 0.002)
    assert.strictEqual(growthRate({ omega: 1, alpha: [0], beta: [] }, { residuals: noise }), Number.NEGATIVE_INFINITY)
  })

  it.effect("GJR's long-run variance follows the skew of the shocks", () =>
    Effect.gen(function* () {
      const innovation = yield* InnovationLaw.parse("skew-t:20,-0.7")
      const gjr = { omega: 0.3, alpha: [0.02], gamma: [0.3], beta: [0.5] }
      const { returns } = yield* simulate(gjr, { n: 400_000, innovation })
      const variance = returns.reduce((sum, x) => sum + x * x, 0) / returns.length
      assert.closeTo(variance / Stationarity.of(gjr, Stationarity.negativeShare(innovation)).longRunVariance, 1, 0.02)
      assert.isAbove(variance / Stationarity.of(gjr, 0.5).longRunVariance, 1.08)
    })
  )
})

describe("simulate", () => {
  it.effect.prop("is seeded, and its volatilities obey the recursion", [parameters], ([given]) =>
    Effect.gen(function* () {
      const { returns, volatilities } = yield* simulate(given, { n: 400, seed: 5 })
      assert.deepStrictEqual((yield* simulate(given, { n: 400, seed: 5 })).returns, returns)
      assert.notDeepEqual((yield* simulate(given, { n: 400, seed: 6 })).returns, returns)
      assert.closeTo(plainVariances(given, returns, 1).at(-1) / volatilities.at(-1) ** 2, 1, 1e-9)
    })
  )

  it.effect("fails by name on bad options and on an explosion", () =>
    Effect.gen(function* () {
      assert.match((yield* Effect.flip(simulate(garch, { n: 0 }))).message, /"n" must be a whole number/)
      assert.match((yield* Effect.flip(simulate(garch, { n: 9, sed: 1 }))).message, /"sed" is not an option/)
      assert.strictEqual((yield* Effect.flip(simulate({ ...garch, alpha: [50] }, { n: 9 })))._tag, "ExplosiveProcess")
    })
  )
})

it("the growth rate of GJR(1,1) is the mean log of each shock's factor, as the recursion with an idle second lag finds", () => {
  const residuals = Float64Array.from({ length: 20_000 }, (_, t) => 1.5 * Math.sin(t * t))
  const single = growthRate({ omega: 1, alpha: [0.03], gamma: [0.2], beta: [0.9] }, { residuals })
  const factors = residuals.map((z) => Math.log(0.9 + (z < 0 ? 0.23 : 0.03) * z * z))
  assert.closeTo(single, factors.reduce((sum, each) => sum + each) / residuals.length, 1e-12)
  assert.closeTo(single, growthRate({ omega: 1, alpha: [0.03, 0], gamma: [0.2, 0], beta: [0.9] }, { residuals }), 1e-4)
})
