import { assert, describe, it } from "@effect/vitest"
import { RandomStream } from "@effect-garch/distributions"
import * as Effect from "effect/Effect"
import { parseSeries } from "../src/index.js"

const n = 300

const walk = (seed) => {
  const random = RandomStream.make(seed)
  let price = 100
  return Array.from({ length: n }, () => {
    price *= Math.exp(0.04 * (random.uniform() - 0.5))
    return price
  })
}

const changes = (prices) => prices.slice(1).map((price, t) => 100 * (Math.log(price) - Math.log(prices[t])))
const [stock, index] = [walk(1), walk(2)]

const read = (columns, options) => {
  const cells = Object.values(columns)
  const rows = cells[0].map((_, t) => cells.map((values) => values[t]).join())
  return parseSeries([Object.keys(columns).join(), ...rows].join("\n"), { column: 0, ...options })
}

describe("a regressor of the mean", () => {
  it.effect("becomes a return if it is a price, and the notes say so", () =>
    Effect.gen(function* () {
      const series = yield* read({ KO: stock, SPX: index }, { meanRegressor: "SPX" })
      assert.deepStrictEqual(Array.from(series.regressors.SPX), changes(index))
      assert.deepStrictEqual(series.priceRegressors, ["SPX"])
      assert.include(series.assumptions.join(), 'Read column "SPX" as prices, and took their percent log returns')
    })
  )

  it.effect("has its returns over the same gaps as the series, and in the coming periods", () =>
    Effect.gen(function* () {
      const series = yield* read({ KO: stock.with(5, "").with(-1, ""), SPX: index }, { meanRegressor: "SPX" })
      assert.deepStrictEqual([...series.regressors.SPX, ...series.coming.SPX], changes(index.toSpliced(5, 1)))
      assert.lengthOf(series.coming.SPX, 1)
    })
  )

  it.effect("costs a column of returns its first, if it is a price", () =>
    Effect.gen(function* () {
      const series = yield* read({ return: [0.5, ...changes(stock)], SPX: index }, { meanRegressor: "SPX" })
      assert.deepStrictEqual(Array.from(series.returns), changes(stock))
      assert.deepStrictEqual(Array.from(series.regressors.SPX), changes(index))
    })
  )

  it.effect.each([
    ["market", [0, ...changes(index)], {}],
    ["trend", index.map((_, t) => t + 1), {}],
    ["regime", index.map((_, t) => (t < 100 ? 1 : 2)), {}],
    ["VIX", index, {}],
    ["SPX", index, { priceRegressor: ["none"] }]
  ])("stays as it is in the column %s", ([name, values, options]) =>
    Effect.gen(function* () {
      const series = yield* read({ KO: stock, [name]: values }, { meanRegressor: name, ...options })
      assert.deepStrictEqual(Array.from(series.regressors[name]), values.slice(1))
      assert.include(series.assumptions.join(), "as it stands")
    })
  )

  it.effect("is told from a return in a file of two rows, or named as a price", () =>
    Effect.gen(function* () {
      const pricesIn = (x) =>
        Effect.map(read({ KO: [50.2, 51.7], x }, { meanRegressor: "x" }), (each) => each.priceRegressors)
      assert.deepStrictEqual(yield* pricesIn([100.5, 99.1]), ["x"])
      assert.isUndefined(yield* pricesIn([0.5, 0.6]))
      const series = yield* read(
        { KO: [50.2, 51.7], SPX: [100.5, 99.1] },
        { meanRegressor: "SPX", priceRegressor: ["SPX"] }
      )
      assert.deepStrictEqual(Array.from(series.regressors.SPX), changes([100.5, 99.1]))
    })
  )

  it.effect.each([
    [index.with(7, 0), {}, "it was taken for prices, but is 0 at line 9"],
    [index, { varianceFactor: "SPX" }, "cannot also enter the variance"],
    [index, { priceRegressor: ["DAX"] }, '"DAX" is not named by']
  ])("is refused with the cause (%#)", ([SPX, options, cause]) =>
    Effect.gen(function* () {
      const { message } = yield* Effect.flip(read({ KO: stock, SPX }, { meanRegressor: "SPX", ...options }))
      assert.include(message, cause)
    })
  )
})
