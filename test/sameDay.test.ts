import { assert, describe, it } from "@effect/vitest"
import { batch } from "@effect-garch/batch"
import * as InnovationLaw from "@effect-garch/distributions/InnovationLaw"
import * as RandomStream from "@effect-garch/distributions/RandomStream"
import { backtest, Filter, forecast, forecastPaths, resume } from "@effect-garch/forecast"
import { modelFromJson, modelToJson } from "@effect-garch/forecast/modelFile"
import { Recursion } from "@effect-garch/garch-model"
import { toParameters } from "@effect-garch/inference/Coefficient"
import { bootstrap, fit } from "@effect-garch/pipeline"
import * as Portfolio from "@effect-garch/portfolio"
import { meanOf, meanSquareOf } from "@effect-garch/support/vectors"
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"

const n = 1200
const column = (value) => Float64Array.from({ length: n }, (_, t) => Number(value(t)))
const monday = column((t) => t % 5 === 0)
const after = column((t) => t >= 700)

/** The variance is twice as high on Mondays, and ω rises by 0.1 at the step. */
const simulate = (seed) => {
  let [level, last] = [1, 0]
  return InnovationLaw.gaussian.sample(RandomStream.make(seed), n).map((shock, t) => {
    level = 0.06 + 0.1 * after[t] + 0.12 * last * last + 0.8 * level
    last = Math.sqrt(level) * shock
    return last * Math.SQRT2 ** monday[t]
  })
}
const returns = simulate(1)
const data = { returns, regressors: { monday, after } }
const both = { varianceFactor: "monday", varianceShift: "after" }
const rows = (from, to) => ({
  returns: returns.slice(from, to),
  regressors: { monday: monday.slice(from, to), after: after.slice(from, to) }
})
const tagsOf = ({ warnings }) => warnings.map(({ _tag }) => _tag)
const failure = (effect) => Effect.map(Effect.flip(effect), ({ message }) => message)
const fitted = Effect.runSync(fit(data, both))

describe("a factor and a shift on each equation", () => {
  const configs = [
    { model: "gjr", ar: 1 },
    { model: "egarch" },
    { model: "aparch", power: 1.5 },
    { model: "tarch" },
    { model: "component" },
    { model: "auto" }
  ]
  for (const config of configs) {
    it.effect(`${config.model} finds them in any units, filters as it fits, and forecasts the mean of its paths`, () =>
      Effect.gen(function* () {
        const result = yield* fit(data, { ...config, ...both })
        const { factor, shift } = result.parameters
        assert.closeTo(factor[0].estimate, Math.LN2, 3 * factor[0].standardError)
        assert.isAbove(shift[0].estimate, 0)

        const regressors = { monday: monday.map((x) => -4 * x), after: after.map((x) => 10 * x) }
        const other = yield* fit({ returns: returns.map((r) => r / 100), regressors }, { ...config, ...both })
        assert.closeTo(other.logLikelihood - n * Math.log(100), result.logLikelihood, 1e-5)
        assert.closeTo(-4 * other.parameters.factor[0].estimate, factor[0].estimate, 1e-5)

        const parameters = toParameters(result.parameters)
        const { variances } = Recursion.run(parameters, Recursion.initial(parameters, 1), returns, [], [monday, after])
        assert.closeTo(variances[n - 1] / result.volatilities[n - 1] ** 2, 1, 1e-6)

        const options = { horizon: 8, coming: { monday: [1, 0, 0, 0, 0, 1, 0, 0], after: [0, 0, 0, 3, 0, 1, 1, 3] } }
        const { steps } = yield* forecast(result, { ...options, levels: [] })
        const { volatilities } = yield* forecastPaths(result, { ...options, paths: 6000 })
        for (const [h, { variance, shockVariance = variance }] of steps.entries()) {
          assert.closeTo(meanSquareOf(volatilities.map((path) => path[h])) / shockVariance, 1, 0.02, `step ${h + 1}`)
        }
      })
    )
  }

  it.effect("divides a measure of variance by the factor, in the fit and in the filter alike", () =>
    Effect.gen(function* () {
      const realized = fitted.volatilities.map((volatility, t) => volatility ** 2 * (1 + Math.sin(t) / 2))
      const config = { varianceFactor: "monday", varianceRegressor: "realized" }
      const result = yield* fit({ returns, regressors: { monday, realized } }, config)
      const parameters = toParameters(result.parameters)
      const { variances } = Recursion.run(parameters, Recursion.initial(parameters, 1), returns, [realized], [monday])
      assert.isAbove(parameters.xi[0], 0.01)
      assert.closeTo(variances[n - 4] / result.volatilities[n - 4] ** 2, 1, 1e-6)
    })
  )
})

describe("the checks of same-day regressors", () => {
  it.effect("name a column that is constant, completes a set of dummies, is absent or is not finite", () =>
    Effect.gen(function* () {
      const refusal = (other) =>
        failure(fit({ returns, regressors: { monday, other } }, { varianceShift: ["monday", "other"] }))
      assert.include(yield* refusal(column(() => 1)), '"varianceShift" names "other", which is 1 in every period')
      assert.include(yield* refusal(monday.map((x) => 1 - x)), "full set of dummies")
      assert.include(yield* refusal(undefined), "did not come with the returns")
      assert.include(yield* refusal(after.with(9, Number.NaN)), "is NaN at index 9")
      assert.include(yield* failure(fit(data, { ...both, varianceRegressor: "monday" })), "not known before")
    })
  )

  it.effect("say when the intercept of a shift reaches 0", () =>
    Effect.gen(function* () {
      const result = yield* fit(
        { returns, regressors: { other: monday.map((x) => 1 - x) } },
        { varianceShift: "other" }
      )
      const { omega, shift } = result.parameters
      assert.include(tagsOf(result), "ShiftBound")
      assert.closeTo(omega.estimate + shift[0].estimate, 0, 1e-9)
      assert.isNull(shift[0].standardError)
    })
  )
})

describe("an event of one day", () => {
  const withEvent = (size) => {
    const regressors = { event: column((t) => t === 602) }
    return fit({ returns: returns.with(602, size * fitted.volatilities[602]), regressors }, { varianceFactor: "event" })
  }

  it.effect("is significant if its return is huge but not if it is ordinary, and stops at a limit if it is 0", () =>
    Effect.gen(function* () {
      const [quiet, ordinary, huge] = yield* Effect.forEach([0, 1.8, 12], withEvent)
      assert.closeTo(Math.exp(quiet.parameters.factor[0].estimate), 0.01, 5e-4)
      assert.include(tagsOf(quiet), "FactorBound")
      const { pValue, interval, standardError } = ordinary.parameters.factor[0]
      assert.isAbove(pValue, 0.2)
      assert.isTrue(interval[0] < 0 && interval[1] > 4)
      const { names, matrix } = ordinary.covariance
      assert.closeTo(Math.sqrt(matrix[names.indexOf("factor1")][names.indexOf("factor1")]), standardError, 1e-9)
      assert.include(tagsOf(ordinary), "RareEvent")
      assert.isBelow(huge.parameters.factor[0].pValue, 0.001)
    })
  )
})

describe("coming values", () => {
  const one = { horizon: 1, levels: [] }

  it.effect("are asked for, but for a step, which stays with a note", () =>
    Effect.gen(function* () {
      assert.include(yield* failure(forecast(fitted)), 'value of "monday" in each period of the forecast, and none')
      assert.include(yield* failure(forecast(fitted, { coming: { monday: [1, 0] } })), "only 2 of 10 are known")
      assert.include(yield* failure(forecast(fitted, { coming: { mondy: 1 } })), 'names "mondy"')
      assert.isNaN(Filter.nextVariance(Filter.from(fitted)))
      const [off, on] = yield* Effect.forEach([0, 1], (monday) => forecast(fitted, { ...one, coming: { monday } }))
      assert.closeTo(
        on.steps[0].variance / off.steps[0].variance,
        Math.exp(fitted.parameters.factor[0].estimate),
        1e-12
      )
      assert.deepEqual(tagsOf(on), ["StepHeld"])
      const given = yield* forecast(fitted, { ...one, coming: { monday: 1, after: 1 } })
      assert.deepEqual([given.steps, given.warnings], [on.steps, []])
      assert.include(tagsOf(yield* forecast(fitted, { ...one, coming: { monday: 5 } })), "RegressorOutOfRange")
    })
  )

  it.effect("are saved in format 3, and move on with the new days that bear them out", () =>
    Effect.gen(function* () {
      const model = yield* fit({ ...rows(0, 1000), coming: { monday: monday.slice(1000, 1010) } }, both)
      const loaded = yield* modelFromJson(JSON.parse(JSON.stringify(yield* modelToJson(model))), "saved")
      assert.strictEqual(loaded.formatVersion, 3)
      const { filter } = yield* resume(loaded, rows(990, 1005))
      const { variances } = yield* Filter.run(loaded, rows(1000, 1006))
      assert.closeTo((yield* forecast(filter, one)).steps[0].variance, variances[5], 1e-12)
      const astray = yield* Filter.update(loaded, 0.5, undefined, { monday: 0, after: 0 })
      assert.deepEqual(astray.sameDay, { monday: { coming: [] }, after: { coming: [] } })
      assert.include(yield* failure(Filter.update(loaded, 0.5)), 'needs the regressor "monday"')
    })
  )

  it.effect("reach a batch and a portfolio", () =>
    Effect.gen(function* () {
      const coming = { monday: [1, 0, 0] }
      const alone = yield* forecast(fitted, { horizon: 3, levels: [], coming })
      const config = { task: "forecast", fit: both, forecast: { horizon: 3, levels: [] } }
      const [line] = yield* Stream.runCollect(batch([{ name: "a", ...data, coming }], config))
      assert.deepEqual(line.forecast.steps, alone.steps)

      const assets = [1, 2].map((seed) => ({ name: `${seed}`, ...data, returns: simulate(seed) }))
      const model = yield* Portfolio.fit(assets, { fit: both })
      assert.include(yield* failure(Portfolio.forecast(model)), '"monday"')
      const [off, on] = yield* Effect.forEach([0, 1], (monday) =>
        Portfolio.forecast(model, { horizon: 3, level: 0.05, paths: 4000, coming: { monday } })
      )
      for (const i of [0, 1]) assert.closeTo(on.risk[i].valueAtRisk / off.risk[i].valueAtRisk, Math.SQRT2, 0.15)
    })
  )
})

describe("same-day regressors in repeated fits", () => {
  it.effect("are left out of a backtest's windows where they are constant", () =>
    Effect.gen(function* () {
      const options = { window: 600, refitEvery: 300 }
      const result = yield* backtest(data, { ...options, fit: both })
      const without = yield* backtest(data, { ...options, fit: { varianceFactor: "monday" } })
      assert.strictEqual(result.refits.doubts.find(({ _tag }) => _tag === "RegressorLeftOut").count, 1)
      assert.deepEqual(result.forecasts.slice(0, 300), without.forecasts.slice(0, 300))
      const meanOn = (day) =>
        meanOf(result.forecasts.flatMap(({ index, variance }) => (index % 5 === day ? variance : [])))
      assert.isAbove(meanOn(0) / meanOn(1), 1.4)
      const sums = yield* backtest(rows(0, 720), { window: 710, horizon: 2, refitEvery: 10, fit: both })
      assert.include(tagsOf(sums), "RegressorKnownAhead")
    })
  )

  it.effect("stay as they were observed in the bootstrap", () =>
    Effect.gen(function* () {
      const { coefficients } = yield* bootstrap(data, { ...both, method: "gaussian" }, { replications: 30 })
      const { estimate, interval, standardError } = coefficients.find(({ name }) => name === "factor1")
      assert.closeTo((interval[0] + interval[1]) / 2, estimate, 0.15)
      assert.closeTo(standardError, fitted.parameters.factor[0].standardError, 0.04)
    })
  )

  it.effect("keep a dummy's 1 where a portfolio's join merges days", () =>
    Effect.gen(function* () {
      const days = (list) => list.map((day) => `2024-01-0${day}`)
      const regressors = { event: [0, 0, -1, 0], step: [0, 1, 1, 1] }
      const a = { name: "a", kind: "prices", returns: [1, 2, 3, 4], dates: days([2, 3, 4, 5]), regressors }
      const b = { name: "b", kind: "prices", returns: [1, 2, 3], dates: days([2, 3, 5]) }
      const { assets } = yield* Portfolio.join([a, b], { fits: [{ varianceFactor: ["event", "step"] }] })
      const { event, step } = assets[0].regressors
      assert.deepEqual([assets[0].returns.at(-1), event.at(-1), step.at(-1)], [7, -1, 1])
    })
  )
})
