import { assert, describe, it } from "@effect/vitest"
import * as RandomStream from "@effect-garch/distributions/RandomStream"
import * as FastCheck from "effect/FastCheck"
import { lowerTail } from "../src/internal/risk/lowerTail.js"
import { smallest } from "../src/internal/risk/select.js"
import { assertClose, sp500 } from "./support.js"

const tail = lowerTail(Float64Array.from(sp500.slice(0, 1000)), 0.5)
const samples = FastCheck.array(FastCheck.oneof(FastCheck.integer({ min: -3, max: 3 }), FastCheck.integer()), {
  minLength: 5,
  size: "medium"
})

describe("lowerTail", () => {
  it("is R's quantile(type = 6) where the sample is dense", () =>
    assertClose([0.15, 0.25, 0.5].map(tail.quantile), [-1.4115824617821, -0.8388156693228, -0.0261490357952]))

  // Zhang and Stephens's formulas written out in R give shape 0.05256 and scale 0.68609. Maximum likelihood by optim
  // gives 0.01259 and 0.71354, and −3.405 for the 1% quantile.
  it("is R's Pareto fit to the worst 100 where it is thin", () => {
    assertClose([0.05, 0.01, 0.001].map(tail.quantile), [-2.22219332211, -3.4177696658, -5.3140542557])
    assertClose([0.05, 0.01, 0.001].map(tail.mean), [-2.97356183404, -4.23546417952, -6.23694738412])
  })

  it("finds the far quantiles of a known law beyond the sample", () => {
    const pareto = (level) => -(level ** -0.25 - 1) / 0.25
    const fitted = lowerTail(
      Float64Array.from({ length: 100_000 }, (_, i) => pareto((i + 0.5) / 100_000)),
      0.01
    )
    assertClose([1e-2, 1e-4, 1e-6].map(fitted.quantile), [1e-2, 1e-4, 1e-6].map(pareto), 0.01)
  })

  it("has the mean of its own quantiles as shortfall", () => {
    for (const level of [0.001, 0.05, 0.2, 0.5]) {
      let sum = 0
      for (let i = 0.5; i < 50_000; i++) sum += tail.quantile((level * i) / 50_000)
      assertClose(tail.mean(level), sum / 50_000, 1e-4)
    }
  })

  it.prop("is finite and ordered on any sample, ties included", [samples], ([sample]) => {
    const fitted = lowerTail(Float64Array.from(sample), 0.5, { borrow: true })
    let previous = Number.NEGATIVE_INFINITY
    for (const level of [1e-6, 0.001, 0.01, 0.1, 0.3, 0.5]) {
      const quantile = fitted.quantile(level)
      assert.isTrue(Number.isFinite(fitted.mean(level)))
      assert.isAtLeast(quantile, previous)
      assert.isAtMost(fitted.mean(level), quantile + 1e-12 * Math.abs(quantile))
      previous = quantile
    }
  })

  it.prop("selects what sorting would", [samples, FastCheck.nat()], ([sample, pick]) => {
    const count = 1 + (pick % sample.length)
    assert.deepEqual(
      smallest(Float64Array.from(sample), count).sort(),
      Float64Array.from(sample).sort().slice(0, count)
    )
  })

  it("selects rightly when the values that it probes mislead", () => {
    const sample = Float64Array.from({ length: 1600 }, (_, t) => (t % 16 === 0 ? t + 1e4 : t))
    assert.deepEqual(
      smallest(sample, 100, -1).sort(),
      sample
        .map((x) => -x)
        .sort()
        .slice(0, 100)
    )
  })
})

describe("borrowing from the opposite tail", () => {
  /** The mean squared errors of the 1% quantile of 1,000 draws, without borrowing and with it. */
  const errors = (stretch) => {
    const random = RandomStream.make(7)
    const draw = () => Math.log(random.uniform()) * (random.uniform() < 0.5 ? stretch : -1)
    const samples = Array.from({ length: 300 }, () => Float64Array.from({ length: 1000 }, draw))
    return [false, true].map((borrow) =>
      samples.reduce(
        (sum, sample) => sum + (lowerTail(sample, 0.01, { borrow }).quantile(0.01) - stretch * Math.log(0.02)) ** 2,
        0
      )
    )
  }

  it("lowers the error when the tails are alike", () => {
    const [alone, borrowed] = errors(1)
    assert.isBelow(borrowed, 0.85 * alone)
  })

  it("costs little when they differ", () => {
    const [alone, borrowed] = errors(2)
    assert.isBelow(borrowed, 1.15 * alone)
  })
})
