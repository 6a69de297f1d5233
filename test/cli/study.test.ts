import { readFileSync, writeFileSync } from "node:fs"
import { describe, expect, it } from "vitest"
import { garch, garchError, garchJson, prices, scratchFolder } from "./harness.js"

const path = scratchFolder()
const design = {
  parameters: { omega: 0.1, alpha: [0.2], beta: [0.7] },
  innovations: ["t:5", "skew-t:7,0.5", "gg:1", "gaussian"],
  n: 300,
  replications: 12,
  estimators: { "\u001b[31mmine": { likelihood: "t:4" }, mle: "true-density" }
}
const withDesign = (name, change = {}) => ["study", "--config", path(name, JSON.stringify({ ...design, ...change }))]

describe("garch efficiency", () => {
  it("gives η, A, μ and w*", async () => {
    const found = await garchJson(["efficiency", "--likelihood", "t:4", "--innovation", "gg:1"])
    expect([found.eta, found.A, found.efficiencyGain, found.weight].map((x) => x.toFixed(3))).toEqual([
      "1.009",
      "1.059",
      "0.191",
      "0.686"
    ])
  })

  it("says when there is no fourth moment", async () => {
    expect((await garch(["efficiency", "--innovation", "t:3"])).stdout).toMatch(
      /too small\. The shocks have no\sfourth/
    )
  })

  it("takes a saved fit's residuals as the law", async () => {
    const saved = await garchJson(["fit", prices, "--likelihood", "t:4", "--save", path("model.json")])
    expect((await garchJson(["efficiency", "--load", path("model.json")])).eta).toBeCloseTo(saved.eta.estimate, 2)
  })

  it.each([
    [2, [], "--innovation is needed"],
    [2, ["--innovation", "t:2"], "must be above 2"],
    [2, ["--innovation", "t:5", "--likelihood", "auto"], "--likelihood must be"],
    [1, ["--innovation", "t:3", "--likelihood", "gg:4"], "No finite scale"]
  ])("exits with %i on %j", async (status, args, message) => {
    expect(await garchError(status, ["efficiency", ...args])).toContain(message)
  })
})

describe("garch study", () => {
  it("gives the same bytes inline, on two threads, and after a checkpoint was cut short", async () => {
    const args = [...withDesign("design.json"), "--json"]
    const resumable = [...args, "--workers", 2, "--resume", path("checkpoint")]
    const inline = await garch([...args, "--workers", 1])
    expect(JSON.parse(inline.stdout).laws[1].comparisons[0].pairs).toBe(12)
    expect((await garch(resumable)).stdout).toBe(inline.stdout)
    const kept = readFileSync(path("checkpoint"))
    writeFileSync(path("checkpoint"), kept.subarray(0, 0.7 * kept.length))
    expect((await garch(resumable)).stdout).toBe(inline.stdout)
    expect(await garchError(1, [...resumable, "--seed", 1])).toContain("different settings")
  })

  it("prints a design's errors, coverage and ratios, with its names as plain text", async () => {
    const { stdout } = await garch([...withDesign("coverage.json", { coverage: true }), "--replications", 5])
    expect(stdout).toMatch(
      /^5 samples of 300 at omega = 0.1.*RMSE.*held the truth.*Robust variance.*No replication failed/s
    )
    expect(stdout).not.toContain("\u001b")
    expect(stdout).toMatch(/100\.0% \(56\.6%, 100\.0%\)/)
  })

  it("shows failed replications, and fails if none succeeded", async () => {
    const explosive = { parameters: { omega: 1, alpha: [50], beta: [0.9] }, replications: 3 }
    const { status, stdout, stderr } = await garch(withDesign("explosive.json", explosive))
    for (const text of [stdout, stderr]) expect(text).toContain("Under t:5, mle failed in 3 of 3 replications")
    expect(status).toBe(1)
  })

  it("runs the whole paper, and draws its histograms", async () => {
    const { stdout } = await garch(["study", "paper", "--replications", 3, "--n", 300, "--svg", path("figure.svg")])
    expect(stdout.match(/^Table \d|^Section 5.2/gm).join()).toBe(
      "Table 1,Table 2,Table 3,Table 4,Section 5.2,Table 5,Table 6,Table 7"
    )
    const svg = readFileSync(path("figure.svg"), "utf8")
    expect(svg.match(/<polyline/g)).toHaveLength(4)
    expect(stdout + svg).not.toMatch(/NaN|undefined|Infinity/)
  })

  it("runs section 6 on a price file", async () => {
    const args = ["study", "empirical", "--data", prices, "--from", "2008-01-02", "--to", "2010-01-15"]
    const { gaussian, rescaled } = await garchJson(args)
    expect(gaussian.data).toMatchObject({ n: 514, firstDate: "2008-01-03" })
    expect((await garch(args)).stdout).toContain(rescaled.eta.estimate.toPrecision(4))
  })

  it.each([
    [[], "Missing NAME"],
    [["tabel5"], "Did you mean table5?"],
    [["table1", "--replications", 5], "--replications does not apply to table1"],
    [["table5", "--replications", 1], "--replications must be a whole number from 2"],
    [["table5", "--config", "design.json"], "--config does not apply to table5"],
    [["empirical"], "--data is needed"]
  ])("refuses %j", async (args, message) => {
    expect(await garchError(2, ["study", ...args])).toContain(message)
  })

  it("names a fault in a design where it was written", async () => {
    expect(await garchError(2, withDesign("short.json", { n: 5 }))).toMatch(/In ".*short.json", "n" must be/)
  })
})
