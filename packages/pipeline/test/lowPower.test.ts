import { InnovationLaw } from "@effect-garch/distributions"
import { simulate } from "@effect-garch/garch-model"
import { Coefficient } from "@effect-garch/inference"
import * as Effect from "effect/Effect"
import { expect, it } from "vitest"
import { fit } from "../src/index.js"

const { returns } = Effect.runSync(simulate({ omega: 0.05, alpha: [0.1], beta: [0.85] }, { n: 1000, seed: 1 }))

it.each([
  { power: 0.3, mean: "constant", values: [0.3] },
  { power: 0.3, mean: "zero", values: [] },
  { power: 1, mean: "constant", values: [] }
])("APARCH with a power of $power and a $mean mean warns of spikes at $values", async ({ power, mean, values }) => {
  const { warnings } = await Effect.runPromise(fit(returns, { model: "aparch", power, mean }))
  expect(warnings.filter(({ _tag }) => _tag === "LowPower").map(({ value }) => value)).toEqual(values)
})

const short = (seed) => Effect.runSync(simulate({ omega: 0.05, alpha: [0.1], beta: [0.85] }, { n: 250, seed })).returns

it("warns of a low power in the step that gave the mean, whatever the final power", () => {
  let hidden = 0
  for (let seed = 1; seed <= 60; seed++) {
    const { firstStep, parameters, warnings } = Effect.runSync(fit(short(seed), { model: "aparch", likelihood: "t:3" }))
    const [first, final] = [firstStep.parameters, parameters].map(({ delta }) => delta.estimate)
    expect(warnings.some(({ _tag }) => _tag === "LowPower")).toBe(Math.min(first, final) < 0.5)
    hidden += Number(first < 0.5 && final >= 0.5)
  }
  expect(hidden).toBeGreaterThan(0)
})

it.each(["gaussian", "two-step", "aggregated", "mle"])(
  "%s: with mu on a spike, the volatilities follow from the returns as given",
  (method) => {
    let onSpikes = 0
    for (let seed = 1; seed <= 15; seed++) {
      const given = short(seed)
      const fitted = Effect.runSync(fit(given, { model: "aparch", power: 0.1, method }))
      const { mu, omega, alpha, gamma, beta } = Coefficient.toParameters(fitted.parameters)
      onSpikes += Number(given.includes(mu))
      for (let t = 1; t < given.length; t++) {
        const shock = given[t - 1] - mu
        const level =
          omega + alpha[0] * (Math.abs(shock) - gamma[0] * shock) ** 0.1 + beta[0] * fitted.volatilities[t - 1] ** 0.1
        expect(level ** 10 / fitted.volatilities[t]).toBeCloseTo(1, 5)
      }
    }
    expect(onSpikes).toBeGreaterThan(0)
  }
)

it.each([
  [0.3, false],
  [1, true]
])("under heavy tails and a power of %s, the advice to rely on mu's standard error is %s", (power, relies) => {
  const innovation = Effect.runSync(InnovationLaw.parse("t:3"))
  const heavy = Effect.runSync(simulate({ omega: 0.05, alpha: [0.1], beta: [0.85] }, { n: 2000, seed: 1, innovation }))
  const { warnings } = Effect.runSync(fit(heavy.returns, { model: "aparch", power }))
  expect(warnings.find(({ _tag }) => _tag === "HeavyTails").message.includes("only from those of mu")).toBe(relies)
})
