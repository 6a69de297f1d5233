import { assert, describe, it } from "@effect/vitest"
import * as InnovationLaw from "@effect-garch/distributions/InnovationLaw"
import * as QuasiLikelihood from "@effect-garch/distributions/QuasiLikelihood"
import * as RandomStream from "@effect-garch/distributions/RandomStream"
import { Executor } from "@effect-garch/executor/Executor"
import * as Progress from "@effect-garch/executor/Progress"
import { simulate } from "@effect-garch/garch-model/simulate"
import { populationEfficiency } from "@effect-garch/inference/PopulationEfficiency"
import { estimate } from "@effect-garch/pipeline/estimate"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { MonteCarloResult } from "../src/MonteCarloResult.js"
import { monteCarlo } from "../src/monteCarlo.js"

const small = {
  parameters: { omega: 0.1, alpha: [0.2], beta: [0.7] },
  innovations: ["t:5", "gg:1"],
  n: 500,
  replications: 4,
  seed: 7,
  estimators: { gaussian: { method: "gaussian" }, auto: {} }
}

describe("monteCarlo", () => {
  it.effect("fits each replication to its own stream, which a user can draw again", () =>
    Effect.gen(function* () {
      const { laws } = yield* monteCarlo(small)
      const innovation = yield* InnovationLaw.parse("gg:1")
      const betas = yield* Effect.forEach([0, 1, 2, 3], (index) =>
        simulate(small.parameters, { n: 500, innovation, seed: RandomStream.make(7).split(1).split(index) }).pipe(
          Effect.flatMap(({ returns }) => estimate(returns, { mean: "zero" })),
          Effect.map(({ parameters }) => parameters.beta[0])
        )
      )
      const { parameters, chosen } = laws[1].estimators[1]
      assert.closeTo(parameters[2].bias.value, betas.reduce((sum, beta) => sum + beta) / 4 - 0.7, 1e-12)
      assert.strictEqual(
        chosen.reduce((sum, { count }) => sum + count, 0),
        4
      )
      assert.isEmpty(laws[1].estimators[0].chosen)
    })
  )

  it.effect("round-trips through JSON, and counts replications as progress", () =>
    Effect.gen(function* () {
      const updates = []
      const listener = Progress.layer((update) => Effect.sync(() => updates.push(update)))
      const result = yield* Effect.provide(monteCarlo(small), listener)
      const json = Schema.parseJson(MonteCarloResult)
      assert.deepEqual(Schema.decodeSync(json)(Schema.encodeSync(json)(result)), result)
      assert.include(updates.at(-1), { unit: "replications", done: 8, total: 8 })
    })
  )

  it.effect("takes the model and the parametrisation from the truth", () =>
    Effect.gen(function* () {
      const parameters = { mu: 0.3, sigma: 0.5, a: [0.3, 0.4], g: [0.8, 0.2], b: [] }
      const { laws } = yield* monteCarlo({ ...small, parameters, innovations: ["gaussian"], n: 20_000, coverage: true })
      const found = laws[0].estimators[0].parameters
      assert.deepEqual(
        found.map(({ name }) => name),
        ["mu", "sigma", "a1", "a2", "g1", "g2"]
      )
      for (const { name, rootMeanSquaredError, coverage } of found) {
        assert.isBelow(rootMeanSquaredError, 0.12, name)
        assert.isAtLeast(coverage.value, 0.5, name)
      }
    })
  )

  it.effect("finds the bias that theory gives an unscaled fit, and none once it is scaled", () =>
    Effect.gen(function* () {
      const estimators = { unscaled: { method: "unscaled", likelihood: "t:4" }, scaled: { likelihood: "t:4" } }
      const { laws } = yield* monteCarlo({ ...small, innovations: ["gaussian"], n: 4000, replications: 40, estimators })
      const { eta } = yield* populationEfficiency(QuasiLikelihood.studentT(4), InnovationLaw.gaussian)
      const [unscaled, scaled] = laws[0].estimators.map(({ parameters }) => parameters[1].bias)
      assert.closeTo(unscaled.value, 0.2 * (eta * eta - 1), 0.012)
      assert.closeTo(scaled.value, 0, 0.01)
    })
  )

  it.effect("counts replications whose process explodes", () =>
    Effect.gen(function* () {
      const { laws } = yield* monteCarlo({ ...small, parameters: { omega: 1, alpha: [50], beta: [0.9] } })
      assert.deepInclude(laws[0].estimators[1], { succeeded: 0, parameters: [] })
      assert.include(laws[0].estimators[1].failures[0], { error: "ExplosiveProcess", count: 4, firstReplication: 0 })
      assert.deepInclude(laws[0].comparisons[0], { pairs: 0, ratios: [] })
    })
  )

  it.effect("counts one estimator's failures, and compares only where both succeeded", () =>
    Effect.gen(function* () {
      // Three quarters of these shocks are zero, and t:2.5 has no scale once 5/7 are.
      const sparse = { family: "empirical", values: [-1, 1, 0, 0, 0, 0, 0, 0] }
      const estimators = { gaussian: { method: "gaussian" }, heavy: { likelihood: "t:2.5" } }
      const { laws } = yield* monteCarlo({ ...small, innovations: [sparse], replications: 10, estimators })
      const [gaussian, heavy] = laws[0].estimators
      assert.strictEqual(gaussian.succeeded, 10)
      assert.strictEqual(heavy.failures[0].error, "TooManyZeros")
      assert.strictEqual(heavy.succeeded + heavy.failures[0].count, 10)
      assert.strictEqual(laws[0].comparisons[0].pairs, heavy.succeeded)
    })
  )

  it.effect("counts every replication of a job that crashed, and keeps the others", () =>
    Effect.gen(function* () {
      const submit = (job, input) =>
        input.from === 100 ? Effect.succeed({ _tag: "Crashed", reason: "out of memory" }) : job.handle(input)
      const design = { ...small, innovations: ["t:5"], n: 100, replications: 130 }
      const { laws } = yield* Effect.provideService(monteCarlo(design), Executor, { capacity: 2, submit })
      assert.strictEqual(laws[0].estimators[0].succeeded, 100)
      assert.include(laws[0].estimators[0].failures[0], { error: "JobCrashed", count: 30, firstReplication: 100 })
      assert.strictEqual(laws[0].comparisons[0].pairs, 100)
    })
  )

  it.each([["t:1"], [{ family: "student-t", shape: 1 }], [{}], [null]])("refuses the law %j", (law) => {
    assert.strictEqual(Effect.runSync(Effect.flip(monteCarlo({ ...small, innovations: [law] })))._tag, "InvalidLaw")
  })

  it.each([
    [{ runs: 10 }, "runs", "is not an option"],
    [{ n: undefined }, "n", "whole number"],
    [{ replications: 1 }, "replications", "from 2 to"],
    [{ innovations: [] }, "innovations", "1 to 100"],
    [{ parameters: { omega: 1, alpha: 0.1, beta: [] } }, "parameters", "a list for each"],
    [{ parameters: { omega: 1, alpha: [0.1], beta: [1] } }, "parameters", "beta must sum"],
    [{ parameters: { sigma: -1, a: [0.1], b: [] } }, "parameters", "sigma must be above 0"],
    [{ estimators: {} }, "estimators", "1 to 20"],
    [{ estimators: { mine: "mle" } }, "estimators.mine", "true-density"],
    [{ estimators: { mine: { methd: "mle" } } }, "estimators.mine.methd", "is not an option"],
    [{ estimators: { mine: { likelihood: "t" } } }, "estimators.mine.likelihood", "needs a shape"],
    [{ estimators: { mine: { p: 2 } } }, "estimators.mine.p", "follows from the parameters"],
    [{ estimators: { mle: "true-density" }, innovations: ["stable:1.5"] }, "estimators.mle", "needs a density"],
    [{ estimators: { ["__proto__"]: {} } }, "estimators", "cannot be named"],
    [{ comparisons: [["auto", "toString"]] }, "comparisons", '"toString"']
  ])("refuses %j", (change, option, reason) => {
    const error = Effect.runSync(Effect.flip(monteCarlo({ ...small, ...change })))
    assert.include(error, { _tag: "InvalidDesign", option })
    assert.include(error.message, reason)
  })
})
