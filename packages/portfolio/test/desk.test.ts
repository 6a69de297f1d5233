import { forecast as forecastSeries } from "@effect-garch/forecast"
import { describe, expect, it } from "vitest"
import { backtest, correlationHistory, fit, forecast, forecastPaths, resume } from "../src/index.js"
import { modelFromJson, modelToJson } from "../src/modelFile.js"
import { asPrices, assertClose, choleskyOf, failure, rows, run, simulate, sum } from "./support.js"

const assets = asPrices(simulate({ count: 3, days: 500 }))
const weights = { A0: 0.7, A1: 0.6, A2: -0.3 }
const w = Object.values(weights)
const config = { weights, fit: { method: "gaussian" } }
const model = run(fit(assets, config))
const oneDay = (options = {}, from = model) => run(forecast(from, { horizon: 1, ...options }))
const varianceUnder = (matrix, x) => sum(matrix.flatMap((row, i) => row.map((value, j) => x[i] * x[j] * value)))
const simple = (logReturn) => 100 * Math.expm1(logReturn / 100)

describe("correlations and betas over time", () => {
  it("are on each day what a forecast from the day before gives", () => {
    const { dates, assets: others } = run(correlationHistory(model, { against: "A1" }))
    const before = run(resume(model, rows(assets, 0, 300))).model
    const { against } = oneDay({ against: "A1" }, before).portfolio
    expect([dates[300], others.map(({ name }) => name)]).toEqual([assets[0].dates[300], ["A0", "A2"]])
    assertClose([others[1].correlations[300], others[1].betas[300]], [against.correlations[2], against.betas[2]], 1e-6)
  })

  it("need an asset of the model", () => {
    expect(failure(correlationHistory(model, { against: "SPY" }))._tag).toBe("UnknownAsset")
  })
})

describe("asymmetric correlations", () => {
  const asymmetric = run(fit(assets, { ...config, correlation: "asymmetric" }))
  const withG = { ...asymmetric, correlation: { ...asymmetric.correlation, a: 0.01, b: 0.9, g: 0.08 } }
  const after = (move) => {
    const day = assets.map(({ name }) => ({ name, kind: "prices", returns: [move], dates: ["2001-12-03"] }))
    return oneDay({}, run(resume(withG, day)).model).portfolio.correlationMatrix[0][1]
  }

  it("rise more after a joint fall than after a joint rise", () => {
    expect(after(-3)).toBeGreaterThan(after(3) + 0.03)
  })

  it("are saved whole, in format 3", () => {
    const loaded = run(modelFromJson(JSON.parse(JSON.stringify(run(modelToJson(withG, "m")))), "m"))
    expect([model.formatVersion, loaded.formatVersion]).toEqual([2, 3])
    expect([loaded.correlation, loaded.negativeTarget]).toEqual([withG.correlation, withG.negativeTarget])
  })
})

describe("over the horizon", () => {
  const lagging = assets.map((asset, i) =>
    i === 1
      ? { ...asset, returns: asset.returns.map((value, t) => value + 2 * (assets[0].returns[t - 1] ?? 0)) }
      : asset
  )

  it.each([
    [false, model],
    [true, run(fit(lagging, config))]
  ])("the covariance matrix gives the portfolio's and each asset's variance (lags: %s)", (hasLags, fitted) => {
    const { portfolio, steps, warnings } = run(forecast(fitted, { horizon: 5, levels: [] }))
    const own = fitted.assets.map(({ filter }) => run(forecastSeries(filter, { horizon: 5, levels: [] })))
    expect(warnings.some(({ _tag }) => _tag === "LaggedCorrelation")).toBe(hasLags)
    assertClose(varianceUnder(portfolio.cumulativeCovariance, w), steps[4].cumulativeVariance)
    for (const [i, row] of portfolio.cumulativeCovariance.entries())
      assertClose(row[i], own[i].steps[4].cumulativeVariance, 1e-4)
    expect(choleskyOf(portfolio.cumulativeCovariance).flat().every(Number.isFinite)).toBe(true)
  })

  it("paths have the forecast's volatility on the day of an event", () => {
    const { dates, returns } = assets[0]
    const days = [50, 120, 190, 260, 330, 400, 450]
    const start = rows(
      assets.with(0, { ...assets[0], returns: returns.map((value, t) => (days.includes(t) ? 8 : value)) }),
      0,
      450
    )
    const events = days.map((t) => ({ symbol: "A0", date: dates[t] }))
    const withEvents = run(fit(start, { weights, fit: { ...config.fit, events } }))
    const [{ volatility, eventFactor }] = oneDay({}, withEvents).steps
    expect(eventFactor).toBeGreaterThan(2)
    assertClose([run(forecastPaths(withEvents, { horizon: 1, paths: 100 })).volatilities[0][0]], [volatility], 1e-9)
  })

  it("paths add up to the assets' returns, and have the forecast's variance and value at risk", () => {
    const options = { horizon: 5, paths: 10_000, seed: 3 }
    const paths = run(forecastPaths(model, options))
    const { steps, risk } = run(forecast(model, { ...options, levels: [0.05] }))
    const sums = paths.returns.map(sum)
    assertClose(sums[7], sum(paths.assets.map(({ returns }, i) => w[i] * simple(sum(returns[7])))))
    assertClose(sum(sums.map((x) => x * x)) / 10_000 - (sum(sums) / 10_000) ** 2, steps[4].cumulativeVariance, 0.06)
    assertClose(-sums.toSorted((x, y) => x - y)[500], risk[1].valueAtRisk, 0.02)
  })
})

describe("each asset", () => {
  const { portfolio, risk, steps } = oneDay({ position: 1e6, levels: [0.01] })
  const { contributions } = portfolio

  it("has a part of the value at risk, and the parts sum to it", () => {
    assertClose(sum(contributions.map(({ valueAtRisk }) => valueAtRisk)), risk[0].valueAtRisk)
    assertClose(sum(contributions.map(({ money }) => money.valueAtRisk)), risk[0].money.valueAtRisk)
  })

  it.each([0, 2])("has the risk of holding it alone, on its side: %i", (i) => {
    const alone = run(
      forecastSeries(model.assets[i].filter, { horizon: 1, levels: [0.01], position: 1e6 * w[i], units: "log-percent" })
    )
    assertClose(contributions[i].own.volatility, alone.steps[0].volatility)
    assertClose(contributions[i].money.own.valueAtRisk, alone.risk[0].money.valueAtRisk, 0.02)
  })

  it("has the whole risk as its own if it is the only one", () => {
    const { risk, portfolio } = oneDay({ position: 1000 }, run(fit(assets, { ...config, weights: { A0: 1 } })))
    expect(portfolio.contributions[0].money.own.valueAtRisk).toBe(risk[0].money.valueAtRisk)
  })

  it.each(["A0", "A2"])("changes the risk, if closed, to that of the rest: %s", (name) => {
    const rest = oneDay({ position: 1e6, levels: [0.01], weights: { ...weights, [name]: 0 } })
    const { changeIfClosed, money } = contributions.find(({ asset }) => asset === name)
    assertClose(steps[0].volatility + changeIfClosed.volatility, rest.steps[0].volatility)
    assertClose(risk[0].money.valueAtRisk + money.changeIfClosed.valueAtRisk, rest.risk[0].money.valueAtRisk, 1e-6)
  })
})

it.each([1, 10])("stress gives the worst %i days of the sample, with their dates", (horizon) => {
  const rows = oneDay({ position: 1e6 }).portfolio.stress.filter((row) => row.horizon === horizon)
  const losses = Array.from({ length: 501 - horizon }, (_, t) =>
    sum(assets.map(({ returns }, i) => -w[i] * simple(sum(returns.slice(t, t + horizon)))))
  )
  const start = losses.indexOf(Math.max(...losses))
  const { dates } = assets[0]
  expect(rows[0]).toMatchObject({ index: start, firstDate: dates[start], lastDate: dates[start + horizon - 1] })
  assertClose(
    rows.flatMap(({ loss, money }) => [loss, money]),
    rows.flatMap(({ index }) => [losses[index], 1e4 * losses[index]])
  )
  const starts = rows.map(({ index }) => index).sort((s, t) => s - t)
  expect(starts.slice(1).map((index, k) => index - starts[k] >= horizon)).toEqual([true, true, true, true])
})

describe("holdings", () => {
  const priceAfter = ({ returns }, days) => 50 * Math.exp(sum(returns.slice(0, days)) / 100)
  const priced = (from, to) =>
    rows(assets, from, to).map((asset, i) => ({
      ...asset,
      lastPrice: {
        close: priceAfter(assets[i], to),
        previous: { close: priceAfter(assets[i], to - 1) },
        units: "log-percent"
      }
    }))
  const holdings = { shares: { A0: 100, A1: -20 }, values: { A2: 1500 }, cash: 700 }
  const valuesAfter = (days) => [100 * priceAfter(assets[0], days), -20 * priceAfter(assets[1], days), 1500]
  const held = run(fit(priced(0, 400), { holdings, fit: config.fit }))

  it("are valued at the last price, also after new days", () => {
    for (const [days, from] of [
      [400, held],
      [500, run(resume(held, priced(400, 500))).model]
    ]) {
      const { portfolio, position, warnings } = oneDay({}, from)
      assertClose(
        portfolio.contributions.map(({ money }) => money.held),
        valuesAfter(days)
      )
      assertClose(position.amount, sum(valuesAfter(days)) + 700)
      expect(warnings.map(({ _tag }) => _tag)).not.toContain("WeightsNotOne")
    }
    expect(held.formatVersion).toBe(3)
  })

  it("have the same risk in money whatever the cash, even at a net value of 0", () => {
    const [neutral, funded] = [0, 5000].map((cash) => oneDay({ holdings: { values: { A0: 1000, A1: -1000 }, cash } }))
    expect([neutral.position.amount, funded.position.amount]).toEqual([2000, 5000])
    assertClose(neutral.risk[0].money.valueAtRisk, funded.risk[0].money.valueAtRisk, 1e-6)
  })

  it("of one asset are in money if it says that it is of prices", () => {
    const options = { holdings: { values: { A0: 1000 } }, fit: config.fit, window: 495, refitEvery: 5 }
    expect(run(backtest(assets, options)).position).toEqual({ amount: 1000, units: "log-percent" })
  })

  it("are backtested at today's value", () => {
    const { position } = run(backtest(priced(0, 400), { holdings, fit: config.fit, window: 395 }))
    assertClose(position.amount, sum(valuesAfter(400)) + 700)
  })

  it.each([
    [{ holdings }, "last price is not known"],
    [{ holdings: { values: { A0: 1 } }, weights }, "cannot be given with"],
    [{ holdings: { values: { A0: 0 }, cash: 5 } }, "must hold some asset"],
    [{ holdings: { values: { SPY: 1 } } }, "SPY"]
  ])("refuse %j", (options, words) => {
    expect(failure(forecast(model, options)).message).toContain(words)
  })
})

it("a backtest keeps what each rival forecast", () => {
  const schedule = { ...config, window: 490, refitEvery: 10 }
  const [both, alone] = [{ fit: {}, compare: ["gaussian"] }, {}].map((more) =>
    run(backtest(assets, { ...schedule, ...more }))
  )
  assertClose(
    both.forecasts.map(({ rivals }) => rivals[0].valueAtRisk),
    alone.forecasts.map(({ valueAtRisk }) => valueAtRisk)
  )
})
