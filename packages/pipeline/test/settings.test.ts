import { assert, it } from "@effect/vitest"
import * as Effect from "effect/Effect"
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
