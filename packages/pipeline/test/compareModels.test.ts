import { InnovationLaw } from "@effect-garch/distributions"
import { simulate } from "@effect-garch/garch-model"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { expect, it } from "vitest"
import { compareModels, FitResult, fit, ModelComparison, selectOrder } from "../src/index.js"

const run = Effect.runPromise
const innovation = Effect.runSync(InnovationLaw.parse("t:6"))
const { returns } = await run(
  simulate({ omega: 0.05, alpha: [0.02], gamma: [0.2], beta: [0.85] }, { n: 2000, innovation, seed: 1 })
)
const comparison = await run(compareModels(returns))

it("ranks every equation, with the criteria of a fit under the one likelihood", async () => {
  const { candidates, likelihood } = Schema.validateSync(ModelComparison)(comparison)
  const names = candidates.map(({ model }) => model.variance)
  expect(names.toSorted()).toEqual(["aparch", "component", "egarch", "garch", "gjr", "nagarch"])
  expect(names.indexOf("gjr")).toBeLessThan(names.indexOf("garch"))
  for (const { model, informationCriteria } of candidates) {
    const alone = await run(fit(returns, { model: model.variance, likelihood }))
    expect(informationCriteria.bic).toBeCloseTo(alone.informationCriteria.bic, 4)
  }
})

it("gives the same ranking whichever equation was asked for, and for a mixture", async () => {
  expect(await run(compareModels(returns, { model: "gjr" }))).toEqual(comparison)
  expect(await run(compareModels(returns, { likelihood: "mixture" }))).toEqual(comparison)
  const orders = (config) => run(selectOrder(returns, config, { maxP: 1, maxQ: 1 }))
  expect(await orders({ likelihood: "mixture" })).toEqual(await orders({}))
})

it("lists last, with its error, a model that cannot be fitted", async () => {
  const { candidates } = await run(compareModels(returns.subarray(0, 35)))
  expect(candidates[0].error).toBeNull()
  expect(candidates.at(-1)).toMatchObject({ informationCriteria: null, error: { _tag: "TooFewObservations" } })
})

it("refuses an unknown criterion", async () => {
  expect(await run(Effect.flip(compareModels(returns, {}, { criterion: "dic" })))).toMatchObject({
    option: "criterion"
  })
})

it("a mixture has no criteria, also after it is saved", async () => {
  const saved = JSON.parse(
    JSON.stringify(Schema.encodeSync(FitResult)(await run(fit(returns, { likelihood: "mixture" }))))
  )
  expect(saved.informationCriteria).toEqual({ aic: null, bic: null, hqic: null })
  expect(Schema.decodeUnknownSync(FitResult)(saved).informationCriteria.bic).toBeNaN()
})
