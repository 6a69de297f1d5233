import { expect, it } from "vitest"
import * as configs from "../src/configs.js"

const schemas = new Map(Object.entries(configs))
const validate = (name, value) => schemas.get(name)["~standard"].validate(value)
const pathsOf = (name, value) => validate(name, value).issues.map(({ path }) => path.join("."))

it.each([...schemas.keys()])("%s is a Standard Schema that refuses what is not its options", (name) => {
  expect(schemas.get(name)["~standard"].version).toBe(1)
  expect(validate(name, {})).toEqual({ value: {} })
  expect(pathsOf(name, { misspelt: 1 })).toEqual(["misspelt"])
  for (const value of [null, 5, "gjr"]) expect(validate(name, value).issues).not.toEqual([])
})

it("gives a valid configuration back as it is", () => {
  const config = { window: 500, levels: [0.01], fit: { model: "gjr", likelihood: { family: "student-t", shape: 7 } } }
  expect(validate("BacktestConfig", config)).toEqual({ value: config })
})

it("names every faulty option, with its rule", () => {
  expect(pathsOf("BacktestConfig", { horizon: 0, fit: { modle: "gjr" } })).toEqual(
    expect.arrayContaining(["horizon", "fit.modle"])
  )
  expect(validate("ForecastConfig", { horizon: 0 }).issues).toEqual([
    { path: ["horizon"], message: "must be a whole number from 1 to 10000, but is 0" }
  ])
})

it("checks a portfolio's forecast as that of one series, with weights", () => {
  const config = { horizon: 5, weights: { IBM: 0.6, KO: 0.4 } }
  expect(validate("PortfolioForecastConfig", config)).toEqual({ value: config })
  expect(pathsOf("PortfolioForecastConfig", { weights: 3 })).toContain("weights")
  expect(pathsOf("PortfolioForecastConfig", { horizon: 10_000, paths: 1e6 })).toEqual(["paths"])
})
