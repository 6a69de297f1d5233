import { describe, expect, it } from "vitest"
import { garchJson } from "../cli/harness.js"
import { dataPath, referenceDir, referenceRows } from "./reference.js"

describe.skipIf(!referenceDir)("dynamic correlations", () => {
  it.each(referenceRows("models").dcc ?? [])(
    "of $assets are the reference's",
    async ({ file, assets, a, b, covariance }) => {
      const weights = assets.map((name) => `${name}=${1 / assets.length}`).join(",")
      const { portfolio } = await garchJson([
        "forecast",
        dataPath(file),
        "--weights",
        weights,
        "--method",
        "gaussian",
        "--horizon",
        1
      ])
      expect(portfolio.assets).toEqual(assets)
      expect(Math.max(Math.abs(portfolio.correlation.a - a), Math.abs(portfolio.correlation.b - b))).toBeLessThan(1e-4)
      const errors = covariance.flatMap((row, i) =>
        row.map((value, j) => Math.abs(portfolio.covariance[i][j] / value - 1))
      )
      expect(Math.max(...errors)).toBeLessThan(1e-3)
    }
  )
})
