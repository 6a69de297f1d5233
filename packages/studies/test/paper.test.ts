/** Small versions of the studies in docs/replication.md. Each bound allows for the Monte Carlo error at its size. */
import { assert, describe, it } from "@effect/vitest"
import * as InnovationLaw from "@effect-garch/distributions/InnovationLaw"
import { simulate } from "@effect-garch/garch-model/simulate"
import * as Effect from "effect/Effect"
import { Designs, empiricalStudy, monteCarlo, normalityStudy, populationTable, simulationTable } from "../src/index.js"

const gapsOf = ({ rows }) => rows.flatMap(({ cells }) => cells.map(({ exact, printed }) => Math.abs(exact - printed)))
const forBeta = ({ ratios }) => ratios.at(-1)

describe("the paper's studies", () => {
  it.effect("Tables 1 and 2 agree with the print, and Tables 3 and 4 only in part", () =>
    Effect.gen(function* () {
      const gaps = (yield* Effect.forEach([1, 2, 3, 4], populationTable)).map(gapsOf)
      assert.deepEqual(
        gaps.map((table) => table.length),
        [50, 80, 50, 60]
      )
      assert.deepEqual(
        gaps.map((table) => table.filter((gap) => gap > 0.01).length),
        [0, 0, 8, 34]
      )
    })
  )

  it.effect("Table 5: the two-step fit is the MLE for b under t:4, and beats the Gaussian fit", () =>
    Effect.gen(function* () {
      // The equality is a limit. At the paper's 3,000, a sample with no visible clustering can have two maxima that tie.
      const design = { ...Designs.table5, innovations: ["t:4"], n: 12_000, replications: 80 }
      const [{ comparisons }] = (yield* monteCarlo(design)).laws
      assert.isAbove(forBeta(comparisons[0]).variance.interval[0], 1)
      assert.closeTo(forBeta(comparisons[1]).variance.value, 1, 0.02)
    })
  )

  it.effect("Table 6: it loses to the Gaussian fit and the MLE under thin tails", () =>
    Effect.gen(function* () {
      const design = { ...Designs.table6, innovations: ["gg:4"], n: 10_000, replications: 60 }
      const [{ comparisons }] = (yield* monteCarlo(design)).laws
      assert.isBelow(forBeta(comparisons[0]).variance.value, 1)
      assert.isAbove(forBeta(comparisons[1]).variance.value, 1.2)
    })
  )

  it.effect("Table 7: under the heaviest tails it chooses the heaviest t, and wins by far", () =>
    Effect.gen(function* () {
      const { laws, printed } = yield* simulationTable(7, { replications: 20 })
      assert.strictEqual(laws[4].innovation, "stable:1.1")
      assert.deepEqual(printed[4][0], { variance: [16.08, 1313, 10.19], meanSquaredError: [16.94, 1445, 9.96] })
      assert.deepEqual(laws[4].estimators[1].chosen, [{ likelihood: "t:2.5", count: 20 }])
      assert.isAbove(forBeta(laws[4].comparisons[0]).meanSquaredError.interval[0], 1.5)
    })
  )

  it.effect("section 5.2: the estimates have Theorem 4's centre and spread", () =>
    Effect.gen(function* () {
      const { parameters, failures } = yield* normalityStudy({ replications: 200 })
      assert.isEmpty(failures)
      assert.deepEqual(
        parameters.map(({ name }) => name),
        ["sigma", "a1", "b1", "eta"]
      )
      for (const { name, mean, standardDeviation, histogram } of parameters) {
        assert.closeTo(mean.value, 0, 0.3, name)
        assert.closeTo(standardDeviation.value, 1, 0.2, name)
        assert.strictEqual(
          histogram.bins.reduce((sum, { count }) => sum + count, histogram.below + histogram.above),
          200
        )
      }
    })
  )

  it.effect("section 6: η shows the bias that estimating a shape leaves under skewed shocks", () =>
    Effect.gen(function* () {
      const innovation = yield* InnovationLaw.parse("skew-t:4.5,0.6")
      const { returns } = yield* simulate(Designs.mleGap.parameters, { n: 20_000, innovation })
      const { unscaled, rescaled } = yield* empiricalStudy(returns)
      assert.strictEqual(rescaled.likelihood.shape, unscaled.likelihood.shape)
      const ratio = unscaled.parameters.alpha[0].estimate / rescaled.parameters.alpha[0].estimate
      assert.closeTo(ratio, rescaled.eta.estimate ** 2, 0.005)
      assert.isBelow(rescaled.etaTest.pValue, 0.05)
    })
  )

  it.effect("the default fit's intervals cover, and it beats the Gaussian fit under t:5", () =>
    Effect.gen(function* () {
      const [law] = (yield* monteCarlo({ ...Designs.coverage, innovations: ["t:5"], replications: 200 })).laws
      for (const { name, coverage } of law.estimators[1].parameters) assert.closeTo(coverage.value, 0.95, 0.05, name)
      assert.isAbove(forBeta(law.comparisons[0]).meanSquaredError.interval[1], 1.4)
      assert.isAbove(forBeta(law.comparisons[0]).meanSquaredError.interval[0], 1)
    })
  )

  it.effect("auto, aggregated and mixture come close to the MLE", () =>
    Effect.gen(function* () {
      const [law] = (yield* monteCarlo({ ...Designs.mleGap, innovations: ["t:4"], replications: 40 })).laws
      for (const comparison of law.comparisons.slice(1, 4)) {
        assert.closeTo(forBeta(comparison).variance.value, 1, 0.2, comparison.numerator)
      }
    })
  )

  it.effect("refuses a size with an unknown key", () =>
    Effect.gen(function* () {
      assert.include(yield* Effect.flip(normalityStudy({ runs: 5 })), { _tag: "InvalidDesign", option: "runs" })
    })
  )
})
