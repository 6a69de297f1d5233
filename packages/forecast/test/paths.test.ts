import { assert, describe, it } from "@effect/vitest"
import * as Effect from "effect/Effect"
import { forecastPaths } from "../src/forecastPaths.js"
import { Filter, forecast } from "../src/index.js"
import { assertClose, datedFit } from "./support.js"

const model = datedFit(1500, { model: "gjr" })

describe("future paths", () => {
  it.effect("start at the origin, and follow the recursion on their own returns", () =>
    Effect.gen(function* () {
      const { returns, volatilities, expectedDates } = yield* forecastPaths(model, { horizon: 8, paths: 3, seed: 4 })
      assert.lengthOf(expectedDates, 8)
      const { variances } = yield* Filter.run(Filter.from(model), returns[2])
      // Shocks are centred in the returns and rescaled in the recursion, each by a little.
      assertClose(volatilities[2], variances.map(Math.sqrt), 0.02)
      assert.deepEqual((yield* forecastPaths(model, { horizon: 8, paths: 50, seed: 4 })).returns.slice(0, 3), returns)
    })
  )

  it.effect("are those behind the forecast's band and risk", () =>
    Effect.gen(function* () {
      const { steps, risk } = yield* forecast(model, { paths: 5000, seed: 1, level: 0.05 })
      const { returns, volatilities } = yield* forecastPaths(model, { paths: 5000, seed: 1 })
      const last = Float64Array.from(volatilities, (path) => path[9]).sort()
      assert.deepEqual([steps[9].volatilityLow, steps[9].volatilityHigh], [last[249], last[4750]])
      assert.isTrue(steps[9].volatilityLow < steps[9].volatility && steps[9].volatility < steps[9].volatilityHigh)
      assert.deepEqual([steps[0].volatilityLow, steps[0].volatilityHigh], [steps[0].volatility, steps[0].volatility])
      const sums = Float64Array.from(returns, (path) => path.reduce((sum, value) => sum + value)).sort()
      assertClose(risk[1].valueAtRisk, -sums[249], 0.01)
    })
  )

  it.effect("are refused where they would not fit in memory", () =>
    Effect.map(Effect.flip(forecastPaths(model, { horizon: 10_000, paths: 5000 })), ({ message }) =>
      assert.include(message, "at most 1000")
    )
  )
})
