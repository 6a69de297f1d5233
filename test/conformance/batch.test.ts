import { readFileSync } from "node:fs"
import { describe, expect, it } from "vitest"
import { garch } from "../cli/harness.js"
import { dataPath, referenceDir } from "./reference.js"

describe.skipIf(!referenceDir)("a batch of the ECB's exchange rates", () => {
  it("gives each of 41 currencies a sound fit, a fit with a warning, or a clear error", async () => {
    const path = dataPath("ecb_eurofxref_hist.csv")
    const currencies = readFileSync(path, "utf8").split("\n", 1)[0].split(",").slice(1, -1)
    const { status, stdout } = await garch(["batch", path, "--json", "--brief"])
    const lines = stdout.trimEnd().split("\n").map(JSON.parse)
    expect(currencies).toHaveLength(41)
    expect(lines.map(({ series }) => series)).toEqual(currencies)
    expect(status).toBe(1)

    const of = Object.fromEntries(lines.map((line) => [line.series, line]))
    expect(of.EEK.error._tag).toBe("ConstantSeries")
    for (const pegged of ["BGN", "CYP", "LTL", "LVL", "MTL"]) {
      const problems = of[pegged].fit?.warnings ?? [of[pegged].error]
      expect(problems.map(({ _tag }) => _tag).join(), pegged).toMatch(/ManyZeros/)
    }
    for (const floating of ["USD", "JPY", "GBP", "AUD", "CAD"]) expect(of[floating].fit.warnings, floating).toEqual([])
    for (const { series, fit, error } of lines) {
      expect(error?._tag, series).not.toBe("JobCrashed")
      if (fit?.warnings.length !== 0) continue
      expect(fit.stationarity.persistence, series).toBeGreaterThan(0.9)
      expect(fit.stationarity.persistence, series).toBeLessThan(1)
      expect(fit.parameters.beta[0].standardError, series).toBeLessThan(0.1)
    }
  })
})
