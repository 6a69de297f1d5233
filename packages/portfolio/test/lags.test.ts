import { expect, it } from "@effect/vitest"
import * as RandomStream from "@effect-garch/distributions/RandomStream"
import * as Portfolio from "../src/index.js"
import { run, simulate, sum } from "./support.js"

const normals = (seed, length = 3001) => {
  const random = RandomStream.make(seed)
  return Array.from({ length }, () => random.normal())
}
const [market, noise] = [normals(1), normals(2)]
const pair = (second) => [
  { name: "A", returns: market.slice(1) },
  { name: "B", returns: market.slice(1).map((_, t) => second(t + 1)) }
]
const lagOf = ({ warnings }) => warnings.find(({ _tag }) => _tag === "LaggedCorrelation")

const cases = [
  // B takes 0.6 of A's move a day late: the sum has a variance of 2 and an autocovariance of 0.6.
  ["a market that closes earlier", pair((t) => 0.6 * market[t - 1] + 0.8 * noise[t]), { A: 1, B: 1 }, 20 + 18 * 0.6],
  // The gap between the prices is noise of variance 0.01, so any sum has the variance of its two ends.
  ["a hedge whose gap closes", pair((t) => market[t] + 0.1 * (noise[t] - noise[t - 1])), { A: 1, B: -1 }, 0.02]
]

it.each(cases)("gives the true 10-day variance and risk of %s", (_, assets, weights, truth) => {
  const config = { weights, correlation: "constant", fit: { mean: "zero" } }
  const result = run(Portfolio.forecast(run(Portfolio.fit(assets, config)), { levels: [0.05], paths: 5000 }))
  expect(lagOf(result)).toBeDefined()
  expect(result.steps[9].cumulativeVolatility / Math.sqrt(truth)).toBeCloseTo(1, 0.6)
  expect(result.risk[1].valueAtRisk / (1.645 * Math.sqrt(truth))).toBeCloseTo(1, 0.6)

  const { forecasts, warnings } = run(Portfolio.backtest(assets, { ...config, window: 2985, horizon: 10, level: 0.05 }))
  expect(lagOf({ warnings }).count).toBe(6)
  expect(Math.sqrt(forecasts[0].variance / truth)).toBeCloseTo(1, 0.6)
  expect(forecasts[0].valueAtRisk / (1.645 * Math.sqrt(truth))).toBeCloseTo(1, 0.6)
})

it("leaves assets without lags as they are, and one period too", () => {
  const result = run(Portfolio.forecast(run(Portfolio.fit(simulate())), { levels: [] }))
  expect(lagOf(result)).toBeUndefined()
  expect(result.steps[9].cumulativeVariance).toBeCloseTo(sum(result.steps.map(({ variance }) => variance)), 9)
  expect(lagOf(run(Portfolio.forecast(run(Portfolio.fit(cases[0][1])), { horizon: 1 })))).toBeUndefined()
})
