import { describe, expect, it } from "vitest"
import * as Coefficient from "../src/Coefficient.js"
import { chiSquareTest } from "../src/TestResult.js"

describe("p-values in the far tail", () => {
  // With 2 degrees of freedom the tail is exp(−x/2). The others are SciPy's chi2.sf.
  it.each([
    [80, 2, Math.exp(-40)],
    [1000, 2, Math.exp(-500)],
    [80, 10, 5.02046432e-13],
    [1400, 20, 1.11069247e-284]
  ])("keep their digits at a chi-square of %d on %d degrees of freedom", (statistic, freedom, expected) => {
    expect(chiSquareTest(statistic, freedom).pValue / expected).toBeCloseTo(1, 7)
  })

  it("are the same for a coefficient and for its squared t ratio", () => {
    expect(Coefficient.make(20, 1).pValue / chiSquareTest(400, 1).pValue).toBeCloseTo(1, 10)
  })

  it("reach 1 and 0 at the ends, and take a rounding error below 0 for 0", () => {
    expect([-1e-12, 0, Infinity].map((statistic) => chiSquareTest(statistic, 3).pValue)).toEqual([1, 1, 0])
  })
})
