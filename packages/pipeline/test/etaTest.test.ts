import * as Effect from "effect/Effect"
import { describe, expect, it } from "vitest"
import { simulated } from "../../estimators/test/support.js"
import { fit } from "../src/index.js"

const fitted = (sample, config) => Effect.runSync(fit(simulated(sample), config))

const rejections = (law, n, config, samples = 300) =>
  Array.from({ length: samples }, (_, seed) => fitted({ law, n, seed }, config)).filter(
    ({ etaTest }) => etaTest.pValue < 0.05
  ).length / samples

describe("a fit's test of η = 1", () => {
  it.each([
    ["t:5", 500],
    ["t:5", 1000],
    ["t:10", 500]
  ])("rejects at most 8%% of samples of %s shocks, %d long, under that likelihood", (law, n) => {
    expect(rejections(law, n, { likelihood: law })).toBeLessThanOrEqual(0.08)
  })

  it.each([
    ["t:10", "t:5"],
    ["t:5", "t:10"]
  ])("rejects most samples of 1,000 %s shocks under %s", (law, likelihood) => {
    expect(rejections(law, 1000, { likelihood }, 100)).toBeGreaterThan(0.7)
  })

  it("is the one behind the p-value and the interval of eta", () => {
    const { eta, etaTest } = fitted({ law: "t:10", n: 500 }, { likelihood: "t:5" })
    expect(etaTest.standardError).toBeGreaterThan(eta.standardError)
    expect(eta.pValue).toBeCloseTo(etaTest.pValue, 10)
    expect(eta.interval[1] - eta.estimate).toBeCloseTo(1.96 * etaTest.standardError, 4)
  })

  it("says whether the data chose the likelihood", () => {
    expect(fitted({ law: "t:5" }, {}).etaTest.likelihoodChosen).toBe(true)
    expect(fitted({ law: "t:5" }, { likelihood: "t:5" }).etaTest).not.toHaveProperty("likelihoodChosen")
  })
})
