import * as NodeFileSystem from "@effect/platform-node/NodeFileSystem"
import { assert, describe, it } from "@effect/vitest"
import { readSeries } from "@effect-garch/market-data"
import { estimate } from "@effect-garch/pipeline"
import * as Effect from "effect/Effect"
import { dataPath, referenceDir } from "./reference.js"

describe.skipIf(!referenceDir)("higher orders on real series", () => {
  it.effect("GARCH(2,2) finds Intel's maximum, whose memory is all on the second lag", () =>
    Effect.gen(function* () {
      const window = { column: "INTC", from: "2000-03-21", to: "2004-03-15" }
      const { returns } = yield* Effect.provide(
        readSeries(dataPath("panel_dji30_returns.csv"), window),
        NodeFileSystem.layer
      )
      const { logLikelihood, parameters } = yield* estimate(returns, { p: 2, q: 2, method: "gaussian" })
      assert.closeTo(logLikelihood, 1961.28, 0.01)
      assert.strictEqual(parameters.beta[0], 0)
      assert.closeTo(parameters.beta[1], 0.8476, 1e-4)
    })
  )
})
