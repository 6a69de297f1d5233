import { assert, it } from "@effect/vitest"
import { simulate } from "@effect-garch/garch-model"
import * as Effect from "effect/Effect"
import { fit } from "../src/index.js"
import * as Settings from "../src/Settings.js"

const passes = (config) => Effect.runSync(Effect.isSuccess(Settings.check(config)))

it("judges a configuration by its values, whatever was checked before it", () => {
  const config = { p: 2 }
  assert.isTrue(passes(config))
  config.p = 0
  assert.isFalse(passes(config))

  assert.isTrue(passes({ p: undefined }))
  for (const p of [Number.NaN, Number.POSITIVE_INFINITY, null, "2"]) assert.isFalse(passes({ p }))
})

it("does not take one configuration's text for another's", () => {
  assert.isTrue(passes({ model: "gjr", p: 2 }))
  assert.isFalse(passes({ model: "gjr;p=2" }))
  assert.isFalse(passes({ 'model="3 gjr;p': 2 }))
})

it("gives each result a model of its own, although fits share their settings", () => {
  const { returns } = Effect.runSync(simulate({ omega: 0.05, alpha: [0.1], beta: [0.85] }, { n: 500, seed: 1 }))
  const first = Effect.runSync(fit(returns))
  first.model.p = 2
  const second = Effect.runSync(fit(returns))
  assert.strictEqual(second.model.p, 1)
  assert.deepStrictEqual(second.parameters, first.parameters)
})
