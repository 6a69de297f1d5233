import { assert, describe, it } from "@effect/vitest"
import { InnovationLaw } from "@effect-garch/distributions"
import { simulate } from "@effect-garch/garch-model"
import * as Effect from "effect/Effect"
import { fit } from "../src/fit.js"

const draw = (n, seed, parameters = { omega: 0.5, alpha: [0.15], beta: [0.8] }, law = "gaussian") =>
  Effect.runSync(
    Effect.flatMap(InnovationLaw.parse(law), (innovation) => simulate(parameters, { n, seed, innovation }))
  ).returns

/** With the inverse Hessian as the covariance, the cut is that of the plain likelihood ratio. */
const classical = { method: "gaussian", covariance: "hessian" }
const cut = 3.841459

const deviance = (returns, config, free, fix) =>
  Effect.map(fit(returns, { ...config, fix }), ({ logLikelihood }) => 2 * (free.logLikelihood - logLikelihood))

describe("a profile interval", () => {
  it.effect.each(["garch", "igarch", "egarch"])("ends where fixing the coefficient costs the cut: %s", (model) =>
    Effect.gen(function* () {
      const [returns, config] = [draw(1000, 1), { ...classical, model }]
      const result = yield* fit(returns, { ...config, interval: "profile" })
      for (const name of ["omega", "alpha", "beta"]) {
        const [{ interval }] = [result.parameters[name]].flat()
        for (const end of interval) assert.closeTo(yield* deviance(returns, config, result, { [name]: end }), cut, 0.01)
      }
      assert.deepStrictEqual(result.scaleForm.b[0].interval, result.parameters.beta[0].interval)
      assert.strictEqual(result.parameters.omega.model, model === "garch" ? undefined : model)
    })
  )

  it.effect("reaches the bounds where the data say nothing", () =>
    Effect.gen(function* () {
      const { alpha, beta } = (yield* fit(draw(300, 3, { omega: 1, alpha: [0], beta: [0] }), { interval: "profile" }))
        .parameters
      assert.strictEqual(alpha[0].interval[0], 0)
      assert.isAbove(alpha[0].interval[1], 0.01)
      assert.deepStrictEqual(beta[0].interval, [0, 1])
    })
  )

  it.effect("spans a set in two pieces", () =>
    Effect.gen(function* () {
      const returns = draw(250, 30, { omega: 0.05, alpha: [0.1], beta: [0.85] }, "t:5")
      const result = yield* fit(returns, { ...classical, interval: "profile" })
      const [low, high] = result.parameters.beta[0].interval
      const grid = Array.from({ length: 50 }, (_, i) => i / 50)
      const deviances = yield* Effect.forEach(grid, (beta) => deviance(returns, classical, result, { beta }))
      const isSpanned = (i) => low <= grid[i] && grid[i] <= high
      assert.isTrue(deviances.every((value, i) => value > cut || isSpanned(i)))
      assert.isTrue(deviances.some((value, i) => value > cut && isSpanned(i)))
    })
  )

  it.effect.each([{}, { method: "gaussian" }, { targetVariance: true }])(
    "is as wide as the sandwich's in a long sample: %j",
    (config) =>
      Effect.gen(function* () {
        const returns = draw(30_000, 2, { omega: 0.2, alpha: [0.2], beta: [0.6] }, "gg:1")
        const [wald, profile] = [yield* fit(returns, config), yield* fit(returns, { ...config, interval: "profile" })]
        const widths = ({ parameters: { omega, alpha, beta } }) =>
          [omega, alpha[0], beta[0]].map(({ interval: [low, high] }) => high - low)
        for (const [i, width] of widths(profile).entries()) assert.closeTo(width / widths(wald)[i], 1, 0.08)
      })
  )

  it.effect("is offered by the warning on a short sample", () =>
    Effect.gen(function* () {
      const message = (config) =>
        Effect.map(
          fit(draw(200, 1), config),
          ({ warnings }) => warnings.find(({ _tag }) => _tag === "ShortSample").message
        )
      assert.include(yield* message({}), '`interval: "profile"`')
      assert.notInclude(yield* message({ interval: "profile" }), "profile")
      assert.notInclude(yield* message({ model: "auto" }), "profile")
    })
  )
})
