import { assert, describe, it } from "@effect/vitest"
import * as fc from "effect/FastCheck"
import { QuasiLikelihood } from "../src/index.js"

const between = (min, max) => fc.double({ min, max, noNaN: true })
const builtIn = fc.oneof(
  between(2.1, 50).map(QuasiLikelihood.studentT),
  fc.tuple(between(2.1, 50), between(-0.9, 0.9)).map(([shape, skew]) => QuasiLikelihood.skewedT(shape, skew)),
  between(0.3, 5).map(QuasiLikelihood.generalizedGaussian)
)
const mixed = fc.tuple(builtIn, builtIn).map(([left, right]) =>
  QuasiLikelihood.mixture([
    { likelihood: left, weight: 0.5, coefficient: 0.3, eta: 0.9 },
    { likelihood: right, weight: 0.5, coefficient: 0.7, eta: 1.2 }
  ])
)

describe("QuasiLikelihood", () => {
  it.prop(
    "h and x·h′ are the derivatives of log f in log x",
    [fc.oneof(builtIn, mixed), between(0.05, 6)],
    ([f, x]) => {
      const slope = (fn) => (fn(x * (1 + 1e-6)) - fn(x * (1 - 1e-6))) / 2e-6
      assert.closeTo(slope(f.logDensity), f.h(x), 1e-7 * (1 + Math.abs(f.h(x))))
      assert.closeTo(slope(f.h), f.xhPrime(x), 1e-7 * (1 + Math.abs(f.xhPrime(x))))
    }
  )

  it.each(["t:5", "t:30", "gg:0.6", "gg:1", "gg:4"])("%s is a density with variance 1", (label) => {
    const [family, shape] = label.split(":")
    const f = (family === "t" ? QuasiLikelihood.studentT : QuasiLikelihood.generalizedGaussian)(Number(shape))
    const moment = (power) => {
      let sum = 0
      for (let y = -40; y < 12; y += 0.01) sum += 0.02 * Math.exp(f.logDensity(Math.exp(y)) + (power + 1) * y)
      return sum
    }
    assert.strictEqual(QuasiLikelihood.label(f.spec), label)
    assert.closeTo(moment(0), 1, 1e-9)
    assert.closeTo(moment(2), 1, 1e-9)
  })

  it.prop("the generalised Gaussian of shape 2 is the Gaussian", [between(-8, 8)], ([x]) => {
    assert.closeTo(QuasiLikelihood.generalizedGaussian(2).logDensity(x), QuasiLikelihood.gaussian.logDensity(x), 1e-12)
  })

  it("Student's h stays finite at 0 and in the far tail", () => {
    const { h, xhPrime } = QuasiLikelihood.studentT(4)
    assert.deepStrictEqual([h(0), xhPrime(0), h(1e200), xhPrime(1e200)].map(Math.abs), [0, 0, 5, 0])
  })
})
