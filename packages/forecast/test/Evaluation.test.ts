import { assert, describe, it } from "@effect/vitest"
import * as Effect from "effect/Effect"
import * as FastCheck from "effect/FastCheck"
import * as Schema from "effect/Schema"
import { compare, Evaluation, evaluate } from "../src/Evaluation.js"
import { assertClose, sp500 } from "./support.js"

const track = (days, level, breached) => ({
  level,
  forecasts: Array.from({ length: days }, (_, t) => ({
    variance: 1,
    valueAtRisk: 2,
    expectedShortfall: 2.5,
    realized: breached(t) ? -3 : 0
  }))
})

const smoothed = (memory, unit = 1) => {
  let next = 2 * unit * unit
  const forecasts = sp500.slice(0, 1000).map((value) => {
    const [variance, realized] = [next, unit * value]
    next = memory * variance + (1 - memory) * realized ** 2
    const volatility = Math.sqrt(variance)
    return { variance, valueAtRisk: 1.645 * volatility, expectedShortfall: 2.063 * volatility, realized }
  })
  return { level: 0.05, forecasts }
}

describe("evaluate", () => {
  // From R: Kupiec by dbinom(log = TRUE), independence as the drop in deviance of glm(today ~ yesterday, binomial),
  // p-values by pchisq, and the traffic light's probability by pbinom.
  it.effect.each([
    ["no breach", track(250, 0.01, () => false), [0, 5.025167927, 0.02498150305, 0, 0.08105851616, 0.08105851616]],
    ["one", track(250, 0.01, (t) => t === 100), [1, 1.176491135, 0.27807149, 0.008064538, 0.5530660547, 0.2857517388]],
    ["all", track(250, 0.01, () => true), [250, 2302.585093, 0, 0, 0, 1]],
    ["the last day", track(250, 0.01, (t) => t === 249), [1, 1.176491135, 0.27807149, 0, 0.5553006681, 0.2857517388]],
    [
      "215 scattered in 4,016",
      track(4016, 0.05, (t) => (t * t + 3 * t) % 4019 < 200),
      [215, 1.034232777, 0.3091665793, 26.82673988, 8.913877427e-7, 0.8561340037]
    ],
    [
      "216 paired in 4,016",
      track(4016, 0.05, (t) => t % 37 < 2 && t < 3996),
      [216, 1.183254934, 0.2766943506, 402.646851, 0, 0.8715715984]
    ]
  ])("agrees with R on breaches: %s", ([, forecasts, expected]) =>
    Effect.map(evaluate(forecasts), (found) => {
      const { breaches, kupiec, christoffersen, overallTrafficLight } = found
      assert.isTrue(Schema.is(Evaluation)(found))
      assertClose(
        [
          breaches,
          kupiec.statistic,
          kupiec.pValue,
          christoffersen.independence.statistic,
          christoffersen.conditionalCoverage.pValue,
          overallTrafficLight.probability
        ],
        expected,
        1e-8
      )
    })
  )

  it.effect("agrees with R on the losses and the shortfall test", () =>
    Effect.map(evaluate(smoothed(0.94)), ({ qlike, quantileLoss, shortfallTest }) => {
      assertClose([qlike, quantileLoss], [1.531681504125, 0.141531191056])
      // t.test((-x / sqrt(v) - 2.063)[breach], alternative = "greater")
      assertClose(Object.values(shortfallTest), [1.231408101264, 53, 0.111803230458])
    })
  )

  it.effect("gives Basel's zones on the last 250 days", () =>
    Effect.gen(function* () {
      const zone = (days, count) =>
        Effect.map(evaluate(track(days, 0.01, (t) => t >= days - count)), (found) => found.trafficLight.zone)
      const zones = yield* Effect.forEach([0, 4, 5, 9, 10], (count) => zone(1000, count))
      assert.deepEqual(zones, ["green", "green", "yellow", "yellow", "red"])
      assert.equal(yield* zone(3, 0), "green")
    })
  )

  it.effect.prop("is finite for any pattern", [FastCheck.array(FastCheck.boolean(), { minLength: 1 })], ([hits]) =>
    Effect.map(evaluate(track(hits.length, 0.01, (t) => hits[t])), (found) => {
      assert.isTrue(Schema.is(Evaluation)(found))
    })
  )

  it.effect("names bad input", () =>
    Effect.gen(function* () {
      const message = (input) => Effect.map(Effect.flip(evaluate(input)), (error) => error.message)
      const { forecasts } = smoothed(0.94)
      assert.include(yield* message({ level: 0.99, forecasts }), "0.01 for a 99%")
      assert.include(yield* message({ level: 0.01, forecasts: [] }), "none")
      assert.include(yield* message({ level: 0.01, forecasts: [{ ...forecasts[0], variance: 0 }] }), "index 0")
    })
  )
})

describe("compare", () => {
  // From gretl: set hac_lag nw2; ols difference const --robust
  it.effect("agrees with gretl", () =>
    Effect.map(compare(smoothed(0.94), smoothed(0.99)), ({ qlike, quantileLoss }) => {
      assertClose(Object.values(qlike), [-0.0728131793817, -3.11042895684, 0.00186815828692])
      assertClose(Object.values(quantileLoss), [-0.00436704975181, -1.40393604703, 0.160337894357])
    })
  )

  it.effect("does not depend on the units", () =>
    Effect.map(compare(smoothed(0.94, 1e-6), smoothed(0.99, 1e-6)), ({ qlike, quantileLoss }) =>
      assertClose([qlike.statistic, quantileLoss.statistic], [-3.11042895684, -1.40393604703])
    )
  )

  it.effect("finds no difference between equals, and refuses other returns", () =>
    Effect.gen(function* () {
      assert.equal((yield* compare(smoothed(0.94), smoothed(0.94))).qlike.pValue, 1)
      const error = yield* Effect.flip(compare(smoothed(0.94), smoothed(0.94, 2)))
      assert.include(error.message, "not for the same returns")
    })
  )
})
