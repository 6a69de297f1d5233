import gammainc from "@stdlib/math-base-special-gammainc"
import gammaln from "@stdlib/math-base-special-gammaln"
import cdf from "@stdlib/stats-base-dists-normal-cdf"
import quantile from "@stdlib/stats-base-dists-normal-quantile"
import { expect, it } from "vitest"
import { logGamma, normalCdf, normalQuantile, upperGamma } from "../src/special.js"

const logSpaced = (from, to, count = 500) =>
  Array.from({ length: count }, (_, i) => from * (to / from) ** (i / (count - 1)))

/** The largest error relative to the expected value, or to `floor` where that is larger. */
const worst = (points, ours, expected, floor = 1e-300) =>
  Math.max(...points.map((x) => Math.abs(ours(x) - expected(x)) / Math.max(Math.abs(expected(x)), floor)))

it("logGamma agrees with @stdlib", () => {
  expect(worst([...logSpaced(1e-10, 1e10), ...logSpaced(0.5, 10)], logGamma, gammaln, 1)).toBeLessThan(5e-15)
  expect([0, 1, 2, Infinity, -1].map(logGamma)).toEqual([Infinity, 0, 0, Infinity, Number.NaN])
})

it.each([0.5, 1, 1.5, 5, 20.5, 250])("upperGamma(%d, x) agrees with @stdlib far into the tail", (a) => {
  const error = worst(
    logSpaced(1e-8, 600),
    (x) => upperGamma(a, x),
    (x) => gammainc(x, a, true, true)
  )
  expect(error).toBeLessThan(1e-12)
  expect([0, Infinity, Number.NaN].map((x) => upperGamma(a, x))).toEqual([1, 0, Number.NaN])
})

it("normalCdf agrees with @stdlib", () => {
  const points = logSpaced(1e-8, 37).flatMap((z) => [z, -z])
  expect(worst(points, normalCdf, (z) => cdf(z, 0, 1))).toBeLessThan(1e-12)
  expect([-Infinity, 0, Infinity].map(normalCdf)).toEqual([0, 0.5, 1])
})

it("normalQuantile agrees with @stdlib, and inverts normalCdf in the far tail", () => {
  const points = logSpaced(1e-3, 0.5).flatMap((p) => [p, 1 - p])
  expect(worst(points, normalQuantile, (p) => quantile(p, 0, 1), 1)).toBeLessThan(1e-13)
  expect(
    worst(
      logSpaced(1e-300, 0.5),
      (p) => normalCdf(normalQuantile(p)),
      (p) => p
    )
  ).toBeLessThan(1e-12)
  expect([0, 1, 2].map(normalQuantile)).toEqual([-Infinity, Infinity, Number.NaN])
})
