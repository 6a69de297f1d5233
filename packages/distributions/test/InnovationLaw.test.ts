import { assert, describe, it } from "@effect/vitest"
import * as Effect from "effect/Effect"
import * as FastCheck from "effect/FastCheck"
import * as InnovationLaw from "../src/InnovationLaw.js"
import * as RandomStream from "../src/RandomStream.js"

const parse = (text) => Effect.runSync(InnovationLaw.parse(text))
const labels =
  "gaussian t:2.01 t:5 t:300 gg:0.05 gg:0.4 gg:1 gg:4 gg:100 skew-t:7,0.5 skew-t:2.5,-0.95 stable:1.1 stable:1.9"

describe.each(labels.split(" "))("the law %s", (text) => {
  const law = parse(text)

  it("has mass 1, mean 0 and variance 1", () => {
    for (const [power, moment] of [1, 0, 1].entries()) {
      assert.closeTo(
        law.expect((x) => x ** power),
        moment,
        1e-10
      )
    }
  })

  it("is sampled as it is integrated", () => {
    // Bounded functions of both parities at several scales, so that every sample mean has a standard error.
    const draws = law.sample(RandomStream.make(3), 100_000)
    for (const scale of [0.01, 0.3, 1, 4]) {
      for (const fn of [(x) => Math.atan(x / scale), (x) => 1 / (1 + (x / scale) ** 2)]) {
        const mean = law.expect(fn)
        const error = Math.sqrt(law.expect((x) => (fn(x) - mean) ** 2) / draws.length)
        assert.closeTo(draws.reduce((sum, x) => sum + fn(x), 0) / draws.length, mean, 4 * error)
      }
    }
  })

  it("has the moments below its tail index and no others", () => {
    const index = Math.min(law.tailIndex, 8)
    assert.isTrue(Number.isFinite(law.expect((x) => Math.abs(x) ** (index - 0.01))))
    assert.strictEqual(Number.isFinite(law.expect((x) => Math.abs(x) ** index)), index < law.tailIndex)
  })

  it("round-trips through its label", () => {
    assert.strictEqual(InnovationLaw.label(law.spec), text)
  })
})

describe("InnovationLaw", () => {
  it.each([4.001, 4.5, 7])("integrates the kurtosis 3 + 6/(ν − 4) of t:%d, however far out it lies", (shape) => {
    assert.closeTo(parse(`t:${shape}`).expect((x) => x ** 4) / (3 + 6 / (shape - 4)), 1, 1e-9)
  })

  it("makes the right tail the heavy one for a positive skew, and mirrors it for a negative one", () => {
    const skewness = (text) => parse(text).expect((x) => x ** 3)
    assert.isAbove(skewness("skew-t:7,0.5"), 1)
    assert.closeTo(skewness("skew-t:7,-0.5"), -skewness("skew-t:7,0.5"), 1e-12)
    assert.isAbove(skewness("stable:1.7"), 0.1)
  })

  it("standardises an empirical law in any units, and draws its values evenly", () => {
    const law = Effect.runSync(InnovationLaw.empirical([1e200, 1e200, 1e200, 1e200, 6e200]))
    assert.closeTo(
      law.expect((x) => x ** 3),
      (4 * (-0.5) ** 3 + 2 ** 3) / 5,
      1e-12
    )
    const draws = law.sample(RandomStream.make(1), 10_000)
    assert.closeTo(draws.filter((x) => Math.abs(x - 2) < 1e-12).length, 2000, 4 * 40)
  })

  it.each([
    ["t:2", "degrees of freedom must be above 2"],
    ["gg:0", "shape must be from 0.05"],
    ["skew-t:7,1", "skew must be strictly between"],
    ["stable:2", "index must be strictly between"],
    ...["", "t", "t:", "t:five", "t:Infinity", "t:5,1", "skew-t:7,", "gaussian:1", "cauchy"].map((text) => [
      text,
      "like gaussian"
    ])
  ])("refuses %j", (text, reason) => {
    const error = Effect.runSync(Effect.flip(InnovationLaw.parse(text)))
    assert.strictEqual(error._tag, "InvalidLaw")
    assert.include(error.message, reason)
  })

  it.each([[[]], [[2, 2]], [[1, Number.NaN]]])("refuses the empirical values %j", (values) => {
    assert.strictEqual(Effect.runSync(Effect.flip(InnovationLaw.empirical(values)))._tag, "InvalidLaw")
  })

  it.prop(
    "turns any shape into finite draws or a typed error",
    [
      FastCheck.constantFrom("student-t", "generalized-gaussian", "transformed-stable"),
      FastCheck.oneof(FastCheck.double(), FastCheck.double({ min: 1, max: 3 }))
    ],
    ([family, shape]) => {
      const made = Effect.runSync(Effect.either(InnovationLaw.make({ family, shape })))
      if (made._tag === "Left") assert.strictEqual(made.left._tag, "InvalidLaw")
      else assert.isTrue(made.right.sample(RandomStream.make(1), 100).every(Number.isFinite))
    }
  )
})
