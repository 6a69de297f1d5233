import * as NodeFileSystem from "@effect/platform-node/NodeFileSystem"
import { assert, describe, it } from "@effect/vitest"
import { readSeries } from "@effect-garch/market-data/read"
import { empiricalStudy } from "@effect-garch/studies/empirical"
import * as Effect from "effect/Effect"
import { dataPath, referenceDir } from "./reference.js"

describe.skipIf(!referenceDir)("section 6 on Citigroup", () => {
  it.effect("matches an independent implementation, and chooses the paper's likelihood", () =>
    Effect.gen(function* () {
      const window = { column: "Close", from: "2008-01-02", to: "2010-01-15" }
      const { returns } = yield* readSeries(dataPath("citi_yahoo_2017.csv"), window)
      assert.lengthOf(returns, 514)
      const digits = ({ parameters: { omega, alpha, beta } }) =>
        [omega, ...alpha, ...beta].map((each) => each.estimate.toFixed(3))
      const free = yield* empiricalStudy(returns)
      assert.deepEqual(digits(free.gaussian), ["0.587", "0.252", "0.768"])
      assert.deepEqual(free.twoStep.likelihood, { family: "generalized-gaussian", shape: 1.2 })
      const capped = yield* empiricalStudy(returns, { maxPersistence: 0.9998 })
      assert.deepEqual(digits(capped.gaussian), ["0.706", "0.227", "0.773"])
    }).pipe(Effect.provide(NodeFileSystem.layer))
  )
})
