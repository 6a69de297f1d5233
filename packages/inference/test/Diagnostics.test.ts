import { readFileSync } from "node:fs"
import { assert, describe, it } from "@effect/vitest"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import * as FastCheck from "effect/FastCheck"
import * as Schema from "effect/Schema"
import { Diagnostics, diagnose } from "../src/Diagnostics.js"

const closes = readFileSync("node_modules/vega-datasets/data/sp500-2000.csv", "utf8")
  .split("\n")
  .slice(1, 1002)
  .map((line) => Number(line.split(",")[5]))
const x = closes.slice(1).map((close, t) => 100 * Math.log(close / closes[t]))

const numbers = (value) => (typeof value === "number" ? [value] : Object.values(value).flatMap(numbers))
const assertClose = (actual, expected) => {
  assert.lengthOf(numbers(actual), numbers(expected).length)
  for (const [i, value] of numbers(expected).entries()) {
    assert.closeTo(numbers(actual)[i], value, 1e-9 * Math.abs(value) + 1e-14)
  }
}

describe("diagnose", () => {
  it.effect("agrees with R on the first 1,000 S&P 500 returns of 2000", () =>
    Effect.gen(function* () {
      const found = yield* diagnose(x)
      // Box.test(x, 10, "Ljung"), and the same for x^2
      assertClose(found.ljungBox, [7.864393062765, 10, 0.642080924159])
      assertClose(found.ljungBoxSquares.statistic, 197.129051338)
      // acf(x, 3) and acf(x^2, 3)
      assertClose(found.autocorrelations.residuals.slice(0, 3), [-0.0242128467548, -0.0439778661823, -0.0162257413146])
      assertClose(found.autocorrelations.squares.slice(0, 3), [0.116046617046, 0.181278653771, 0.226220851489])
      // e <- embed(x^2, 11); nrow(e) * summary(lm(e[, 1] ~ e[, -1]))$r.squared
      assertClose(found.archLm.statistic, 99.2155450425)
      // l <- x[-1000]; summary(lm(x[-1]^2 ~ I(l < 0) + pmin(l, 0) + pmax(l, 0)))
      assertClose(found.signBias, [24.476094792, 3, 1.98682721024e-5, -0.685961447264, -4.499290306681, 0.843239649102])
      // tseries::jarque.bera.test(x)
      assertClose(found.jarqueBera.statistic, 72.1522523226)
      assertClose([found.skewness, found.kurtosis], [0.145764047739, 4.283224619967])
      // a <- sort(abs(x), TRUE); 1 / mean(log(a[1:31] / a[32]))
      assertClose(found.tailIndex.estimate, 5.1535442306)
    })
  )

  it.effect.prop("does not depend on the units", [FastCheck.integer({ min: -200, max: 200 })], ([power]) =>
    Effect.gen(function* () {
      assertClose(yield* diagnose(x.map((value) => value * 10 ** power)), yield* diagnose(x))
    })
  )

  it.effect("leaves out the tests that residuals of one size or one sign cannot support", () =>
    Effect.gen(function* () {
      const oneSize = yield* diagnose(x.map((value) => (value < 0 ? -1 : 1)))
      assert.deepEqual([oneSize.ljungBoxSquares, oneSize.archLm, oneSize.signBias], [null, null, null])
      assert.isNull((yield* diagnose(x.map(Math.abs))).signBias)
    })
  )

  it.effect.each([
    [[1, 2, 3], {}, "at least 10"],
    [[...x, Number.NaN], {}, "index 1000 is NaN"],
    [x.map(() => 0), {}, "constant"],
    [x.map(() => 0.1), {}, "constant"],
    [x, { lags: 0 }, "from 1 to 200"],
    [x, { lag: 5 }, '"lag"']
  ])("names what is wrong with bad input (%#)", ([values, options, words]) =>
    Effect.map(Effect.flip(diagnose(values, options)), (error) => assert.include(error.message, words))
  )

  it.effect.prop(
    "gives finite figures or a typed error for any numbers",
    [FastCheck.array(FastCheck.oneof(FastCheck.double({ noNaN: true }), FastCheck.integer()), { size: "medium" })],
    ([values]) =>
      Effect.map(Effect.either(diagnose(values)), (result) =>
        assert.isTrue(Either.isLeft(result) || Schema.is(Diagnostics)(result.right))
      )
  )
})
