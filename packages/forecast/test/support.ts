import { readFileSync } from "node:fs"
import { assert } from "@effect/vitest"
import { fit } from "@effect-garch/pipeline/fit"
import * as Effect from "effect/Effect"

const rows = readFileSync("node_modules/vega-datasets/data/sp500-2000.csv", "utf8")
  .trim()
  .split("\n")
  .slice(1)
  .map((line) => line.split(","))

/** Percent log returns of the S&P 500 from 2000-01-04 on, and their dates. */
export const sp500 = rows.slice(1).map((row, t) => 100 * Math.log(Number(row[5]) / Number(rows[t][5])))
export const sp500Dates = rows.slice(1).map((row) => row[0])

export const assertClose = (actual, expected, relative = 1e-9) => {
  const [found, wanted] = [actual, expected].map((value) => (typeof value === "number" ? [value] : Array.from(value)))
  assert.lengthOf(found, wanted.length)
  for (const [i, value] of wanted.entries()) assert.closeTo(found[i], value, relative * Math.abs(value) + 1e-10)
}

/** A fit to the first `n` S&P 500 returns, dated as if it came from a file. */
export const datedFit = (n, config) => {
  const result = Effect.runSync(fit(sp500.slice(0, n), config))
  return { ...result, data: { ...result.data, firstDate: sp500Dates[0], lastDate: sp500Dates[n - 1] } }
}

/** The same fit with other GARCH(1,1) parameters. */
export const withParameters = (result, { omega, alpha, beta }) => {
  const at = (estimate) => ({ ...result.parameters.omega, estimate })
  return { ...result, parameters: { mu: at(0), omega: at(omega), alpha: [at(alpha)], beta: [at(beta)] } }
}
