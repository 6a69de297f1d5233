import { InnovationLaw } from "@effect-garch/distributions"
import { simulate } from "@effect-garch/garch-model"
import { names } from "@effect-garch/garch-model/equations/registry"
import { newsImpact } from "@effect-garch/pipeline/newsImpact"
import * as Effect from "effect/Effect"
import { expect, it } from "vitest"
import { report } from "../src/index.js"

const innovation = Effect.runSync(InnovationLaw.parse("t:7"))
const truth = { omega: 0.05, alpha: [0.03], gamma: [0.15], beta: [0.85] }
const { returns } = await Effect.runPromise(simulate(truth, { n: 720, innovation, seed: 2 }))

const read = async (observations, config) => {
  const result = await Effect.runPromise(report(observations, { paths: 1000, backtest: false, ...config }))
  expect(result.html).not.toMatch(/NaN|undefined|null|Infinity/)
  return { ...result, text: result.html.replaceAll("&#39;", "'") }
}

const figure = (value) => value.toPrecision(3)

it.each(names)("gives the history, band and news impact of %s", async (model) => {
  const { text, forecast } = await read(returns, { fit: { model } })
  const annualized = forecast.fit.volatilities.map((volatility) => volatility * Math.sqrt(252))
  expect(text).toContain(`ran from ${figure(Math.min(...annualized))} (return`)
  expect(text).toContain(`to ${figure(Math.max(...annualized))} (return`)
  const { volatilityLow, volatilityHigh } = forecast.steps[9]
  expect(text).toContain(`put it between ${figure(volatilityLow)} and ${figure(volatilityHigh)}.`)
  const [fall, rise] = [8, 32].map((i) => figure(Math.sqrt(newsImpact(forecast.fit).variances[i])))
  expect(text).toContain(
    ["garch", "igarch", "figarch"].includes(model)
      ? `a fall or a rise of`
      : `to ${fall}, and a rise of that size to ${rise}.`
  )
  expect(text).toContain("Density of the residuals")
  expect(text.includes("Efficiency of each likelihood")).toBe(model !== "auto")
  expect(text).not.toContain("The daily cycle")
})

it("says what an ARMA mean and a regressor change", async () => {
  const regressors = { volume: returns.map((value, t) => value ** 2 + (t % 3)) }
  const { text } = await read({ returns, regressors }, { fit: { ar: 1, varianceRegressor: "volume" } })
  expect(text).toContain("The curve holds volume at a typical level.")
  expect(text).toContain("Volatility about the moving mean")
})

it.each([
  ["garch", "auto"],
  ["auto", "garch"]
])("compares %s with %s out of sample, and names the one with the lower loss", async (model, rival) => {
  const { text, backtest } = await read(returns, { fit: { model }, backtest: true, refitEvery: 400 })
  const [{ name, evaluation }] = backtest.comparisons
  expect(name).toBe(rival)
  const winner = evaluation.qlike < backtest.evaluation.qlike ? rival : "this model"
  expect(text).toContain(`For volatility, ${winner} did better`)
})

it.each(["none", "time-of-day"])("finds the busy hour, with --seasonal %s", async (seasonal) => {
  const hourly = {
    returns: returns.map((value, t) => (t % 24 === 0 ? 5 * value : value)),
    dates: { milliseconds: returns.map((_, t) => Date.UTC(2001, 0, 1, 14 + t)), intraday: true }
  }
  const { text, finding } = await read(hourly, { fit: { seasonal } })
  expect(text).toContain("Returns were largest at 14:00")
  expect(text).toContain("The last 120 hours")
  expect(text.includes("knows nothing of the time of day")).toBe(seasonal === "none")
  // The next hour is the busy one, which alone must not make its volatility unusual.
  expect(finding[0]).not.toContain("well above")
  expect(finding[0].includes("for that time of day")).toBe(seasonal !== "none")
})
