import { estimate, FitResult, fit, selectOrder } from "@effect-garch/pipeline"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { describe, expect, it } from "vitest"
import { backtest, forecast, InvalidDates } from "../src/index.js"
import { modelFromJson } from "../src/modelFile.js"
import { sp500, sp500Dates } from "./support.js"

const run = Effect.runPromise
const returns = sp500.slice(0, 800)
const DAY = 86_400_000
const datesAt = (time) => returns.map((_, t) => new Date(Date.UTC(2020, 0, 1) + time(t)).toISOString())
const daily = (time) => datesAt(time).map((date) => date.slice(0, 10))
const saved = (model) => JSON.parse(JSON.stringify(Schema.encodeSync(FitResult)(model)))

describe("a fit of a dated series", () => {
  it.each([
    ["trading days", sp500Dates.slice(0, 800), 252],
    ["every day", daily((t) => t * DAY), 365],
    ["every day, with a suspension of a year", daily((t) => (t < 400 ? t : t + 365) * DAY), 365],
    ["weeks", daily((t) => 7 * t * DAY), 52],
    ["hours", datesAt((t) => (t * DAY) / 24), 8766]
  ])("annualises by %s, also after it is saved and loaded", async (_, dates, periodsPerYear) => {
    const model = await run(fit({ returns, dates }))
    expect(saved(model).formatVersion).toBe(1)
    expect(model.data).toMatchObject({ firstDate: dates[0].slice(0, 10), lastDate: dates[799].slice(0, 10) })
    for (const start of [model, await run(modelFromJson(saved(model), "model.json"))]) {
      const result = await run(forecast(start, { horizon: 1 }))
      expect(result).toMatchObject({ periodsPerYear, periodsPerYearSource: "dates" })
      expect(result.steps[0].annualizedVolatility).toBeCloseTo(result.steps[0].volatility * periodsPerYear ** 0.5, 9)
    }
  })

  it("has the numbers of the bare returns, from every entry point", async () => {
    const series = { returns, dates: sp500Dates.slice(0, 800) }
    for (const operation of [fit, estimate]) {
      expect((await run(operation(series))).parameters).toEqual((await run(operation(returns))).parameters)
    }
    const options = { maxP: 1, maxQ: 1 }
    expect(await run(selectOrder(series, {}, options))).toEqual(await run(selectOrder(returns, {}, options)))
  })

  it.each([[sp500Dates.slice(0, 799)], [sp500Dates.slice(0, 800).toReversed()], ["2020-01-01"]])(
    "refuses dates that are not one for each return, in order (%#)",
    async (dates) => {
      for (const operation of [fit, estimate, selectOrder, backtest]) {
        expect(await run(Effect.flip(operation({ returns, dates })))).toBeInstanceOf(InvalidDates)
      }
    }
  )

  it("takes over what the reader of a file says, and saves each warning's facts", async () => {
    const split = { _tag: "PossibleSplit", message: "A split.", indices: [500] }
    const file = { column: "Close", kind: "prices", assumptions: [], warnings: [split] }
    const model = await run(fit({ returns: returns.with(500, -60), dates: sp500Dates.slice(0, 800), ...file }))
    const { data, warnings } = Schema.decodeUnknownSync(FitResult)(saved(model))
    expect(data).toMatchObject({ column: "Close", kind: "prices" })
    expect(warnings[0]).toEqual(split)
    expect(warnings.find(({ _tag }) => _tag === "Outlier")).toEqual({
      _tag: "Outlier",
      index: 500,
      date: sp500Dates[500],
      value: model.residuals[500],
      message: expect.stringContaining(`Return 501 (${sp500Dates[500]}) is`)
    })
  })
})
