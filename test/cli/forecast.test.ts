import { readFileSync } from "node:fs"
import { beforeAll, describe, expect, it } from "vitest"
import { garch, garchError, garchJson, prices, scratchFolder } from "./harness.js"

const file = scratchFolder()
const [header, ...rows] = readFileSync(prices, "utf8").trim().split("\n")
const part = (name, from, to) => file(name, [header, ...rows.slice(from, to)].join("\n"))
const dayOf = (row) => rows[row].slice(0, 10)
const model = file("model.json")
const fitted = part("fitted.csv", 0, 1000)
const oneDay = ["--horizon", 1]

beforeAll(() => garch(["fit", fitted, "--save", model]))

describe("garch forecast", () => {
  it("gives the same from a file as from its saved fit, and says which day each figure is for", async () => {
    const direct = await garchJson(["forecast", fitted])
    expect(await garchJson(["forecast", "--load", model])).toEqual(direct)
    expect(direct.origin).toBe(dayOf(999))
    expect(direct.steps[0]).toMatchObject({ horizon: 1, expectedDate: dayOf(1000) })
    expect(direct.risk.map(({ level, horizon }) => `${level} ${horizon}`)).toEqual([
      "0.01 1",
      "0.05 1",
      "0.01 10",
      "0.05 10"
    ])
  })

  it("carries a saved model on alike through the whole history and through daily files", async () => {
    const whole = await garchJson(["forecast", part("whole.csv", 0, 1050), "--load", model, ...oneDay])
    expect(whole.update).toMatchObject({ action: "continued", skipped: 999, warnings: [] })
    const state = file("state.json")
    await garchJson(["forecast", part("first.csv", 999, 1049), "--load", model, "--save", state, ...oneDay])
    const stepwise = await garchJson([
      "forecast",
      part("second.csv", 1048, 1050),
      "--load",
      state,
      "--save",
      state,
      ...oneDay
    ])
    expect(stepwise).toMatchObject({ origin: dayOf(1049), steps: whole.steps, risk: whole.risk })
    const again = await garch(["forecast", file("second.csv"), "--load", state, ...oneDay])
    expect(again.stdout).toContain("has seen all of these returns already")
  })

  it("exports its series as CSV", async () => {
    const [steps, applied] = [file("steps.csv"), file("applied.csv")]
    const outputs = ["--export", steps, "--export-applied", applied]
    const result = await garchJson([
      "forecast",
      part("new.csv", 999, 1005),
      "--load",
      model,
      "--horizon",
      3,
      "--level",
      0.01,
      ...outputs
    ])
    const lines = readFileSync(steps, "utf8").trim().split("\n")
    expect(lines[0]).toMatch(
      /^horizon,expectedDate,variance,.*,valueAtRisk 0.01,expectedShortfall 0.01,volatilityLow,volatilityHigh$/
    )
    expect(lines[3].split(",").slice(-4, -2).map(Number)).toEqual([
      result.risk[1].valueAtRisk,
      result.risk[1].expectedShortfall
    ])
    expect(readFileSync(applied, "utf8").split("\n")[1]).toBe(Object.values(result.update.applied[0]).join(","))
  })

  it.each([
    [2, [], "Give a FILE"],
    [2, [fitted, "--level", 0.99], "--level must be the chance of a breach"],
    [2, [fitted, "--horizon", 1e6], "--horizon must be a whole number from 1 to 10000"],
    [2, ["--load", model, "--p", 2], "--p does not apply with --load"],
    [2, ["--load", model, "--export", model], "would overwrite"],
    [1, ["--load", file("newer.json", '{ "formatVersion": 7 }')], "formatVersion 7"]
  ])("ends with status %d on bad input (%#)", async (status, args, words) => {
    expect(await garchError(status, ["forecast", ...args])).toContain(words)
  })
})

describe("garch backtest", () => {
  const short = ["backtest", part("short.csv", 0, 621), "--window", 500]

  it("prints the same bytes on any number of workers", async () => {
    const [inline, threads] = await Promise.all(
      [1, 2].map((workers) => garch([...short, "--json", "--workers", workers]))
    )
    expect(threads.stdout).toBe(inline.stdout)
    const { forecasts } = JSON.parse(inline.stdout)
    expect([forecasts.length, forecasts[0].date]).toEqual([120, dayOf(501)])
  })

  it("compares methods and exports each day", async () => {
    const days = file("days.csv")
    const { stdout } = await garch([
      ...short,
      "--refit-every",
      60,
      "--workers",
      1,
      "--compare",
      "gaussian,unscaled:t:5,gjr",
      "--export",
      days
    ])
    expect(stdout).toMatch(/^unscaled:t:5 .*(unclear|better|worse) \(/m)
    expect(readFileSync(days, "utf8")).toMatch(
      /^index,date,variance,valueAtRisk,expectedShortfall,realized,breach,variance gaussian,.*,breach gjr\n500,/
    )
  })

  it.each([
    [1, ["backtest", fitted], "Use a shorter window"],
    [2, [...short, "--refit-every", 0], "--refit-every must be"],
    [2, [...short, "--compare", "nosuchmodel"], '--compare cannot be "nosuchmodel"']
  ])("ends with status %d on bad input (%#)", async (status, args, words) => {
    expect(await garchError(status, args)).toContain(words)
  })
})
