import { assert, describe, it } from "@effect/vitest"
import { fit } from "@effect-garch/pipeline"
import { meanOf, meanSquareOf } from "@effect-garch/support/vectors"
import * as Effect from "effect/Effect"
import { forecast, forecastPaths } from "../src/index.js"
import { lowerTail, shockLawUnder } from "../src/internal/risk/lowerTail.js"
import { shrinkShocks } from "../src/internal/risk/typicalTail.js"
import { assertClose, sp500 } from "./support.js"

const sample = (n) => Float64Array.from(sp500.slice(0, n))
const shrunkLaw = shockLawUnder("penalized")

describe("the tail of auto", () => {
  it("moves towards Student's t with 4 degrees of freedom on a short sample", () => {
    const [own, shrunk] = [lowerTail, shrunkLaw].map((lawOf) => lawOf(sample(80), 0.05))
    const [weight, scale] = [0.92 ** 3, 1.03 * Math.sqrt(meanSquareOf(sample(80)) / 2)]
    // The quantile and the expected shortfall of t₄ at 1%, from tables.
    assertClose(shrunk.quantile(0.01), (1 - weight) * own.quantile(0.01) - weight * scale * 3.746947, 1e-6)
    assertClose(shrunk.mean(0.01), (1 - weight) * own.mean(0.01) - weight * scale * 5.220584, 1e-6)
  })

  it("is the sample's own from 1,000 residuals on", () => {
    assert.strictEqual(shrunkLaw(sample(1000), 0.01).mean(0.01), lowerTail(sample(1000), 0.01).mean(0.01))
  })

  it("moves with the units of the sample", () => {
    const moved = sample(80).map((value) => 3 * value)
    assertClose(shrunkLaw(moved, 0.01).mean(0.01), 3 * shrunkLaw(sample(80), 0.01).mean(0.01), 1e-9)
  })

  it("reaches the days that a portfolio's paths draw, in their order", () => {
    const [own, shrunk] = [sample(80), shrinkShocks("penalized", sample(80))]
    assert.isTrue(own.every((value, t) => own.every((other, s) => value <= other || shrunk[t] > shrunk[s])))
    assertClose(meanOf(shrunk.toSorted().subarray(0, 4)), shrunkLaw(own, 0.05).mean(0.05), 0.03)
    assertClose(meanSquareOf(shrunk), meanSquareOf(own), 0.1)
  })

  it.effect("is the same in the next period's risk and in the first step of the paths", () =>
    Effect.gen(function* () {
      const model = yield* fit(sample(80), { model: "auto" })
      const { risk } = yield* forecast(model, { horizon: 1, levels: [0.01] })
      const paths = yield* forecastPaths(model, { horizon: 1, paths: 50_000 })
      const first = Float64Array.from(paths.returns, ([value]) => value).sort()
      assertClose(-first[500], risk[0].valueAtRisk, 0.05)
      assertClose(-meanOf(first.subarray(0, 500)), risk[0].expectedShortfall, 0.06)
    })
  )
})
