import { assert, describe, it } from "@effect/vitest"
import * as QuasiLikelihood from "@effect-garch/distributions/QuasiLikelihood"
import * as FastCheck from "effect/FastCheck"
import { checkLikelihood } from "../src/LikelihoodCheck.js"

const t4 = QuasiLikelihood.studentT(4)
const failures = (functions) =>
  checkLikelihood(QuasiLikelihood.make({ name: "mine", ...functions })).violations.map(({ _tag }) => _tag)

describe("checkLikelihood", () => {
  it.prop("passes Student's t, which needs no moments", [FastCheck.integer({ min: 21, max: 2000 })], ([tenths]) => {
    assert.deepEqual(checkLikelihood(QuasiLikelihood.studentT(tenths / 10)), { violations: [], momentOrder: 0 })
  })

  it.prop("passes the generalised Gaussian, with p = β", [FastCheck.integer({ min: 1, max: 100 })], ([tenths]) => {
    const shape = tenths / 10
    assert.deepEqual(checkLikelihood(QuasiLikelihood.generalizedGaussian(shape)), {
      violations: [],
      momentOrder: shape
    })
  })

  it("passes a logistic density whose logarithm overflows far out", () => {
    const logistic = {
      logDensity: (x) => -x - 2 * Math.log1p(Math.exp(-x)),
      h: (x) => -x * Math.tanh(x / 2),
      xhPrime: (x) => -x * Math.tanh(x / 2) - (x / Math.cosh(x / 2)) ** 2 / 2
    }
    assert.deepEqual(failures(logistic), [])
  })

  it("finds derivatives that are slightly wrong, or wrong on one side", () => {
    assert.deepEqual(failures({ ...t4, logDensity: QuasiLikelihood.studentT(4.01).logDensity }), ["WrongH"])
    assert.deepEqual(failures({ ...t4, xhPrime: (x) => t4.xhPrime(x) * (x < 0 ? 1.001 : 1) }), ["WrongXhPrime"])
  })

  it("finds a value that is not finite, and says where", () => {
    const [violation] = checkLikelihood({ ...t4, h: (x) => (x / x) * t4.h(x) }).violations
    assert.include(violation, { _tag: "NotFinite", x: 0 })
  })

  it("counts a function that throws as not finite", () => {
    assert.deepEqual(failures({ ...t4, logDensity: (x) => (x < 0 ? assert.fail() : t4.logDensity(x)) }), ["NotFinite"])
  })

  it("finds each of Lemma 2's conditions broken", () => {
    const offCentre = { logDensity: (x) => -((x - 1) ** 2) / 2, h: (x) => x - x * x, xhPrime: (x) => x - 2 * x * x }
    assert.deepEqual(failures(offCentre), ["PositiveH", "NotDecreasing"])
    const doublyExponential = {
      logDensity: (x) => -Math.cosh(x),
      h: (x) => -x * Math.sinh(x),
      xhPrime: (x) => -x * Math.sinh(x) - x * x * Math.cosh(x)
    }
    assert.deepEqual(failures(doublyExponential), ["NotPowerBounded"])
    assert.isNull(checkLikelihood(QuasiLikelihood.make({ name: "thin", ...doublyExponential })).momentOrder)
    const tooHeavy = {
      logDensity: (x) => t4.logDensity(x) / 6,
      h: (x) => t4.h(x) / 6,
      xhPrime: (x) => t4.xhPrime(x) / 6
    }
    assert.deepEqual(failures(tooHeavy), ["TailTooHeavy"])
  })
})
