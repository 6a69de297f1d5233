import { writeFileSync } from "node:fs"
import { describe, expect, it } from "vitest"
import { garch, garchJson, scratchFolder } from "./harness.js"

const file = scratchFolder()
const drawn = async (name, law) => {
  writeFileSync(file(name), (await garch(["simulate", "--n", 2000, "--innovation", law])).stdout)
  return file(name)
}

describe("the skewed t on the command line", () => {
  it("is estimated, saved, and simulated from", async () => {
    const returns = await drawn("mle.csv", "skew-t:6,-0.4")
    const { shape, skew } = await garchJson([
      "fit",
      returns,
      "--method",
      "mle",
      "--likelihood",
      "skew-t",
      "--save",
      file("fit.json")
    ])
    expect(Math.abs(skew.estimate + 0.4)).toBeLessThan(3 * skew.standardError)
    const { innovation } = await garchJson(["simulate", "--load", file("fit.json"), "--n", 5])
    expect(innovation).toBe(`skew-t:${shape.estimate},${skew.estimate}`)
  })

  it("keeps its comma in a pool, and its column in a batch whose first series has no skew", async () => {
    const files = [await drawn("even.csv", "t:6"), await drawn("leaning.csv", "skew-t:6,-0.4")]
    const { stdout } = await garch(["batch", ...files, "--pool", "t:6, skew-t:6,-0.4,gg:1", "--workers", 1])
    const [header, ...rows] = stdout
      .trim()
      .split(/\r?\n/)
      .map((line) => line.split(","))
    expect(rows.map((row) => row[header.indexOf("skew")])).toEqual(["", "-0.4"])
  })
})
