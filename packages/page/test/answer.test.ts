import * as Effect from "effect/Effect"
import { expect, it } from "vitest"
import { weekdays } from "../../portfolio/test/support.js"
import { answer } from "../src/answer.js"
import { modelsRefusing } from "../src/options.js"

const askOf = (files, settings = {}, typedWeights = []) => {
  const listed = files.map(([name, text, role = "prices"]) => ({ file: new File([text], name), role }))
  return Effect.runPromise(answer({ files: listed, settings, typedWeights, locale: "en-US" }, () => {}))
}
const ask = (text, settings = {}) => askOf([["a.csv", text]], settings)

const wave = Array.from({ length: 120 }, (_, t) => Math.sin(t * t))

it.each([
  ["dateOrder", "Date,Close\n01/02/2020,10\n02/03/2020,11\n03/04/2020,12\n05/06/2020,11", {}],
  ["decimal", "Date;Close\n2020-01-02;1.234\n2020-01-03;1.236\n2020-01-06;1.231", { input: "levels" }],
  ["column", "Date,A,A\n2020-01-02,1,5\n2020-01-03,2,6\n2020-01-06,3,4", {}],
  ["missing", "Date,Close\n2020-01-02,10\n2020-01-03,-1\n2020-01-06,11\n2020-01-07,12", { input: "prices" }],
  ["position", ["Return", ...wave].join("\n"), { position: "250.000" }],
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
  [{ ar: "99" }, "“AR lags” must be a whole number from 0 to 12, but is 99."],
  [{ horizon: "soon" }, '“Horizon” must be a number such as 2, but is "soon".'],
  [{ position: "1" }, "choose “Log returns in percent” under “Units of the returns” if"],
  [{ from: "2020-01-01" }, "Cannot use “First day”: the file was read without dates"]
])("names the control in the error for %j", async (settings, text) => {
  expect((await ask(["Return", ...wave].join("\n"), settings)).text).toContain(text)
})

it("knows which controls the auto model refuses", () => {
  const keys = ["ar", "ma", "inMean", "seasonal", "horizon"]
  expect(keys.map(modelsRefusing)).toEqual([["auto"], ["auto"], ["auto"], [], []])
})

const closes = (shift) => weekdays(120).map((date, t) => `${date},${100 + wave[(t + shift) % 120]}`)
const [ibm, ko] = ["IBM", "KO"].map((name, i) => [`${name}.csv`, ["Date,Close", ...closes(7 * i)].join("\n")])
const holdings = (text, name = "mine.csv") => [name, `Ticker,Weight\n${text}`, "holdings"]
const events = (text) => ["dates.csv", text, "events"]

it.each([
  [[holdings("IBM,1")], "Add a file of prices or returns."],
  [[ibm, holdings("IBM,0.5\nKO,0.5")], 'The holdings name "KO", but there are prices only for "IBM".'],
  [[ibm, holdings("Intel,1")], 'The holdings name "Intel", but there are prices only for "IBM".'],
  [[ibm, holdings("IBM,1"), holdings("IBM,1", "old.csv")], "Only one file can give “Holdings or weights”"],
  [[ibm, ko, holdings("IBM,0\nKO,0")], 'Cannot read "mine.csv" as “Holdings or weights”. It must give some asset'],
  [[ibm, ["notes.txt", "Call the broker"]], 'Cannot read "notes.txt" as “Prices or returns”.'],
  [[ibm, events("2000-02-01\n2000-02-30")], 'Cannot read "dates.csv" as “Events”.'],
  [[ibm, events("Symbol,Date\nA,2000-02-01\nB,2000-02-02")], "“Events” has the dates of 2 symbols"]
])("says which file is at fault, and what to do (case %#)", async (files, text) => {
  expect((await askOf(files)).text).toContain(text)
})

it.each([
  ["dateOrder", [ibm, events("01/02/2000\n02/05/2000")]],
  ["duplicates", [ibm, [ko[0], `${ko[1]}\n2000-01-04,90`]]]
])("offers values of %s for one of several files", async (control, files) => {
  const { choices } = await askOf(files)
  expect(choices.map((choice) => choice.control)).toEqual([control, control])
  expect((await askOf(files, { [control]: choices[0].value, horizon: "1" }))._tag).toBe("Report")
})

it("asks for the weights of the files' assets, and refuses one that is no weight", async () => {
  const typed = (...texts) =>
    askOf(
      [ibm, ko],
      { weights: "typed" },
      texts.map((text, i) => [["IBM", "KO"][i], text])
    )
  expect(await typed("1")).toEqual({ _tag: "Assets", names: ["IBM", "KO"] })
  expect((await typed("", "")).text).toContain("Type a weight")
  expect((await typed("60", "4o")).text).toContain('The weight of "KO" must be like 40% or 0.4, but is "4o".')
  expect((await typed("0", "0")).text).toBe("“Weights” must give some asset a weight other than 0.")
})

it("says when holdings leave out a file, and when a position replaces their value", async () => {
  const { note } = await askOf([ibm, ko, ["mine.csv", "Ticker,Shares\nKO,10", "holdings"]], {
    position: "1k",
    horizon: "1"
  })
  expect(note).toMatch(/do not name were left out.*scaled to the “Position”/)
})
