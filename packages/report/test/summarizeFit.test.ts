import { InnovationLaw } from "@effect-garch/distributions"
import { simulate } from "@effect-garch/garch-model"
import { fit } from "@effect-garch/pipeline"
import * as Effect from "effect/Effect"
import { describe, expect, it } from "vitest"
import { summarizeFit } from "../src/text/summarizeFit.js"

const innovation = Effect.runSync(InnovationLaw.parse("t:7"))
const { returns } = await Effect.runPromise(
  simulate({ omega: 0.05, alpha: [0.1], beta: [0.85] }, { n: 3000, innovation, seed: 1 })
)
const fitted = (config?, series = returns) => Effect.runPromise(fit(series, config))
const numbersOf = (text, label) =>
  text
    .match(new RegExp(`^${label} +(.*)`, "m"))[1]
    .split(/ +/)
    .map(Number)

describe("summarizeFit", () => {
  it("shows each estimate beside the Gaussian one, with persistence and the precision gained", async () => {
    const result = await fitted({ likelihood: "t:4" })
    const text = summarizeFit(result, ["Read the dates as day, month, year."])
    const [estimate, error, , gaussian, gaussianError] = numbersOf(text, "beta")
    const [own, first] = [result.parameters.beta[0], result.firstStep.parameters.beta[0]]
    expect(estimate).toBeCloseTo(own.estimate, 4)
    expect(error).toBeCloseTo(own.standardError, 4)
    expect(gaussian).toBeCloseTo(first.estimate, 4)
    expect(gaussianError).toBeCloseTo(first.standardError, 4)
    expect(text).toContain(`half-life ${result.stationarity.halfLife.toPrecision(3)} periods`)
    expect(text).toContain(`${(result.efficiency.gaussianA / result.efficiency.A).toFixed(2)} times the data`)
    expect(text).toMatch(/3,000 returns\nAssumed +Read the dates/)
    expect(text.replace(/\s+/g, " ")).toMatch(/unscaled t:4 fit is biased\. Against this fit, an ordinary t fit/)
  })

  it.each([
    {},
    { method: "gaussian", mean: "zero" },
    { method: "aggregated" },
    { method: "mle", likelihood: "gg" },
    { likelihood: "mixture" },
    { likelihood: "gaussian" },
    { likelihood: "t:4", eta: 1.05 },
    { firstStep: "t:5" },
    { model: "gjr" },
    { confidence: 0.9 },
    { p: 2, q: 0 }
  ])("fits one screen for %j, in any units", async (config) => {
    for (const unit of [1, 1e-6]) {
      const text = summarizeFit(
        await fitted(
          config,
          returns.map((x) => x * unit)
        )
      )
      const lines = text.split("\n")
      expect(lines.length).toBeLessThanOrEqual(24)
      expect(Math.max(...lines.map((line) => line.length))).toBeLessThanOrEqual(80)
      expect(text).not.toMatch(/NaN|undefined|null|Infinity/)
    }
  })

  it.each([
    [{ _tag: "StalePrices" }, { _tag: "ManyZeros" }, false],
    [{ _tag: "FilledWeekends" }, { _tag: "ManyZeros" }, false],
    [{ _tag: "LongGap" }, { _tag: "ManyZeros" }, true],
    [{ _tag: "PossibleSplit", indices: [6] }, { _tag: "Outlier", index: 6 }, false],
    [{ _tag: "ExtremeJump", indices: [2, 6] }, { _tag: "Outlier", index: 6 }, false],
    [{ _tag: "ExtremeJump", indices: [6] }, { _tag: "Outlier", index: 8 }, true]
  ])("tells one cause once: %j beside %j", async (ofReader, ofFit, isShown) => {
    const [read, noticed] = ["The reader saw it.", "The fit saw it."]
    const warnings = [
      { ...ofReader, message: read },
      { ...ofFit, message: noticed }
    ]
    const text = summarizeFit({ ...(await fitted()), warnings })
    expect([text.includes(read), text.includes(noticed)]).toEqual([true, isShown])
  })

  it("names the presample rule, the kind of standard error and GJR's kappa", async () => {
    const result = await fitted({ model: "gjr", method: "gaussian", presample: "backcast", covariance: "hessian" })
    const text = summarizeFit(result).replace(/\s+/g, " ")
    expect(text).toContain("presample: backcast; standard errors: inverse Hessian")
    const { alpha, gamma, beta } = result.parameters
    const kappa = Number(/kappa = ([\d.]+\d)/.exec(text)[1])
    expect(alpha[0].estimate + kappa * gamma[0].estimate + beta[0].estimate).toBeCloseTo(
      result.stationarity.persistence,
      4
    )
  })

  it("shows intervals at a confidence level that was asked for", async () => {
    const result = await fitted({ confidence: 0.9 })
    const [, , from, to] = numbersOf(summarizeFit(result), "beta")
    expect(summarizeFit(result)).toContain("90% from")
    expect([from, to]).toEqual(result.parameters.beta[0].interval.map((end) => Number(end.toPrecision(4))))
    expect(summarizeFit(await fitted(), [], { intervals: true })).toContain("95% from")
  })

  it("gives no p-value from a standard error that heavy tails make invalid, and marks it in place of a warning", async () => {
    const heavy = { n: 4000, innovation: Effect.runSync(InnovationLaw.parse("t:3")), seed: 1 }
    const sample = await Effect.runPromise(simulate({ omega: 0.05, alpha: [0.1], beta: [0.85] }, heavy))
    const text = summarizeFit(await fitted({}, sample.returns))
    const pValueOf = (name) => text.match(new RegExp(`^${name} +\\S+ +\\S+ +(\\S+)`, "m"))[1]
    expect(["omega", "alpha", "beta"].map(pValueOf)).toEqual(["-", "-", "<0.001"])
    const marksOf = (name) => text.match(new RegExp(`^${name} .*`, "m"))[0].split("*").length - 1
    expect(["mu", "omega", "alpha", "beta"].map(marksOf)).toEqual([0, 2, 2, 1])
    expect(text).toMatch(/^\* Unreliable under tails this heavy: the tail index is \d\.\d\d/m)
    expect(text).not.toContain("fourth moment")
  })

  it("says how criteria may be compared, and shows none for a mixture", async () => {
    expect(summarizeFit(await fitted()).replace(/\s+/g, " ")).toMatch(
      /BIC .* only under one likelihood.*`compareModels`/
    )
    expect(summarizeFit(await fitted({ likelihood: "mixture" }))).not.toMatch(/AIC|BIC/)
  })

  it("gives every warning in full", async () => {
    const result = await fitted({}, returns.slice(0, 120))
    expect(result.warnings).not.toEqual([])
    for (const { message } of result.warnings) expect(summarizeFit(result).replace(/\s+/g, " ")).toContain(message)
  })
})
