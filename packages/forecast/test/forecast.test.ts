import { assert, describe, it } from "@effect/vitest"
import * as InnovationLaw from "@effect-garch/distributions/InnovationLaw"
import * as RandomStream from "@effect-garch/distributions/RandomStream"
import * as Recursion from "@effect-garch/garch-model/Recursion"
import { simulate } from "@effect-garch/garch-model/simulate"
import { toParameters } from "@effect-garch/inference/Coefficient"
import { fit } from "@effect-garch/pipeline/fit"
import * as Work from "@effect-garch/support/Work"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { ForecastResult, forecast } from "../src/index.js"
import { summedPaths } from "../src/internal/horizon/paths.js"
import { assertClose, datedFit, sp500, sp500Dates, withParameters } from "./support.js"

const model = datedFit(3000)
const meanSquare = (values) => values.reduce((sum, x) => sum + x * x, 0) / values.length

describe("the variance path", () => {
  it.effect("has the closed form of GARCH(1,1)", () =>
    Effect.map(forecast(model, { levels: [] }), ({ steps }) => {
      const { persistence, longRunVariance } = model.stationarity
      const path = steps.map((_, h) => longRunVariance + persistence ** h * (steps[0].variance - longRunVariance))
      assertClose(
        steps.map((step) => step.variance),
        path
      )
      assertClose(steps[9].cumulativeVolatility, Math.sqrt(path.reduce((sum, variance) => sum + variance)))
      assertClose(steps[9].annualizedVolatility, Math.sqrt(252 * path[9]))
    })
  )

  const withShocks = (quantile) => ({
    method: "gaussian",
    residuals: Float64Array.from({ length: 5000 }, (_, t) => quantile((t + 0.5) / 5000))
  })

  const configs = [{}, { p: 2, q: 2 }, { p: 4, q: 0 }, { model: "gjr" }, { model: "gjr", p: 2 }]

  it.effect.each(configs)("reaches the long-run variance (%j)", (config) =>
    Effect.map(forecast(datedFit(3000, config), { horizon: 10_000, levels: [] }), ({ fit, steps }) =>
      assertClose(steps.at(-1).variance, fit.stationarity.longRunVariance, 1e-6)
    )
  )

  it.effect.each(configs)("matches simulated paths under skewed shocks (%j)", (config) =>
    Effect.gen(function* () {
      const { parameters, state } = datedFit(3000, config)
      const centred = { ...toParameters(parameters), mu: 0 }
      // −2 one time in five, and otherwise 1/2: mean 0 and variance 1, of which 0.8 comes from falls.
      const plan = {
        horizon: 15,
        paths: 100_000,
        fit: withShocks((u) => (u < 0.2 ? -2 : 0.5)),
        random: RandomStream.make(1)
      }
      const sums = yield* Work.run(() => summedPaths(centred, state, plan))
      const path = Recursion.expectedVariances(centred, state, { horizon: 15, negativeShare: 0.8 })
      assertClose(
        meanSquare(sums),
        path.reduce((sum, variance) => sum + variance),
        0.025
      )
    })
  )

  it.effect("shocks whose mean and mean square are not 0 and 1 bring no drift and no other persistence", () =>
    Effect.gen(function* () {
      const parameters = { mu: 0.05, omega: 0.05, alpha: [0.1], beta: [0.85] }
      const plan = {
        horizon: 60,
        paths: 40_000,
        fit: withShocks((u) => (u < 0.5 ? -1.4 : 1)),
        random: RandomStream.make(1)
      }
      const sums = yield* Work.run(() => summedPaths(parameters, Recursion.initial(parameters, 1), plan))
      assert.closeTo(sums.reduce((total, sum) => total + sum) / sums.length, 60 * 0.05, 0.15)
      assertClose(meanSquare(sums.map((sum) => sum - 3)), 60 * 1.2 ** 2, 0.025)
    })
  )

  it.effect("weights GJR's gamma by the residuals' own asymmetry", () =>
    Effect.map(forecast(datedFit(3000, { model: "gjr" }), { levels: [] }), ({ fit, steps }) => {
      const { omega, alpha, gamma, beta } = toParameters(fit.parameters)
      const share = meanSquare(fit.residuals.map((z) => Math.min(z, 0))) / meanSquare(fit.residuals)
      assert.isAbove(share, 0.53)
      assertClose(steps[1].variance, omega + (alpha[0] + share * gamma[0] + beta[0]) * steps[0].variance)
    })
  )

  it.effect("rises in a line at persistence 1, and fails by name where it overflows", () =>
    Effect.gen(function* () {
      const { steps } = yield* forecast(withParameters(model, { omega: 0.01, alpha: 0.125, beta: 0.875 }))
      assertClose(steps[9].variance, steps[0].variance + 0.09)
      const explosive = withParameters(model, { omega: 0.01, alpha: 0.5, beta: 0.9 })
      assert.equal((yield* Effect.flip(forecast(explosive, { horizon: 5000 })))._tag, "VarianceOverflow")
    })
  )
})

describe("risk", () => {
  it.effect("follows the shocks, not the likelihood", () =>
    Effect.gen(function* () {
      const parameters = { omega: 0.05, alpha: [0.1], beta: [0.85] }
      const { returns } = yield* simulate(parameters, { n: 50_000, innovation: InnovationLaw.gaussian })
      const { steps, risk } = yield* forecast(yield* fit(returns, { likelihood: "t:3" }), { horizon: 1 })
      const standardised = risk.flatMap((row) =>
        [row.valueAtRisk, row.expectedShortfall].map((x) => x / steps[0].volatility)
      )
      assertClose(standardised, [2.3263, 2.6652, 1.6449, 2.0627], 0.025)
    })
  )

  it.effect("over ten days is that of the sum, which is not √10 times a day's", () =>
    Effect.gen(function* () {
      // Independent shocks of ±1 sum to 2·Binomial(10, 1/2) − 10, whose 3% quantile is −6.
      const coin = {
        ...withParameters(model, { omega: 1, alpha: 0, beta: 0 }),
        residuals: model.residuals.map((_, t) => (-1) ** t)
      }
      const { risk } = yield* forecast(coin, { levels: [0.03] })
      assertClose(
        risk.map((row) => row.valueAtRisk),
        [1, 6]
      )
    })
  )

  it.effect("is repeatable, and moves little with the seed", () =>
    Effect.gen(function* () {
      const [first, again, other] = yield* Effect.forEach([0, 0, 1], (seed) => forecast(model, { seed }))
      assert.deepEqual(first.risk, again.risk)
      assert.notEqual(other.risk[2].valueAtRisk, first.risk[2].valueAtRisk)
      assertClose(other.risk[2].valueAtRisk, first.risk[2].valueAtRisk, 0.03)
      assert.isTrue(Schema.is(ForecastResult)(first))
    })
  )

  it.effect("scales with the units", () =>
    Effect.gen(function* () {
      const [percent, decimal] = yield* Effect.forEach([1, 0.01], (unit) =>
        Effect.flatMap(fit(sp500.map((value) => unit * value)), (result) => forecast(result, { paths: 5000 }))
      )
      assertClose(
        decimal.risk.map((row) => 100 * row.expectedShortfall),
        percent.risk.map((row) => row.expectedShortfall),
        1e-6
      )
    })
  )

  it.effect("warns beyond the sample", () =>
    Effect.map(forecast(model, { horizon: 1, levels: [1e-5] }), ({ warnings }) =>
      assert.equal(warnings[0]._tag, "ExtrapolatedTail")
    )
  )
})

describe("the calendar", () => {
  const every = (hours, last) =>
    sp500Dates
      .slice(0, 3000)
      .map((_, t) =>
        new Date(Date.parse(last) - (2999 - t) * hours * 3_600_000).toISOString().slice(0, hours < 24 ? 16 : 10)
      )

  it.effect.each([
    [undefined, 252, sp500Dates.slice(3000, 3004)],
    [every(24, "2020-01-03"), 365, ["2020-01-04", "2020-01-05", "2020-01-06", "2020-01-07"]],
    [every(168, "2020-01-03"), 52, ["2020-01-10", "2020-01-17", "2020-01-24", "2020-01-31"]],
    [every(1, "2020-01-03"), 8766, [null, null, null, null]],
    [
      [...sp500Dates.slice(0, 1000), ...sp500Dates.filter((date) => date < "2019").slice(-2000)],
      252,
      ["2019-01-02", "2019-01-03", "2019-01-04", "2019-01-07"]
    ]
  ])("is read from the dates (%#)", ([dates, periodsPerYear, expected]) =>
    Effect.map(forecast(model, { horizon: 4, levels: [], dates }), (result) => {
      assert.equal(result.periodsPerYear, periodsPerYear)
      assert.deepEqual(
        result.steps.map((step) => step.expectedDate),
        expected
      )
    })
  )

  it.effect("is assumed without dates, and says so", () =>
    Effect.map(Effect.flatMap(fit(sp500), forecast), ({ origin, periodsPerYear, periodsPerYearSource }) =>
      assert.deepEqual([origin, periodsPerYear, periodsPerYearSource], [null, 252, "assumed"])
    )
  )
})

it.effect.each([
  [{ horizon: 10_001 }, "from 1 to 10000"],
  [{ levels: [0.99] }, "0.01 for a 99%"],
  [{ levle: 0.01 }, '"levle" is not an option'],
  [{ horizon: 10_000, paths: 1e6 }, "at most 100000"],
  [{ dates: ["2020-01-01"] }, "1 for 3000 returns"]
])("forecast names a bad option (%#)", ([config, words]) =>
  Effect.map(Effect.flip(forecast(model, config)), (error) => assert.include(error.message, words))
)
