import { assert, describe, it } from "@effect/vitest"
import * as InnovationLaw from "@effect-garch/distributions/InnovationLaw"
import * as RandomStream from "@effect-garch/distributions/RandomStream"
import { meanOf } from "@effect-garch/support/vectors"
import * as Work from "@effect-garch/support/Work"
import * as Effect from "effect/Effect"
import * as FastCheck from "effect/FastCheck"
import { share, spread, spreadRatios } from "../src/internal/statistics.js"

const normals = (seed, size) => Array.from(InnovationLaw.gaussian.sample(RandomStream.make(seed), size))
const ratiosOf = (top, bottom) => Effect.runSync(Work.run(() => spreadRatios([[top, bottom]], RandomStream.make(0))))[0]

describe("statistics", () => {
  it.prop("spreads match their definitions", [FastCheck.array(FastCheck.integer(), { minLength: 2 })], ([errors]) => {
    const meanSquare = meanOf(errors.map((x) => x * x))
    const variance = (meanOf(errors.map((x) => (x - meanOf(errors)) ** 2)) * errors.length) / (errors.length - 1)
    assert.closeTo(spread(errors).meanSquaredError, meanSquare, 1e-12 * meanSquare)
    assert.closeTo(spread(errors).variance, variance, 1e-12 * variance)
  })

  it("gives a robust variance that is right for a normal law and ignores a wild value", () => {
    assert.closeTo(spread([...normals(1, 50_000), 1e9]).robustVariance, 1, 0.03)
  })

  it("gives Wilson's interval", () => {
    // R: prop.test(81, 263, correct = FALSE)
    const [low, high] = share(81, 263).interval
    assert.closeTo(low, 0.2552885, 1e-7)
    assert.closeTo(high, 0.3662096, 1e-7)
  })

  it("keeps pairs together when it resamples", () => {
    const errors = normals(1, 100)
    const ratios = ratiosOf(
      errors.map((x) => 2 * x),
      errors
    )
    for (const ratio of Object.values(ratios)) assert.deepEqual(ratio, { value: 4, interval: [4, 4] })
  })

  it("gives intervals that hold the true ratio about 95% of the time", () => {
    const holds = Array.from({ length: 200 }, (_, seed) => {
      const [common, extra] = [normals(2 * seed, 200), normals(2 * seed + 1, 200)]
      const [low, high] = ratiosOf(
        common.map((x, i) => x + extra[i]),
        common
      ).variance.interval
      return Number(low < 2 && 2 < high)
    })
    assert.closeTo(meanOf(holds), 0.95, 0.04)
  })

  it("gives no ratio to estimates that never vary", () => {
    assert.deepEqual(ratiosOf([1, 2, 3], [0, 0, 0]), { variance: null, meanSquaredError: null, robustVariance: null })
  })
})
