import { assert, it } from "@effect/vitest"
import { isSharpMaximum } from "@effect-garch/estimators/stepFacts"
import { simulate } from "@effect-garch/garch-model"
import { estimateWith } from "@effect-garch/pipeline/estimate"
import * as Settings from "@effect-garch/pipeline/Settings"
import * as Effect from "effect/Effect"
import { makeRefitter } from "../src/refitter.js"

const window = 1000
const settings = Effect.runSync(Settings.resolve({}))

/** For each of 30 days, the refit and the cold fit of its window. */
const refitAndFit = (change = (_) => {}) => {
  const { returns } = Effect.runSync(
    simulate({ omega: 0.01, alpha: [0.12], beta: [0.87] }, { n: window + 30, seed: 1 })
  )
  change(returns)
  const refit = makeRefitter(settings, 1)
  return Array.from({ length: 30 }, (_, day) => {
    const sample = { returns: returns.subarray(day, day + window) }
    return [Effect.runSync(Effect.flatten(refit(sample))), Effect.runSync(estimateWith(sample, settings))]
  })
}

const isCold = ([refitted, fitted]) => refitted.first.logLikelihood === fitted.first.logLikelihood

it("most refits are warm, and all reach the maximum of a cold fit", () => {
  const days = refitAndFit()
  for (const [refitted, fitted] of days) assert.closeTo(refitted.first.logLikelihood, fitted.first.logLikelihood, 1e-3)
  assert.isBelow(days.filter(isCold).length, 10)
  assert.isAbove(days.filter(isCold).length, 1)
})

it.each([
  ["leaves", 1, 2],
  ["enters", window + 1, 2]
])("a window that an outlier %s is fitted cold, even after a sharp maximum", (_, index, day) => {
  const days = refitAndFit()
  const [{ first, last }] = days[day - 1]
  assert.isTrue(isSharpMaximum(first) && isSharpMaximum(last))
  assert.isFalse(isCold(days[day]))
  assert.isTrue(isCold(refitAndFit((returns) => returns.fill(-12, index, index + 1))[day]))
})
