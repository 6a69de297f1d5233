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

/** Changes every value that can be reached, as often as it can be reached. */
const edit = (part) => {
  for (const [key, value] of Object.entries(part)) {
    if (typeof value === "object" && value !== null) edit(value)
    else part[key] = typeof value === "number" ? value + 1 : "edited"
  }
}

it.each([{}, { method: "gaussian" }, { likelihood: "t:5", firstStep: "t:8" }, { varianceFactor: "monday" }])(
  "lets a result of %j be edited, although fits share their settings",
  (config) => {
    const { returns } = Effect.runSync(simulate({ omega: 0.05, alpha: [0.1], beta: [0.85] }, { n: 500, seed: 1 }))
    const data = { returns, regressors: { monday: returns.map((_, t) => Number(t % 5 === 0)) } }
    const result = Effect.runSync(fit(data, config))
    const unedited = structuredClone(result)
    edit(result)
    assert.strictEqual(result.parameters.omega.estimate, unedited.parameters.omega.estimate + 1)
    assert.deepStrictEqual(Effect.runSync(fit(data, config)), unedited)
  }
)

it("says to name the range, when a fit is given the reader's name for it", () => {
  const { returns } = Effect.runSync(simulate({ omega: 0.05, alpha: [0.1], beta: [0.85] }, { n: 500, seed: 1 }))
  const data = { returns, regressors: { range: returns.map((value) => value * value) } }
  assert.include(Effect.runSync(Effect.flip(fit(data, { varianceRegressor: "auto" }))).message, "name range")
})
