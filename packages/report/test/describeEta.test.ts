import { fit } from "@effect-garch/pipeline"
import * as Effect from "effect/Effect"
import { describe, expect, it } from "vitest"
import { simulated } from "../../estimators/test/support.js"
import { describeEta } from "../src/text/describeEta.js"

const fitted = (returns, config) => Effect.runSync(fit(returns, config))
const mild = simulated({ law: "t:10", n: 3000 })

describe("describeEta", () => {
  it.each([
    ["gg:0.6", {}],
    ["gg:0.6", { likelihood: "t:10", model: "gjr", mean: "zero" }],
    ["skew-t:5,-0.6", { method: "aggregated", p: 2, maxPersistence: 0.99 }]
  ])("gives the bias of the t fit whose shape is estimated, under %s shocks and %j", (law, config) => {
    const returns = simulated({ law, n: 3000 })
    const own = fitted(returns, config)
    const ordinary = fitted(returns, { ...config, method: "mle", likelihood: "t" })
    const ratios = ordinary.volatilities.map((volatility, t) => (volatility / own.volatilities[t]) ** 2)
    const [, shape, size, side] = describeEta(own).match(
      /estimated at ([\d.]+)\) puts the variance ([\d.]+)% too (\w+)/
    )
    expect(Number(shape)).toBeCloseTo(ordinary.shape.estimate, 1)
    expect(side === "high" ? +size : -size).toBeCloseTo(100 * (ratios.reduce((a, b) => a + b) / 3000 - 1), 0)
  })

  it("tests a likelihood that the user fixed, and not one that the data chose", () => {
    expect(describeEta(fitted(mild, { likelihood: "t:4" }))).toMatch(/<0.001, so an unscaled t:4 fit is biased/)
    expect(describeEta(fitted(mild, { likelihood: "t:10" }))).toMatch(/no sign that an unscaled t:10 fit is biased/)
    expect(describeEta(fitted(mild))).not.toMatch(/p-value|biased/)
  })

  it.each(["two-step", "unscaled"])(
    "draws nothing from a standard error that a warning calls invalid: %s",
    (method) => {
      const result = fitted(simulated({ law: "t:3", n: 3000 }), { method, likelihood: "t:8" })
      expect(result.warnings.map(({ _tag }) => _tag)).toContain("HeavyTails")
      expect(describeEta(result)).toContain("no valid test of eta = 1: the tails are too heavy")
      expect(describeEta(result)).not.toMatch(/p-value|std. error|biased/)
    }
  )

  it("says nothing of a Gaussian fit", () => {
    expect(describeEta(fitted(mild, { method: "gaussian" }))).toBeUndefined()
  })
})
