import { readFileSync } from "node:fs"
import { expect, it } from "vitest"
import { garch, garchError, garchJson, scratchFolder } from "./harness.js"
import { panel } from "./panel.js"

const file = scratchFolder()
const rows = panel(["INDEX"], 520).split("\n").slice(1)
const slice = (header, from, to) =>
  file(`${header}-${from}.csv`, [`date,${header}`, ...rows.slice(from, to)].join("\n"))
const { stdout: saved } = await garch(["fit", slice("INDEX", 0, 500), "--json"])

const carryOn = (data, ...flags) => ["forecast", data, "--load", file("model.json", saved), "--horizon", 1, ...flags]
const warningsOf = async (args) => (await garchJson(args)).update.warnings.filter(({ _tag }) => _tag === "OtherColumn")

it("warns of returns from another column, and names both", async () => {
  const [{ message }] = await warningsOf(carryOn(slice("GOLD", 500, 520)))
  expect(message).toMatch(/"INDEX".*"GOLD"/)
})

it("does not let them replace the saved model, unless their column is asked for", async () => {
  const args = carryOn(slice("GOLD", 500, 520), "--save", file("model.json"))
  expect(await garchError(1, args)).toMatch(/"INDEX".*"GOLD".*--column/)
  expect(readFileSync(file("model.json"), "utf8")).toBe(saved)
  expect(await warningsOf([...args, "--column", "GOLD"])).toHaveLength(1)
  expect(readFileSync(file("model.json"), "utf8")).not.toBe(saved)
})

it("accepts another name whose overlap agrees, and the same name in another case", async () => {
  expect(await warningsOf(carryOn(slice("RENAMED", 480, 520)))).toEqual([])
  expect(await warningsOf(carryOn(slice("index", 500, 520)))).toEqual([])
})
