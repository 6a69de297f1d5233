import { assert, it } from "@effect/vitest"
import { fit } from "@effect-garch/pipeline"
import * as Effect from "effect/Effect"
import { assertNear, simulated, truth } from "../../estimators/test/support.js"
import { backtest, forecast } from "../src/index.js"

const auto = { model: "auto" }

it.effect.each([-0.3, 0.3])("auto's variance of a sum follows an autocorrelation of %d, shrunk towards 0", (ma) =>
  Effect.gen(function* () {
    const n = 9000
    const model = yield* fit(simulated({ n, parameters: { ...truth, mu: 0, ma: [ma] } }), auto)
    const { steps } = yield* forecast(model, { horizon: 60, levels: [] })
    const ratioAt = (horizon) =>
      steps[horizon - 1].cumulativeVariance / steps.slice(0, horizon).reduce((sum, { variance }) => sum + variance, 0)
    assert.strictEqual(ratioAt(1), 1)
    const { residuals: z } = model
    const autocorrelation = z.reduce((sum, x, t) => sum + x * (z[t - 1] ?? 0), 0) / z.reduce((sum, x) => sum + x * x, 0)
    assert.isAbove(autocorrelation / ma, 0.7)
    assert.closeTo(ratioAt(2), 1 + autocorrelation - (Math.sign(ma) * 2) / Math.sqrt(n), 1e-12)
    assert.isTrue(steps.slice(1).every((step, h) => step.cumulativeVariance > steps[h].cumulativeVariance))
  })
)

it.effect("auto's backtest gives the forecasts of its fits", () =>
  Effect.gen(function* () {
    const returns = simulated({ n: 520 })
    const { steps, risk } = yield* forecast(yield* fit(returns.subarray(0, 500), auto), {
      horizon: 5,
      levels: [0.01],
      paths: 1000
    })
    const first = (horizon) =>
      Effect.map(
        backtest(returns, { window: 500, refitEvery: 20, horizon, fit: auto }),
        ({ forecasts }) => forecasts[0]
      )
    const [day, week] = [yield* first(1), yield* first(5)]
    assertNear(
      [day.variance, day.valueAtRisk, week.variance],
      [steps[0].variance, risk[0].valueAtRisk, steps[4].cumulativeVariance],
      1e-9
    )
  })
)
