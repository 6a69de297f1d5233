import { once } from "node:events"
import { existsSync, readFileSync, writeFileSync } from "node:fs"
import { parse } from "csv-parse/sync"
import { describe, expect, it, vi } from "vitest"
import { garch, garchError, garchJson, prices, scratchFolder, start } from "./harness.js"
import { panel, seriesNames } from "./panel.js"

const file = scratchFolder()
const three = file("three.csv", panel(["AA", "=1+1", "CC"], 600))
const many = file("many.csv", panel(seriesNames(60), 1000))
const jsonLines = (text) => text.trimEnd().split("\n").map(JSON.parse)
const table = (text) => parse(text, { columns: true })

describe("garch batch", () => {
  it("gives the JSON of garch fit for each series, the same inline and on threads", async () => {
    const run = (workers) => garch(["batch", three, prices, "--json", "--workers", workers])
    const [inline, threads] = [await run(1), await run(2)]
    expect([inline.status, threads.status]).toEqual([0, 0])
    expect(threads.stdout).toBe(inline.stdout)
    const lines = jsonLines(inline.stdout)
    expect(lines.map(({ series }) => series)).toEqual(["three:AA", "three:=1+1", "three:CC", "sp500-2000"])
    expect(lines[3].fit).toEqual(await garchJson(["fit", prices]))
  })

  it("gives a bad series one line, goes on, and exits with 1", async () => {
    const { status, stdout, stderr } = await garch(["batch", file("absent.csv"), prices, "--json", "--brief"])
    const [bad, good] = jsonLines(stdout)
    expect(bad).toEqual({
      series: "absent",
      error: { _tag: "UnreadableFile", message: expect.stringContaining("no such") }
    })
    expect(good.fit.data.n).toBe(5104)
    expect(good.fit).not.toHaveProperty("residuals")
    expect([status, stderr]).toEqual([1, expect.stringContaining("1 failed")])
  })

  it("prints CSV with the model's columns, even after an error, and no formulas", async () => {
    const [bad, good] = table((await garch(["batch", "@absent.csv", prices, "--model", "gjr"])).stdout)
    expect(bad).toMatchObject({ series: "'@absent", status: "error", gamma1: "", problems: "UnreadableFile" })
    const { parameters } = await garchJson(["fit", prices, "--model", "gjr"])
    expect(Number(good.gamma1)).toBe(parameters.gamma[0].estimate)
    expect(table((await garch(["batch", three])).stdout).map(({ series }) => series)).toEqual(["AA", "'=1+1", "CC"])
    expect(table((await garch(["batch", "absent.csv"])).stdout)).toHaveLength(1)
  })

  it("forecasts and backtests as the commands for one series do", async () => {
    const both = async (task, flags) => [
      table((await garch(["batch", three, "--task", task, ...flags])).stdout)[2],
      await garchJson([task, three, "--column", "CC", ...flags])
    ]
    const [ahead, forecast] = await both("forecast", ["--horizon", 5, "--level", 0.025])
    expect(Number(ahead["valueAtRisk_0.025_5"])).toBe(forecast.risk[1].valueAtRisk)
    const [back, backtest] = await both("backtest", ["--window", 500, "--refit-every", 50, "--level", 0.05])
    expect(Number(back.quantileLoss)).toBe(backtest.evaluation.quantileLoss)
  })

  it.each([
    [["--workers", 0], "--workers must be a whole number"],
    [["--json", "--csv"], "--csv cannot be used with --json"],
    [["--horizon", 5], "--horizon applies only with --task forecast"],
    [["--task", "backtest", "--window", 1], "--window must be"],
    [["--task", "backtest", "--compare", "nosuchmodel"], '--compare cannot be "nosuchmodel"'],
    [["--from", "yesterday"], "--from"],
    [["-", "--resume", file("never")], "--resume needs files that can be read again"],
    [["--workers", 2, "--cluster", "postgres://"], "--workers does not apply with --cluster"]
  ])("refuses %j", async (flags, message) => {
    expect(await garchError(2, ["batch", three, ...flags])).toContain(message)
  })

  it("stops at Ctrl-C with whole lines and no stack trace", async () => {
    const { child, finished } = start(["batch", ...Array(10).fill(many), "--workers", 2, "--quiet"])
    await once(child.stdout, "data")
    child.kill("SIGINT")
    const { status, stdout, stderr } = await finished
    expect({ status, stderr }).toEqual({ status: 130, stderr: "" })
    expect(table(stdout).length).toBeLessThan(600)
  })
})

describe("--resume", () => {
  const stored = (checkpoint) => (existsSync(checkpoint) ? readFileSync(checkpoint, "utf8").split("\n").length - 2 : 0)

  it("after a kill does only what is missing, and gives the same output", async () => {
    const checkpoint = file("killed")
    const args = ["batch", many, "--json", "--mean", "zero", "--q", 1]
    const { child, finished } = start([...args, "--resume", checkpoint, "--workers", 2])
    // With nobody reading its output, the run cannot finish first.
    child.stdout.pause()
    await vi.waitUntil(() => stored(checkpoint) >= 5, { timeout: 60_000 })
    child.kill("SIGKILL")
    child.stdout.resume()
    await finished
    expect(stored(checkpoint)).toBeLessThan(60)

    const reordered = ["batch", "--q", 1, "--mean", "zero", "--json", many]
    const resumed = await garch([...reordered, "--resume", checkpoint, "--workers", 1])
    expect(resumed.stdout).toBe((await garch(args)).stdout)
    expect(stored(checkpoint)).toBeLessThanOrEqual(61)
  })

  it("refuses other settings, other data, and a file that is no checkpoint", async () => {
    const data = file("changing.csv", panel(["A", "B"], 300))
    const args = ["batch", data, "--resume", file("checkpoint")]
    expect((await garch(args)).status).toBe(0)
    expect(await garchError(1, [...args, "--model", "gjr"])).toContain("made with different settings")
    writeFileSync(data, panel(["A", "B"], 301))
    expect(await garchError(1, args)).toContain("made with different data")
    expect(await garchError(1, ["batch", data, "--resume", data])).toContain("is not a checkpoint")
    expect(readFileSync(data, "utf8")).toBe(panel(["A", "B"], 301))
  })
})
