import { describe, expect, it } from "vitest"
import { describeTyped, describeTypedWeights, plainText, readTyped, readTypedWeights } from "../src/typedNumbers.js"

describe.each(["en-US", "de-DE", "fr-FR", "de-CH", "hi-IN", "ar-EG"])("in %s", (locale) => {
  it.each([
    ["250000", 250_000],
    ["1,000,000", 1e6],
    ["1.000.000", 1e6],
    ["1 000 000", 1e6],
    ["1\u202f000\u202f000", 1e6],
    ["1’000’000", 1e6],
    ["10,00,000", 1e6],
    ["1e6", 1e6],
    ["1,5", 1.5],
    ["1.5", 1.5],
    ["0,025", 0.025],
    ["250.000,50", 250_000.5],
    ["250,000.50", 250_000.5],
    ["$1m", 1e6],
    ["1,5 Mio. €", 1.5e6],
    ["2.5 million", 2.5e6],
    ["£2bn", 2e9],
    ["250k", 250_000],
    ["250 kr", 250],
    ["USD 250000", 250_000],
    ["CHF 250'000.–", 250_000],
    ["2500,-", 2500],
    ["-2 500.5", -2500.5],
    ["−$20k", -20_000],
    ["(1,000,000)", -1e6],
    [" ２５０ ", 250]
  ])("the position %s is %d", (text, value) => {
    expect(readTyped("position", text, locale)).toEqual([value])
  })

  it.each(["abc", "5%", "1 5", "1,000,00.0", "1.000.00", "100-200", "--5", "1mk", "0x10", "1e999"])(
    "the position %s is no number",
    (text) => expect(readTyped("position", text, locale)).toEqual([])
  )

  it.each([
    ["level", "0,025", [0.025]],
    ["level", "2,5 %", [0.025]],
    ["level", "2.500%", [0.025]],
    ["level", "$1", []],
    ["horizon", " 20 ", [20]],
    ["horizon", "1m", []],
    ["horizon", "10d", []]
  ])("%s reads %s as %j", (key, text, values) => {
    expect(readTyped(key, text, locale)).toEqual(values)
  })

  it.each([250, 1.255, -1.255, 250_000])("the answer %d to a question raises no other", (value) => {
    expect(readTyped("position", plainText(value), locale)).toEqual([value])
  })
})

it.each([
  ["250.000", "en-US", [250, 250_000]],
  ["250,000", "en-US", [250_000]],
  ["250.000", "de-DE", [250_000]],
  ["-250,000", "de-DE", [-250, -250_000]],
  ["250,000", "fr-FR", [250, 250_000]],
  ["1.250m", "en-GB", [1.25e6, 1.25e9]]
])("%s in %s has thousands only if that is how the locale writes them", (text, locale, values) => {
  expect(readTyped("position", text, locale)).toEqual(values)
})

it.each([
  ["position", "-1.000.000", "Read as 1,000,000 (1 million), short"],
  ["position", "1234567", "Read as 1,234,567 (about 1.23 million), long"],
  ["position", "1,5", "Read as 1.5, long"],
  ["position", "lots", "Not read as a number"],
  ["level", "0.5", "Read as 50%"],
  ["horizon", "1,000", "Read as 1,000 (1 thousand)"],
  ["horizon", "20", ""]
])("shows how %s understands %s", (key, text, shown) => {
  expect(describeTyped(key, text, "en-US")).toBe(shown)
})

it.each([
  ["0.6;0,4", [0.6, 0.4]],
  ["60;40", [0.6, 0.4]],
  ["60%;0.4", [0.6, 0.4]],
  ["58%;40%;2", [0.58, 0.4, 0.02]],
  ["99%;1", [0.99, 0.01]],
  ["1;-1;0", [1, -1, 0]],
  ["130;−30", [1.3, -0.3]],
  ["12.500;87,500", [0.125, 0.875]],
  ["1;;half;25000;$60", [1, undefined, Number.NaN, Number.NaN, Number.NaN]]
])("reads the weights %s", (texts, weights) => {
  expect(readTypedWeights(texts.split(";"))).toEqual(weights)
})

it("shows each weight and their sum", () => {
  expect(describeTypedWeights(["60", "", "30,5"])).toEqual({
    each: ["Read as 60%", "Not held", "Read as 30.5%"],
    total: "90.5%"
  })
})
