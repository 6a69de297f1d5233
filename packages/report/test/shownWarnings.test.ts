import { forecast } from "@effect-garch/forecast"
import { simulate } from "@effect-garch/garch-model"
import { fit } from "@effect-garch/pipeline"
import * as Effect from "effect/Effect"
import { describe, expect, it } from "vitest"
import { shownWithFit, shownWithForecast } from "../src/text/shownWarnings.js"
import { summarizeForecast } from "../src/text/summarizeForecast.js"

const run = Effect.runPromise
const { returns } = await run(simulate({ omega: 0.02, alpha: [0.04], beta: [0.95] }, { n: 4000, seed: 1 }))
const model = await run(fit(returns))
const having = (...warnings) => ({ ...model, warnings: warnings.map((facts) => ({ message: facts._tag, ...facts })) })
const ahead = (fitted, horizon) => run(forecast(fitted, { horizon, levels: [] }))
const tags = (warnings) => warnings.map(({ _tag }) => _tag)

describe("the warnings that are shown", () => {
  it.each([
    [{ _tag: "HeavyTails" }, false, false, false],
    [{ _tag: "BoundaryEstimate" }, true, false, false],
    [{ _tag: "DoubtfulLongRun" }, true, false, true],
    [{ _tag: "StepsDisagree" }, true, true, true],
    [{ _tag: "FromALaterRelease" }, true, true, true],
    [{ _tag: "Outlier", index: 150, value: -11 }, false, false, false],
    [{ _tag: "Outlier", index: 150, value: -25 }, true, true, true],
    [{ _tag: "Outlier", index: 3900, value: -11 }, true, true, true],
    [{ _tag: "Outlier" }, true, true, true]
  ])("%j: with the fit %s, one period ahead %s, 100 ahead %s", async (warning, ...expected) => {
    const fitted = having(warning)
    const [near, far] = [await ahead(fitted, 1), await ahead(fitted, 100)]
    const shown = [shownWithFit(fitted), shownWithForecast(near), shownWithForecast(far)]
    expect(shown.map((warnings) => tags(warnings).includes(warning._tag))).toEqual(expected)
    expect(tags(near.fit.warnings)).toEqual([warning._tag])
  })

  it("has once what both a saved model and its update bring", async () => {
    const fitted = having({ _tag: "LongGap" })
    expect(tags(shownWithForecast(await ahead(fitted, 1), fitted))).toEqual(["LongGap"])
  })

  it("leaves a doubt about the long run on that line of a short forecast", async () => {
    const text = summarizeForecast(await ahead(having({ _tag: "NearIntegrated" }), 1)).replace(/\s+/g, " ")
    expect(text).toContain("a level that the data do not pin down")
    expect(text).not.toContain("Warning")
  })
})
