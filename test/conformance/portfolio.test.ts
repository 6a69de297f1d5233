import { readFileSync } from "node:fs"
import { describe, expect, it } from "vitest"
import { garchJson, scratchFolder } from "../cli/harness.js"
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

describe.skipIf(!referenceDir)("correlations over time", () => {
  const scratch = scratchFolder()
  it.each(referenceRows("regressors").dcc ?? [])("of $assets are the reference's", async ({ file, assets, ...row }) => {
    const weights = assets.map((name) => `${name}=${1 / assets.length}`).join(",")
    const args = ["forecast", dataPath(file), "--weights", weights, "--method", "gaussian", "--horizon", 1]
    const table = scratch(`${assets[0]}.csv`)
    const { portfolio } = await garchJson([...args, "--against", assets[1], "--export-correlations", table])
    const asymmetric = (await garchJson([...args, "--correlation", "asymmetric"])).portfolio
    const near = (value) => expect.closeTo(value, 4)
    const { a, b, g, nextCorrelation } = row.asymmetric
    expect(portfolio.correlation).toMatchObject({ a: near(row.a), b: near(row.b) })
    expect(portfolio.correlation.standardErrors).toEqual({
      a: near(row.se.residualsKnown.a),
      b: near(row.se.residualsKnown.b)
    })
    expect(asymmetric.correlation).toMatchObject({ a: near(a), b: near(b), g: near(g) })
    expect(asymmetric.correlationMatrix[0][1]).toEqual(near(nextCorrelation))
    const lines = readFileSync(table, "utf8").split("\n")
    for (const { date, correlation, betaOfFirstOnSecond } of row.path) {
      const cells = lines.find((line) => line.startsWith(`${date},${assets[0]},`)).split(",")
      expect(cells.slice(2).map(Number)).toEqual([near(correlation), near(betaOfFirstOnSecond)])
    }
  })
})
