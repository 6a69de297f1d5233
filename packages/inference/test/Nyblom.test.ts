import { assert, describe, it } from "@effect/vitest"
import { bridgeTail, testScores } from "../src/Nyblom.js"

describe("the law of Nyblom's statistic", () => {
  it("has Cramér and von Mises's critical values for one parameter", () => {
    // Anderson and Darling (1952), table 1.
    const points = { 0.5: 0.11888, 0.1: 0.3473, 0.05: 0.46136, 0.01: 0.74346, 0.001: 1.16786 }
    for (const [p, x] of Object.entries(points)) assert.closeTo(bridgeTail(x, 1), Number(p), 1e-4 * p)
  })

  it("is a sum of exponentials for two", () => {
    for (const x of [0.02, 0.1, 0.5, 1, 3, 5]) {
      let exact = 0
      for (let j = 1; j < 50; j++) exact += 2 * (-1) ** (j + 1) * Math.exp((-((j * Math.PI) ** 2) * x) / 2)
      assert.closeTo(bridgeTail(x, 2), exact, 1e-11)
    }
  })

  it("has the mean k/6 and the variance k/45 for any number", () => {
    for (const k of [5, 30, 120]) {
      const width = (k / 6 + 4 * Math.sqrt(k)) / 200
      let [mean, square] = [0, 0]
      for (let x = width / 2; x < 200 * width; x += width) {
        const tail = bridgeTail(x, k)
        mean += tail * width
        square += 2 * x * tail * width
      }
      assert.closeTo(mean, k / 6, 1e-5 * k)
      assert.closeTo(square - mean ** 2, k / 45, 1e-4 * k)
    }
  })
})

describe("the statistic", () => {
  const [one, other] = [Float64Array.of(1, 1, -1, -1), Float64Array.of(1, -1, 1, -1)]

  it("is the mean square of the running sums, over the scores' sum of squares", () => {
    assert.closeTo(testScores([one]).statistic, (1 + 4 + 1) / 16, 1e-15)
    assert.closeTo(testScores([one, other]).statistic, (6 + 2) / 16, 1e-15)
  })

  it("does not depend on the parametrisation, and does not exist for scores that repeat each other", () => {
    assert.closeTo(testScores([one.map((x, t) => 1e6 * (x + other[t])), other]).statistic, 0.5, 1e-12)
    assert.isNull(testScores([one, one]))
  })
})
