import { assert, it } from "@effect/vitest"
import { simulate } from "@effect-garch/garch-model"
import { estimateWith } from "@effect-garch/pipeline/estimate"
import * as Settings from "@effect-garch/pipeline/Settings"
import * as Effect from "effect/Effect"
import { makeRefitter } from "../src/internal/refitter.js"

const window = 1000
const settings = Effect.runSync(Settings.resolve({}))

/** For each of 30 days, the refit and the cold fit of its window. */
const refitAndFit = (change = (_) => {}) => {
  const { returns } = Effect.runSync(simulate({ omega: 0.05, alpha: [0.1], beta: [0.85] }, { n: window + 30, seed: 1 }))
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

it("a window that an outlier enters or leaves is fitted cold", () => {
  const days = refitAndFit((returns) => {
    returns[1] = 12
    returns[window + 3] = -12
  })
  assert.deepStrictEqual([days[2], days[4]].map(isCold), [true, true])
})
