/** Runs examples/riskService.ts as a process of its own. */
import { mkdirSync, readdirSync, readFileSync, renameSync } from "node:fs"
import { join } from "node:path"
import { Readable } from "node:stream"
import { afterAll, beforeAll, describe, expect, it } from "vitest"
import { garchJson, root, scratchFolder, startProgram } from "../cli/harness.js"

const file = scratchFolder()
const stateFile = file("state/model.json")

const lines = readFileSync(join(root, "examples/prices.csv"), "utf8").trim().split("\n")
const history = file("history.csv", lines.slice(0, -10).join("\n"))
const bars = lines.slice(-10).map((line) => {
  const [date, ...prices] = line.split(",")
  const [open, high, low, close] = prices.map(Number)
  return { date, open, high, low, close }
})

const launch = (...args) =>
  startProgram(process.execPath, ["--import", "tsx", "examples/riskService.ts", ...args, "--port", 0])

const service = {}
const start = async (...args) => {
  const { child, finished } = launch(stateFile, ...args)
  service.stop = () => {
    child.kill("SIGKILL")
    return finished
  }
  const printed = await Promise.race([new Promise((resolve) => child.stdout.once("data", resolve)), finished])
  expect(printed).toMatch(/^Listening on /)
  service.url = printed.trim().split(" ").at(-1)
}

const send = (body, type = "application/json") =>
  fetch(`${service.url}/bars`, { method: "POST", headers: { "content-type": type }, body, duplex: "half" })
const answerOf = async (response) => ({ status: response.status, ...(await response.json()) })
const post = async (bar) => answerOf(await send(JSON.stringify(bar)))
const risk = async () => (await fetch(`${service.url}/risk`)).json()
const snapshot = async () => [await risk(), readFileSync(stateFile, "utf8")]

describe("the risk service", () => {
  beforeAll(() => {
    mkdirSync(file("state"))
    return start("--prices", history)
  })
  afterAll(() => service.stop())

  it("listens on loopback", () => {
    expect(new URL(service.url).hostname).toBe("127.0.0.1")
  })

  it("gives after its bars the figures that the command line gives for the whole file", async () => {
    const first = file("first.json", readFileSync(stateFile))
    for (const bar of bars.slice(0, 3)) expect(await post(bar)).toMatchObject({ status: 200, origin: bar.date })
    const longer = file("longer.csv", lines.slice(0, -7).join("\n"))
    const expected = await garchJson(["forecast", longer, "--load", first, "--horizon", 1])
    const found = await risk()
    expect(found.volatility).toBeCloseTo(expected.steps[0].volatility, 10)
    expect(found.risk[0].valueAtRisk).toBeCloseTo(expected.risk[0].valueAtRisk, 10)
  })

  it.each([
    ["a negative close", JSON.stringify({ ...bars[3], close: -1 }), "InvalidBar", /close/],
    ["no close", JSON.stringify({ date: bars[3].date }), "InvalidBar", /close/],
    ["a date that is none", JSON.stringify({ ...bars[3], date: "soon" }), "InvalidBar", /date/],
    ["no date", JSON.stringify({ close: 260 }), "InvalidBar", /date/],
    ["an older bar", JSON.stringify(bars[0]), "StaleBar", /older/],
    ["a list", JSON.stringify([bars[3]]), "InvalidBar", /one bar/],
    ["broken JSON", '{"date":', "InvalidBar", /JSON/],
    ["nothing", "", "InvalidBar", /JSON/]
  ])("answers %s with 400, and changes nothing", async (_, body, error, message) => {
    const before = await snapshot()
    expect(await answerOf(await send(body))).toEqual({ status: 400, error, message: expect.stringMatching(message) })
    expect(await snapshot()).toEqual(before)
  })

  it("takes only JSON, of a bounded size", async () => {
    const before = await snapshot()
    const padded = JSON.stringify(bars[3]).padEnd(20_000)
    expect((await send(JSON.stringify(bars[3]), "text/plain")).status).toBe(415)
    expect((await send(padded)).status).toBe(413)
    const undeclared = await send(Readable.from([Buffer.from(padded)])).catch(() => ({ ok: false }))
    expect(undeclared.ok).toBe(false)
    expect(await snapshot()).toEqual(before)
  })

  it("takes once a bar that many post at the same time", async () => {
    const answers = await Promise.all(Array.from({ length: 12 }, () => post(bars[3])))
    expect(answers.map(({ update }) => update.applied.length).sort()).toEqual([...Array(11).fill(0), 1])
  })

  it("answers 500 if it cannot save, and publishes nothing unsaved", async () => {
    const before = await snapshot()
    renameSync(file("state"), file("away"))
    expect(await post(bars[4])).toMatchObject({ status: 500, error: "ModelFileError" })
    renameSync(file("away"), file("state"))
    expect(await snapshot()).toEqual(before)
  })

  it("has the same figures after it is killed, and still takes a correction of its last bar", async () => {
    const corrected = { ...bars[4], close: bars[4].low }
    const expected = await post(corrected)
    await Promise.all([post(bars[4]), post({ ...bars[4], close: bars[4].high })])
    const before = await risk()
    expect(before.volatility).not.toBe(expected.volatility)
    await service.stop()
    await start("--prices", history)
    expect(await risk()).toEqual(before)
    expect(await post(corrected)).toMatchObject({ volatility: expected.volatility, risk: expected.risk })
    expect(readdirSync(file("state"))).toEqual(["model.json"])
  })

  it("does not start on a damaged file, or replace it", async () => {
    const damaged = file("damaged.json", '{"fit":')
    const { status, stdout, stderr } = await launch(damaged, "--prices", history).finished
    expect([status, stdout + stderr]).toEqual([1, expect.stringContaining("is cut short")])
    expect(readFileSync(damaged, "utf8")).toBe('{"fit":')
  })
})
