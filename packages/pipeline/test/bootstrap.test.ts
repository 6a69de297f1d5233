import { assert, describe, it } from "@effect/vitest"
import { InnovationLaw, RandomStream } from "@effect-garch/distributions"
import * as Effect from "effect/Effect"
import { simulated } from "../../estimators/test/support.js"
import { bootstrap, fit } from "../src/index.js"
import { aboutBootstrap } from "../src/warnings/bootstrap.js"
import { tags } from "./support.js"

/** Gaussian returns whose volatility moves steadily by `factor`, so that no long-run variance describes them. */
const drifting = (factor, seed) =>
  InnovationLaw.gaussian.sample(RandomStream.make(seed), 500).map((x, t) => x * factor ** (t / 500))

const skewed = simulated({ law: "skew-t:5,-0.6", n: 2000, seed: 2 })

describe("bootstrap", () => {
  it.effect("is seeded, and agrees with the sandwich on a long sample", () =>
    Effect.gen(function* () {
      const returns = simulated({ law: "t:10", n: 6000 })
      const { covariance } = yield* fit(returns)
      const { coefficients, failures } = yield* bootstrap(returns, {}, { replications: 199 })
      assert.deepStrictEqual(failures, {})
      coefficients.forEach(({ name, estimate, standardError, interval }, i) => {
        assert.strictEqual(name, covariance.names[i])
        assert.closeTo(standardError / Math.sqrt(covariance.matrix[i][i]), 1, 0.25)
        assert.isTrue(interval[0] < estimate && estimate < interval[1])
      })
      const small = (seed) => bootstrap(returns.subarray(0, 500), {}, { replications: 20, seed })
      assert.deepStrictEqual(yield* small(1), yield* small(1))
      assert.notDeepEqual((yield* small(1)).coefficients, (yield* small(2)).coefficients)
    })
  )

  it.effect.each([
    { factor: 0.4, config: {} },
    { factor: 0.4, config: { method: "gaussian" } },
    { factor: 1, config: { method: "aggregated" } },
    { factor: 3, config: {} },
    { factor: 3, config: { model: "gjr", likelihood: "t:6" } }
  ])("agrees with the sandwich on mu where the long-run variance is no guide: %j", ({ factor, config }) =>
    Effect.gen(function* () {
      const returns = drifting(factor, 1)
      const { parameters } = yield* fit(returns, config)
      const { coefficients } = yield* bootstrap(returns, config, { replications: 49 })
      assert.isBelow(Math.abs(Math.log2(coefficients[0].standardError / parameters.mu.standardError)), 1)
    })
  )

  it.effect.each([
    { method: "mle" },
    { method: "unscaled", likelihood: "t:3" },
    { method: "unscaled", likelihood: "t:3", mean: "zero" },
    { likelihood: "t:3", eta: 1 },
    { firstStep: "t:5" },
    { likelihood: "mixture" }
  ])("centres on the estimates under skewed shocks: %j", (config) =>
    Effect.gen(function* () {
      const { coefficients, warnings } = yield* bootstrap(skewed, config, { replications: 39 })
      // The law of ω has a long right tail, so its interval need only hold it, as the absence of warnings shows.
      for (const { name, estimate, standardError, interval } of coefficients.filter(({ name }) => name !== "omega")) {
        assert.closeTo((interval[0] + interval[1]) / 2, estimate, 1.5 * standardError, name)
      }
      assert.deepStrictEqual(warnings, [])
    })
  )

  it.effect("warns where its samples are unlike the data", () =>
    Effect.gen(function* () {
      // Samples stay near the calm of the first weeks, which the data leave in one jump.
      const jump = simulated({ n: 500 }).map((x, t) => (t < 30 ? 0.02 * x : x))
      const { warnings } = yield* bootstrap(jump, {}, { replications: 49 })
      assert.include(tags({ warnings }), "BootstrapDisagrees")
    })
  )

  it("warns of an interval that leaves out its estimate, and of many failures", () => {
    const coefficients = [{ name: "beta1", estimate: 0.99, standardError: 0.1, interval: [0.5, 0.98] }]
    const warnings = [...aboutBootstrap(coefficients, { sandwich: { names: [], matrix: [] }, failureShare: 0.3 })]
    assert.deepStrictEqual(tags({ warnings }), ["BootstrapOffCenter", "BootstrapIncomplete"])
    assert.deepStrictEqual(warnings[0].parameters, ["beta1"])
  })
})

describe("the warning that mu is biased", () => {
  it.effect.each([
    { returns: skewed, config: { method: "mle" }, warns: true },
    { returns: skewed, config: { method: "unscaled", likelihood: "gg:1" }, warns: true },
    { returns: skewed, config: { method: "mle", mean: "zero" }, warns: false },
    { returns: skewed, config: { likelihood: "t:5" }, warns: false },
    { returns: simulated({ law: "t:5", n: 2000 }), config: { method: "mle" }, warns: false }
  ])("is $warns for $config", ({ returns, config, warns }) =>
    Effect.map(fit(returns, config), (result) => assert.strictEqual(tags(result).includes("BiasedMean"), warns))
  )
})
