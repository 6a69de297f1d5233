import { simulate } from "@effect-garch/garch-model"
import * as Effect from "effect/Effect"
import { expect, it } from "vitest"
import { fit } from "../src/index.js"

const { returns } = Effect.runSync(simulate({ omega: 0.05, alpha: [0.1], beta: [0.85] }, { n: 1000, seed: 1 }))

it.each([
  { power: 0.3, mean: "constant", values: [0.3] },
  { power: 0.3, mean: "zero", values: [] },
  { power: 1, mean: "constant", values: [] }
])("APARCH with a power of $power and a $mean mean warns of spikes at $values", async ({ power, mean, values }) => {
  const { warnings } = await Effect.runPromise(fit(returns, { model: "aparch", power, mean }))
  expect(warnings.filter(({ _tag }) => _tag === "LowPower").map(({ value }) => value)).toEqual(values)
})
