import * as Effect from "effect/Effect"
import { expect, it } from "vitest"
import { answer } from "../src/answer.js"
import { reportConfigOf } from "../src/options.js"

const ask = (text, settings = {}) => Effect.runPromise(answer({ file: new File([text], "a.csv"), settings }, () => {}))

const wave = Array.from({ length: 120 }, (_, t) => Math.sin(t * t))

it.each([
  ["dateOrder", "Date,Close\n01/02/2020,10\n02/03/2020,11\n03/04/2020,12\n05/06/2020,11", {}],
  ["decimal", "Date;Close\n2020-01-02;1.234\n2020-01-03;1.236\n2020-01-06;1.231", { input: "levels" }],
  ["column", "Date,A,A\n2020-01-02,1,5\n2020-01-03,2,6\n2020-01-06,3,4", {}],
  ["missing", "Date,Close\n2020-01-02,10\n2020-01-03,-1\n2020-01-06,11\n2020-01-07,12", { input: "prices" }],
  ["units", ["Return", ...wave].join("\n"), { position: "1000" }]
])("offers values of %s, each of which gets past the error", async (control, text, settings) => {
  const problem = await ask(text, settings)
  expect(problem.choices[0]?.control, problem.text).toBe(control)
  expect(new Set(problem.choices.map(({ label }) => label)).size).toBe(problem.choices.length)
  for (const choice of problem.choices.slice(0, 2)) {
    const next = await ask(text, { ...settings, [choice.control]: choice.value })
    expect(next.text).not.toBe(problem.text)
  }
})

it.each([
  ["1,000,000", 1e6],
  ["-2 500.5", -2500.5],
  ["1e6", 1e6],
  ["1,5", "1,5"],
  ["0,025", "0,025"]
])("reads the position %s as %j", (position, value) => {
  expect(reportConfigOf({ position }).position).toBe(value)
})

it.each([
  [{ ar: "99" }, "“AR lags” must be a whole number from 0 to 12, but is 99."],
  [{ horizon: "soon" }, '“Horizon” must be a whole number from 1 to 10000, but is "soon".'],
  [{ position: "1" }, "choose “Log returns in percent” under “Units of the returns” if"],
  [{ from: "2020-01-01" }, "Cannot use “First day”: the file was read without dates"]
])("names the control in the error for %j", async (settings, text) => {
  expect((await ask(["Return", ...wave].join("\n"), settings)).text).toContain(text)
})
