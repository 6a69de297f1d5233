import { assert, describe, expect, it } from "@effect/vitest"
import { backtest as backtestSeries } from "@effect-garch/forecast/backtest"
import { forecast as forecastSeries } from "@effect-garch/forecast/forecast"
import { fit as fitSeries } from "@effect-garch/pipeline/fit"
import * as Schema from "effect/Schema"
import fc from "fast-check"
import {
  backtest,
  fit,
  forecast,
  history,
  PortfolioBacktest,
  PortfolioForecast,
  PortfolioModel,
  resume
} from "../src/index.js"
import { modelFromJson } from "../src/modelFile.js"
import { asPrices, assertClose, choleskyOf, failure, rows, run, simulate, sum } from "./support.js"

const gaussian = { fit: { method: "gaussian" } }
const quick = { horizon: 3, paths: 1000 }
const assets = simulate()
const model = run(fit(assets, gaussian))
const figures = ({ steps, risk }) => [
  ...steps.flatMap(({ variance, cumulativeVariance }) => [variance, cumulativeVariance]),
  ...risk.flatMap(({ valueAtRisk, expectedShortfall }) => [valueAtRisk, expectedShortfall])
]

describe("any portfolio", () => {
  const portfolios = fc
    .record({
      seed: fc.nat(),
      weights: fc.array(fc.integer({ min: -9, max: 9 }).filter(Boolean), { minLength: 2, maxLength: 5 }),
      position: fc.constantFrom(1e6, -250)
    })
    .map(({ seed, weights, position }) => ({
      given: asPrices(simulate({ count: weights.length, days: 300, seed })),
      weights: Object.fromEntries(weights.map((weight, i) => [`A${i}`, weight / 10])),
      position
    }))
  const holds = (law) => fc.assert(fc.property(portfolios, law), { numRuns: 8 })
  const ahead = ({ given, weights, position }) =>
    run(forecast(run(fit(given, { ...gaussian, weights })), { ...quick, position }))

  it("has a positive definite covariance matrix, which gives its variance", () =>
    holds((each) => {
      const { portfolio, steps } = ahead(each)
      const { covariance, weights } = portfolio
      assert.isTrue(choleskyOf(covariance).every((row) => row.at(-1) > 0))
      assertClose(
        steps[0].variance,
        sum(covariance.flatMap((row, i) => row.map((value, j) => weights[i] * weights[j] * value)))
      )
    }))

  it("has contributions that sum to the total", () =>
    holds((each) => {
      const { portfolio, steps, risk } = ahead(each)
      const total = (part) => sum(portfolio.contributions.map(part))
      assertClose(
        total(({ volatility }) => volatility),
        steps[0].volatility
      )
      assertClose(
        total(({ expectedShortfall }) => expectedShortfall),
        risk[0].expectedShortfall
      )
      assertClose(
        total(({ money }) => money.expectedShortfall),
        risk[0].money.expectedShortfall
      )
    }))

  it("does not depend on the order of its assets", () =>
    holds((each) => {
      const [one, other] = [each.given, each.given.toReversed()].map((given) => ahead({ ...each, given }))
      expect(other.portfolio.correlation).toEqual(one.portfolio.correlation)
      assertClose(figures(other), figures(one), 1e-7)
      const shortfalls = ({ portfolio }) => portfolio.contributions.map(({ expectedShortfall }) => expectedShortfall)
      assertClose(shortfalls(other).reverse(), shortfalls(one), 1e-7)
    }))

  it("is short where its weights are turned round", () =>
    holds((each) => {
      const weights = Object.fromEntries(Object.entries(each.weights).map(([name, weight]) => [name, -weight]))
      assertClose(figures(ahead({ ...each, weights, position: -each.position })), figures(ahead(each)))
    }))
})

describe.each([{}, { model: "egarch", ar: 1 }, { model: "gjr", varianceRegressor: "x" }, { model: "auto" }])(
  "one asset under %j",
  (config) => {
    const [first, second] = assets.map((asset) => ({
      ...asset,
      regressors: { x: asset.returns.map((value, t) => value ** 2 + (t % 3)) }
    }))
    const options = { horizon: 5, paths: 40_000, position: 1e6, units: "log-percent" }
    const alone = run(forecastSeries(run(fitSeries(first, config)), options))

    it("gives the result of that series", () => {
      expect(run(forecast(run(fit([first], { fit: config })), options))).toMatchObject({
        steps: alone.steps,
        risk: alone.risk
      })
    })

    it("gives it through the joint residuals too, but for the noise of the paths", () => {
      const fitted = run(
        fit([{ ...first, fit: config }, second], { weights: { A0: 1, A1: 0 }, correlation: "constant" })
      )
      const result = run(forecast(fitted, options))
      expect(result.portfolio.fits.map((each) => each.model.variance)).toEqual([config.model ?? "garch", "garch"])
      assertClose(figures(result).slice(0, -4), figures(alone).slice(0, -4))
      assertClose(figures(result), figures(alone), 0.04)
      assertClose(...[result, alone].map(({ risk }) => risk.map(({ money }) => money.expectedShortfall)), 0.04)
    })
  }
)

describe("risk", () => {
  it("is that of the normal law where the shocks are normal", () => {
    const { steps, risk, portfolio } = run(
      forecast(run(fit(simulate({ days: 6000 }), gaussian)), { horizon: 2, level: 0.05 })
    )
    assertClose(
      risk.map(({ valueAtRisk }, h) => valueAtRisk + 0.03 * (h + 1)),
      steps.map((step) => 1.645 * step.cumulativeVolatility),
      0.05
    )
    const { contributions } = portfolio
    assertClose(
      contributions.map((each) => each.expectedShortfall + 0.01),
      contributions.map((each) => 2.063 * each.volatility),
      0.08
    )
  })

  it("sees crashes that the assets share, which a normal law would miss", () => {
    const crashing = simulate({ days: 2000 }).map((asset) => ({
      ...asset,
      returns: asset.returns.map((value, t) => (t % 50 === 7 ? value - 8 : value))
    }))
    const { steps, risk } = run(forecast(run(fit(crashing, gaussian)), { horizon: 1 }))
    expect(risk[0].valueAtRisk).toBeGreaterThan(1.25 * 2.326 * steps[0].volatility)
  })

  it("is the same in money whatever units the returns are given in", () => {
    const inMoney = (given, units?) =>
      run(forecast(run(fit(given, { ...gaussian, units })), { horizon: 10, paths: 20_000, position: 1e6 })).risk.map(
        ({ money }) => money.valueAtRisk
      )
    const mapped = (convert) => assets.map((asset) => ({ ...asset, returns: asset.returns.map(convert) }))
    const expected = inMoney(asPrices(assets))
    assertClose(
      inMoney(
        mapped((value) => value / 100),
        "log-decimal"
      ),
      expected,
      1e-5
    )
    assertClose(
      inMoney(
        mapped((value) => 100 * Math.expm1(value / 100)),
        "simple-percent"
      ),
      expected,
      0.02
    )
    expect(failure(forecast(model, { position: 1e6 }))).toMatchObject({ _tag: "InvalidRiskOption", option: "units" })
  })
})

describe("weights", () => {
  it("of minimum variance sum to 1, and leave no asset a smaller marginal risk", () => {
    const { portfolio, steps } = run(forecast(model, { horizon: 1, weights: "minimum-variance" }))
    assertClose(sum(portfolio.weights), 1)
    for (const row of portfolio.covariance)
      assertClose(sum(row.map((value, j) => value * portfolio.weights[j])), steps[0].variance)
  })

  it("are never rescaled", () => {
    const [whole, double] = [0.5, 1].map((weight) =>
      run(forecast(model, { ...quick, paths: 2000, weights: { A0: weight, A2: weight } }))
    )
    expect([double.portfolio.weights, double.warnings, whole.warnings]).toMatchObject([
      [1, 0, 1],
      [{ _tag: "WeightsNotOne", value: 2 }],
      []
    ])
    assertClose(double.risk[2].valueAtRisk, 2 * whole.risk[2].valueAtRisk)
  })

  it.each([
    [{ B: 1 }, "UnknownAsset"],
    [{ constructor: 1 }, "UnknownAsset"],
    [{ A0: 0 }, "InvalidRiskOption"],
    [{ A0: Number.NaN }, "InvalidRiskOption"],
    [[0.5, 0.5], "InvalidRiskOption"]
  ])("such as %j are refused", (weights, tag) => {
    expect([failure(fit(assets, { weights }))._tag, failure(forecast(model, { weights }))._tag]).toEqual([tag, tag])
  })
})

describe("correlations", () => {
  it("are constant where a = b = 0", () => {
    const constant = run(fit(assets, { ...gaussian, correlation: "constant" }))
    expect(constant.correlation).toMatchObject({ a: 0, b: 0 })
    expect(new Set(run(history(constant, [1, 1, 1])).averageCorrelations).size).toBe(1)
  })

  it.each([1, -3])("name two assets that are one but for a factor of %i", (factor) => {
    const twin = { ...assets[0], name: "twin", returns: assets[0].returns.map((value) => factor * value) }
    expect(failure(fit([...assets, twin], gaussian))).toMatchObject({ _tag: "CollinearAssets", assets: ["A0", "twin"] })
  })

  it("are shrunk to a positive definite matrix where there are more assets than days", () => {
    const many = simulate({ count: 70, days: 60, a: 0, b: 0 })
    const { portfolio, warnings } = run(forecast(run(fit(many, gaussian)), { horizon: 1, weights: "minimum-variance" }))
    assert.isTrue(choleskyOf(portfolio.covariance).every((row) => row.at(-1) > 0))
    expect(warnings.map(({ _tag }) => _tag)).toEqual(expect.arrayContaining(["ManyAssets", "OptimizedWeights"]))
    expect(failure(fit(many, { ...gaussian, shrinkage: 0 }))._tag).toBe("CollinearAssets")
  })
})

it("names an asset that cannot be fitted", () => {
  const flat = { ...assets[1], returns: assets[1].returns.map(() => 0) }
  expect(failure(fit([assets[0], flat]))).toMatchObject({ _tag: "AssetFailed", asset: "A1", action: "fit" })
})

describe("a saved model", () => {
  const toJson = (value) => JSON.parse(JSON.stringify(Schema.encodeSync(PortfolioModel)(value)))
  const early = run(fit(rows(assets, 0, 500), { fit: { method: "gaussian", ar: 1 } }))
  const whole = run(resume(early, assets))

  it("loads whole", () => {
    const result = run(forecast(run(modelFromJson(toJson(model), "file")), quick))
    expect(Schema.validateSync(PortfolioForecast)(result)).toEqual(run(forecast(model, quick)))
  })

  it("takes new days at once, in parts or again, with one result", () => {
    expect(whole.update).toMatchObject({ action: "continued", skipped: 500, applied: { length: 100 } })
    const parts = [rows(assets, 500, 501), rows(assets, 490, 560).reverse(), rows(assets, 560), rows(assets, 590)]
    const stepwise = parts.reduce(
      (before, part) => run(resume(run(modelFromJson(toJson(before), "file")), part)).model,
      early
    )
    assertClose(figures(run(forecast(stepwise, quick))), figures(run(forecast(whole.model, quick))))
  })

  it("then forecasts what a backtest does", () => {
    const { forecasts } = run(backtest(assets, { window: 500, refitEvery: 100, fit: { method: "gaussian", ar: 1 } }))
    const { steps, risk } = run(forecast(run(resume(early, rows(assets, 0, 599))).model, { horizon: 1 }))
    assertClose([steps[0].variance, risk[0].valueAtRisk], [forecasts[99].variance, forecasts[99].valueAtRisk])
  })

  it("needs each of its assets, in its units", () => {
    expect(failure(resume(early, assets.slice(1)))).toMatchObject({ _tag: "UnknownAsset", asset: "A0" })
    expect(failure(resume(early, asPrices(assets)))._tag).toBe("MixedUnits")
  })

  it.each([
    [{ state: [1, 2, 1, 0, 0, 1] }, "positive definite"],
    [{ target: [1] }, "positive definite"],
    [{ correlation: { ...model.correlation, a: 0.5, b: 0.5 } }, "a + b"],
    [{ weights: { B: 1 } }, "weights"],
    [{ formatVersion: 4 }, "Upgrade"]
  ])("is refused with %j", (edit, text) => {
    expect(failure(modelFromJson({ ...toJson(model), ...edit }, "file")).message).toContain(text)
  })
})

describe("a backtest", () => {
  const schedule = { ...gaussian, window: 400, refitEvery: 100 }

  it.each([1, 4])("over %i days scores the weighted sum of simple returns, and never looks ahead", (horizon) => {
    const config = { ...schedule, horizon, weights: "minimum-variance", position: -1000, levels: [0.01, 0.05] }
    const result = Schema.validateSync(PortfolioBacktest)(run(backtest(asPrices(assets), config)))
    for (const { index, weights, realized, money } of result.forecasts) {
      const gains = assets.map(
        ({ returns }, i) => weights[i] * Math.expm1(sum(returns.slice(index, index + horizon)) / 100)
      )
      assertClose([realized, money.realized], [-100 * sum(gains), -1000 * sum(gains)])
    }
    const changed = assets.map((asset) => ({
      ...asset,
      returns: asset.returns.map((value, t) => (t < 520 ? value : -2 * value))
    }))
    const known = ({ forecasts }) =>
      forecasts.slice(0, 121).map(({ variance, valueAtRisk, weights }) => [variance, valueAtRisk, weights])
    expect(known(run(backtest(asPrices(changed), config)))).toEqual(known(result))
  })

  it("of a right model breaches as often as it should, beside its rivals", () => {
    const config = { ...gaussian, refitEvery: 500, level: 0.05, compare: ["ewma", "gjr"] }
    const { evaluation, comparisons, portfolio } = run(backtest(simulate({ days: 3000 }), config))
    expect(evaluation.kupiec.pValue).toBeGreaterThan(0.05)
    assertClose(portfolio.volatility.realized, portfolio.volatility.forecast, 0.05)
    expect(comparisons.map(({ name, dieboldMariano }) => [name, dieboldMariano.days])).toEqual([
      ["ewma", 2000],
      ["gjr", 2000]
    ])
  })

  it("of one asset is that of the series", () => {
    expect(run(backtest(assets, { ...schedule, weights: { A1: 1 } }))).toMatchObject(
      run(backtestSeries(assets[1], schedule))
    )
  })

  it("carries the last model on where a refit fails", () => {
    const halted = assets.with(1, {
      ...assets[1],
      returns: assets[1].returns.map((value, t) => (t >= 200 && t < 400 ? 0 : value))
    })
    const { refits, forecasts } = run(backtest(halted, { ...gaussian, window: 200, refitEvery: 200 }))
    expect([refits.failures, forecasts.length]).toMatchObject([[{ _tag: "AssetFailed", index: 400 }], 400])
  })
})
