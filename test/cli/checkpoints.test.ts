/** The files in test/fixtures/checkpoints were written by 0.1.0. Never make them again. */
import { readFileSync } from "node:fs"
import { join } from "node:path"
import { parse } from "csv-parse/sync"
import { expect, it } from "vitest"
import { stableSettings } from "../../packages/cli/src/fingerprint.js"
import { garch, garchError, root, scratchFolder } from "./harness.js"

const file = scratchFolder()
const fixture = (name) => join(root, "test/fixtures/checkpoints", name)
const read = (path) => readFileSync(path, "utf8")
const batch = (...flags) => ["batch", fixture("panel.csv"), "--workers", 1, ...flags]

it.each([
  ["fit", [], "beta1"],
  ["forecast", ["--task", "forecast", "--horizon", 2, "--model", "gjr"], "valueAtRisk_0.01_2"],
  ["backtest", ["--task", "backtest", "--window", 120, "--refit-every", 20, "--all-columns"], "quantileLoss"]
])("a batch of 0.1.0 keeps every result: %s", async (name, flags, column) => {
  const written = read(fixture(`${name}.checkpoint`))
  const { stdout, stderr } = await garch(batch(...flags, "--resume", file(name, written)))
  expect(stderr).toContain("Kept 2 finished jobs from the checkpoint, 2 from another build")
  const figures = (csv) => parse(csv, { columns: true }).map((row) => row[column].trim())
  expect(figures(stdout)).toEqual(figures(read(fixture(`${name}.csv`))))
  expect(read(file(name))).toBe(written)
})

it("a study of 0.1.0 keeps every result", async () => {
  const checkpoint = file("study", read(fixture("study.checkpoint")))
  const { status, stderr } = await garch(["study", "table5", "--replications", 2, "--n", 300, "--resume", checkpoint])
  expect([status, stderr]).toEqual([0, expect.stringContaining("9 from another build")])
})

it("finishes a half-done checkpoint of 0.1.0, counts each build's results, and still refuses other settings", async () => {
  const [header, first] = read(fixture("fit.checkpoint")).split("\n")
  const args = batch("--resume", file("half", `${header}\n${first}\n`))
  expect((await garch(args)).stderr).toContain("Kept 1 finished job from the checkpoint, 1 from another build")
  expect((await garch(args)).stderr).toContain("Kept 2 finished jobs from the checkpoint, 1 from another build")
  expect(await garchError(1, [...args, "--p", 2])).toContain("made with different settings.")
})

it("says nothing of a checkpoint that this build wrote", async () => {
  const args = batch("--resume", file("own"))
  expect((await garch(args)).stderr).toBe((await garch(args)).stderr)
})

it("leaves a new option out of the settings until it is set", () => {
  const settings = (added) =>
    stableSettings({ task: "forecast", forecast: { horizon: 2, ...added }, fit: added, ...added }, added)
  expect(settings({ future: undefined })).toStrictEqual(settings({}))
  expect(settings({ future: 1 }).config.forecast.future).toBe(1)
})
