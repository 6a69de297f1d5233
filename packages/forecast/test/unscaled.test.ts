import { fit } from "@effect-garch/pipeline/fit"
import * as Effect from "effect/Effect"
import { describe, expect, it } from "vitest"
import { simulated } from "../../estimators/test/support.js"
import { forecast } from "../src/forecast.js"
import { assertClose, datedFit, withParameters } from "./support.js"

const ahead = (model, config) => Effect.runSync(forecast(model, config))

describe("the forecast of an unscaled fit", () => {
  // Under t:2.5 these shocks have η near 1.6.
  const returns = simulated({ law: "t:10", n: 5000 })

  it.each(["garch", "gjr"])(
    "has the risk and the dynamics of the two-step fit, whose σ differs only in scale: %s",
    (model) => {
      const [unscaled, twoStep] = ["unscaled", "two-step"].map((method) =>
        ahead(Effect.runSync(fit(returns, { method, model, likelihood: "t:2.5" })), { horizon: 20, levels: [0.01] })
      )
      const scale = unscaled.steps[0].variance / twoStep.steps[0].variance
      expect(scale).toBeGreaterThan(2)
      assertClose(unscaled.risk[1].valueAtRisk, twoStep.risk[1].valueAtRisk, 0.06)
      assertClose(unscaled.risk[1].expectedShortfall, twoStep.risk[1].expectedShortfall, 0.06)
      assertClose(unscaled.steps[19].variance, scale * twoStep.steps[19].variance, 0.06)
      assertClose(unscaled.fit.stationarity.persistence, twoStep.fit.stationarity.persistence, 0.01)
      expect(unscaled.warnings).toEqual([])
    }
  )

  it("drifts at the returns' mean, though skew biases its own", () => {
    const skewed = simulated({ law: "skew-t:6,-0.6", n: 5000 })
    const [unscaled, twoStep] = ["unscaled", "two-step"].map((method) =>
      ahead(Effect.runSync(fit(skewed, { method, likelihood: "t:4" })), { horizon: 20, levels: [0.5] })
    )
    const biasedDrift = 20 * (unscaled.fit.parameters.mu.estimate - twoStep.fit.parameters.mu.estimate)
    expect(Math.abs(unscaled.risk[1].valueAtRisk - twoStep.risk[1].valueAtRisk)).toBeLessThan(0.2 * biasedDrift)
  })

  it("starts at the recursion's next variance, and settles at the long-run one", () => {
    const model = Effect.runSync(fit(returns, { method: "unscaled", likelihood: "t:2.5" }))
    const { omega, alpha, beta } = model.parameters
    const { steps } = ahead(model, { horizon: 1000, levels: [] })
    const { squaredShocks, variances } = model.state
    assertClose(
      steps[0].variance,
      omega.estimate + alpha[0].estimate * squaredShocks[0] + beta[0].estimate * variances[0]
    )
    assertClose(steps[999].variance, model.stationarity.longRunVariance, 1e-6)
    assertClose(steps[999].variance, model.volatilities.reduce((sum, x) => sum + x * x, 0) / 5000, 0.1)
  })
})

describe("the warning on long horizons", () => {
  const sound = datedFit(2000)
  const warningOf = (model, horizon) =>
    ahead(model, { horizon, levels: [] }).warnings.find(({ _tag }) => _tag === "LongHorizon")

  it.each([
    ["explodes", { omega: 0.02, alpha: 0.12, beta: 0.9 }, /rises.*maximum persistence/],
    ["settles far too high", { omega: 0.1, alpha: 0.1, beta: 0.895 }, /rises/],
    ["dies away", { omega: 1e-6, alpha: 0.05, beta: 0.93 }, /falls.*longer period/]
  ])("gives the first horizon at which it holds, where the variance %s", (_, parameters, remedy) => {
    const model = withParameters(sound, parameters)
    const { horizon, message } = warningOf(model, 250)
    expect(message).toContain(`from horizon ${horizon} on`)
    expect(message).toMatch(remedy)
    expect(warningOf(model, horizon).horizon).toBe(horizon)
    expect(warningOf(model, horizon - 1)).toBeUndefined()
  })

  it("is absent from a sound fit, in calm and in crisis", () => {
    for (const n of [1700, 2215]) expect(warningOf(datedFit(n, { method: "gaussian" }), 2000)).toBeUndefined()
  })
})
