import { describe, expect, it } from "vitest"
import { garchError, garchJson } from "../cli/harness.js"
import { dataPath, referenceDir, referenceRows } from "./reference.js"

const coefficients = ({ omega, alpha, beta }) => [omega, ...alpha, ...beta]
const estimates = (items) => items.map(({ estimate }) => estimate)

const expectWithin = (actual, expected, tolerance) => {
  expect(actual).toHaveLength(expected.length)
  expected.forEach((value, i) => {
    expect(Math.abs(actual[i] - value), `entry ${i}`).toBeLessThanOrEqual(tolerance(value))
  })
}
const relative = (share) => (value) => share * Math.abs(value)
const absolute = (size) => () => size

describe.skipIf(!referenceDir)("real files through the binary", () => {
  for (const row of referenceRows("fits")) {
    it(`garch fit ${row.file} ${row.args.join(" ")}`, async () => {
      const json = await garchJson(["fit", dataPath(row.file), ...row.args, "--covariance", "theory"])
      const { parameters, firstStep, eta, efficiency } = json
      const second = [eta, ...coefficients(parameters)]
      expect(json.data.n).toBe(row.n)
      expectWithin(
        [
          ...estimates([parameters.mu, ...coefficients(firstStep.parameters), ...second]),
          efficiency.A,
          efficiency.weight
        ],
        [row.mu, ...row.gaussian, row.eta, ...row.twoStep, row.A, row.weight],
        relative(1e-4)
      )
      expectWithin(
        [firstStep.logLikelihood, json.logLikelihood],
        [row.gaussianLogLikelihood, row.twoStepLogLikelihood],
        absolute(1e-4)
      )
      const errors = second.map(({ standardError }) => standardError)
      if (row.twoStepSe) expectWithin(errors, [row.etaSe, ...row.twoStepSe], relative(1e-3))
    })
  }

  it("refuses a negative price and a panel with status 1", async () => {
    expect(await garchError(1, ["fit", dataPath("investing_fr_wti.csv")])).toContain("-37.63 on 2020-04-20")
    expect(await garchError(1, ["fit", dataPath("panel_dji30_returns.csv")])).toMatch(/--column.*"AA"/)
  })
})
