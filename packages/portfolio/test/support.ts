import { assert } from "@effect/vitest"
import * as RandomStream from "@effect-garch/distributions/RandomStream"
import * as Effect from "effect/Effect"

export const run = Effect.runSync
export const failure = (effect) => run(Effect.flip(effect))
export const sum = (values) => values.reduce((total, value) => total + value, 0)

export const assertClose = (actual, expected, relative = 1e-9) => {
  const [found, wanted] = [actual, expected].map((value) => (typeof value === "number" ? [value] : [...value].flat()))
  assert.lengthOf(found, wanted.length)
  for (const [i, value] of wanted.entries()) assert.closeTo(found[i], value, relative * Math.abs(value) + 1e-10)
}

/** The textbook algorithm, which gives NaN unless the matrix is positive definite. */
export const choleskyOf = (matrix) => {
  const factor = matrix.map(() => [])
  for (const [i, row] of factor.entries()) {
    for (let j = 0; j <= i; j++) {
      const rest = matrix[i][j] - sum(row.map((value, k) => value * factor[j][k]))
      row.push(i === j ? Math.sqrt(rest) : rest / factor[j][j])
    }
  }
  return factor
}

export const toCorrelation = (q) => q.map((row, i) => row.map((value, j) => value / Math.sqrt(q[i][i] * q[j][j])))

/** Weekdays from Monday 3 January 2000. */
export const weekdays = (count) =>
  Array.from({ length: count }, (_, t) =>
    new Date(Date.UTC(2000, 0, 3 + t + 2 * Math.floor(t / 5))).toJSON().slice(0, 10)
  )

/** Returns in percent with GARCH(1,1) variances, DCC correlations and normal shocks, and those shocks as `z`. */
export const simulate = ({ count = 3, days = 600, a = 0.04, b = 0.92, seed = 1 } = {}) => {
  const random = RandomStream.make(seed)
  const loadings = Array.from({ length: count }, () => 0.4 + 0.4 * random.uniform())
  const target = loadings.map((x, i) => loadings.map((y, j) => (i === j ? 1 : x * y)))
  const dates = weekdays(days)
  const assets = loadings.map((_, i) => ({ name: `A${i}`, returns: [], z: [], dates }))
  let [q, variances] = [target, loadings.map(() => 1)]
  for (let t = 0; t < days; t++) {
    const draws = loadings.map(() => random.normal())
    const z = choleskyOf(toCorrelation(q)).map((row) => sum(row.map((value, k) => value * draws[k])))
    for (const [i, asset] of assets.entries()) {
      asset.z.push(z[i])
      asset.returns.push(0.03 + (1 + (i % 3) / 2) * Math.sqrt(variances[i]) * z[i])
    }
    variances = variances.map((variance, i) => 0.05 + (0.08 * z[i] ** 2 + 0.87) * variance)
    q = q.map((row, i) => row.map((value, j) => (1 - a - b) * target[i][j] + a * z[i] * z[j] + b * value))
  }
  return assets
}

export const rows = (assets, from, to?) =>
  assets.map((asset) => ({ ...asset, returns: asset.returns.slice(from, to), dates: asset.dates?.slice(from, to) }))

export const asPrices = (assets) => assets.map((asset) => ({ ...asset, kind: "prices" }))
