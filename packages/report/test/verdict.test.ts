import { evaluate } from "@effect-garch/forecast"
import * as Effect from "effect/Effect"
import { expect, it } from "vitest"
import { horizonVerdictOf, verdictOf } from "../src/analysis/verdict.js"
import { wordingFor } from "../src/analysis/Wording.js"

/** The verdict on forecasts with a value at risk of 2 and a shortfall of 3, which lose about `loss` in a breach. */
const verdictOn = (isBreach, { days = 3000, loss = 3, warnings = [] } = {}) => {
  const forecasts = Array.from({ length: days }, (_, t) => ({
    index: t,
    variance: 1,
    valueAtRisk: 2,
    expectedShortfall: 3,
    realized: isBreach(t) ? -loss + 0.5 * Math.sin(t) : 0
  }))
  const evaluation = Effect.runSync(evaluate({ level: 0.01, forecasts }))
  return verdictOf({ backtest: { evaluation, forecasts, warnings }, wording: wordingFor(null, false) })
}

const crash = { warnings: [{ _tag: "ExtremeLoss", message: "" }] }
const cycle = { warnings: [{ _tag: "TimeOfDay", message: "" }] }
const fewDays = { days: 250 }

it.each([
  ["the right number", "good", /supports these figures\. .* 30 times against 30 .* within/, (t) => t % 100 === 0],
  ["too many", "bad", /understate the risk\. .* 60 times against 30 .* beyond/, (t) => t % 50 === 0],
  ["none", "mixed", /too cautious/, () => false],
  ["pairs", "mixed", /only in part\. .* had just been one/, (t) => t % 200 < 2],
  ["echoes", "mixed", /only in part\. .* could be foreseen/, (t) => t % 200 === 0 || t % 200 === 3],
  ["large losses", "mixed", /only in part\. .* larger than the expected/, (t) => t % 100 === 0, { loss: 5 }],
  ["one crash", "mixed", /only in part\. .* was far beyond/, (t) => t % 100 === 0, crash],
  ["a daily cycle", "mixed", /only in part\. .* busy hours/, (t) => t % 100 === 0, cycle],
  ["a poor last year", "mixed", /5 times, which is Basel's yellow/, (t) => t % (t < 2750 ? 100 : 50) === 0],
  ["a bad last year", "bad", /lately .* 10 times, which is Basel's red/, (t) => t % (t < 2750 ? 120 : 25) === 0],
  ["a short record", "unknown", /too short to vouch .* once against 2\.5/, (t) => t === 9, fewDays],
  ["a short, bad record", "bad", /understate the risk/, (t) => t % 20 === 0, fewDays]
])("judges breaches that show %s as %s", (_, tone, words, isBreach, options?) => {
  const verdict = verdictOn(isBreach, options)
  expect(verdict.tone).toBe(tone)
  expect(`${verdict.conclusion} ${verdict.evidence}`).toMatch(words)
})

/** Sums of 10 returns, whose 99% and 95% VaR are breached in a run of 10 once in so many days. */
const horizonVerdictOn = (days, everyAt99, everyAt95) => {
  const scores = (level, every) => {
    const forecasts = Array.from({ length: days }, (_, t) => ({
      variance: 1,
      valueAtRisk: 2,
      expectedShortfall: 3,
      realized: t % every < 10 ? -3 + 0.5 * Math.sin(t) : 0
    }))
    return { level, evaluation: Effect.runSync(evaluate({ level, horizon: 10, forecasts })) }
  }
  const backtest = { ...scores(0.01, everyAt99), horizon: 10, otherLevels: [scores(0.05, everyAt95)], warnings: [] }
  return horizonVerdictOf(backtest, wordingFor(null, false))
}

it.each([
  ["runs of the right number", "good", /supports those figures\. .* 100 times against 100/, 10_000, 1000, 200],
  ["one run in the last year", "good", /supports those figures\./, 9010, 1000, 200],
  ["too many runs", "bad", /understate the risk\. .* 250 times against 100 .* beyond/, 10_000, 400, 200],
  [
    "too little for 99%",
    "unknown",
    /too short .* but .* 95% VaR is within chance.* only 4 would be expected/,
    4000,
    1000,
    200
  ],
  [
    "too little for 99%, and too many at 95%",
    "bad",
    /of the 95% VaR says .* understate .* exceeded 400/,
    4000,
    1000,
    100
  ],
  ["too little for either", "unknown", /too short to vouch for those figures\. .* needs 5\.$/, 600, 1000, 200]
])("judges overlapping sums that show %s as %s", (_, tone, words, ...history) => {
  const verdict = horizonVerdictOn(...history)
  expect(verdict.tone).toBe(tone)
  expect(`${verdict.conclusion} ${verdict.evidence}`).toMatch(words)
})
