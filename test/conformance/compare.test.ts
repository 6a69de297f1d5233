import { describe, expect, it } from "vitest"
import { garch, garchJson } from "../cli/harness.js"
import { dataPath, referenceDir } from "./reference.js"

describe.skipIf(!referenceDir)("garch fit --compare", () => {
  it("favours GARCH over GJR on Microsoft, where their own likelihoods would favour GJR by 30.8", async () => {
    const window = ["--column", "MSFT", "--from", "1992-08-27", "--to", "1996-08-09"]
    const args = ["fit", dataPath("panel_dji30_returns.csv"), ...window, "--compare"]
    const { candidates, likelihood } = (await garchJson(args)).comparison
    const bic = (name) => candidates.find(({ model }) => model.variance === name).informationCriteria.bic
    expect(bic("gjr") - bic("garch")).toBeCloseTo(4.8, 0)
    expect((await garch(args)).stdout).toContain(`under one likelihood: ${likelihood}`)
  })
})
