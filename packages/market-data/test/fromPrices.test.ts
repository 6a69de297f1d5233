import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import fc from "fast-check"
import { afterEach, expect, it } from "vitest"
import { fromPrices, parseSeries } from "../src/index.js"

const DAY = 86_400_000
const outcome = (effect) => Effect.runPromise(Effect.either(effect))
const read = (prices, options) => Effect.runPromise(fromPrices(prices, options))
const failure = (prices, options) => Effect.runPromise(Effect.flip(fromPrices(prices, options)))

const dateForms = {
  none: () => undefined,
  text: (time) => new Date(time).toJSON().slice(0, 10),
  zoned: (time) => new Date(time).toJSON().replace("Z", "-05:00"),
  date: (time) => new Date(time),
  seconds: (time) => time / 1000,
  milliseconds: (time) => time
}

/** Mostly ordinary rows, and some with a split, a hole, a repeat, a step back or a bad price. */
const row = fc.record({
  move: fc.oneof({ weight: 30, arbitrary: fc.integer({ min: -300, max: 300 }) }, fc.constantFrom(0, -6931)),
  step: fc.oneof({ weight: 40, arbitrary: fc.constant(1) }, fc.constantFrom(0, -3, 60)),
  spoilt: fc.oneof({ weight: 100, arbitrary: fc.constant(undefined) }, fc.constantFrom(Number.NaN, 0))
})

const histories = fc
  .record({
    rows: fc.array(row, { minLength: 2, maxLength: 60, size: "max" }),
    form: fc.constantFrom(...Object.keys(dateForms)),
    period: fc.constantFrom(DAY, 300_000),
    hasRange: fc.boolean(),
    isAdjusted: fc.boolean(),
    newestFirst: fc.boolean()
  })
  .map(({ rows, form, period, hasRange, isAdjusted, newestFirst }) => {
    let [time, level] = [Date.UTC(2021, 2, 15), 100]
    const cents = (price) => Math.round(price * 100) / 100
    const bars = rows.map(({ move, step, spoilt }) => {
      const open = cents(level * 1.001)
      time += step * (form === "text" ? DAY : period)
      level *= Math.exp(move / 1e4)
      const close = cents(level)
      return {
        ...(form !== "none" && { date: dateForms[form](time) }),
        ...(hasRange && { open, high: cents(Math.max(open, close) * 1.01), low: cents(Math.min(open, close) * 0.99) }),
        close: spoilt ?? close,
        ...(isAdjusted && { adjustedClose: cents(0.8 * close) })
      }
    })
    return newestFirst ? bars.reverse() : bars
  })

const toCsv = (bars) =>
  [Object.keys(bars[0]), ...bars.map(Object.values)]
    .map((cells) => `${cells.map((cell) => (cell instanceof Date ? cell.toJSON() : cell)).join(",")}\n`)
    .join("")

const tagged = (either) => Either.match(either, { onLeft: ({ _tag }) => ({ _tag }), onRight: (series) => series })

it("gives the series, the warnings and the errors that the same data give in a file", () =>
  fc.assert(
    fc.asyncProperty(histories, fc.constantFrom({}, { repair: true, duplicates: "last" }), async (bars, options) => {
      const found = await outcome(fromPrices(bars, options))
      const json = await outcome(parseSeries(JSON.stringify(bars), options))
      expect(tagged(found)).toEqual(tagged(json))
      // A text file counts lines, and not records.
      const numbers = ({ _tag, assumptions, warnings, ...rest }) => _tag ?? [rest, warnings.map(({ _tag }) => _tag)]
      expect(numbers(tagged(found))).toEqual(numbers(tagged(await outcome(parseSeries(toCsv(bars), options)))))
    }),
    { numRuns: 80 }
  ))

it("takes bare closes, in any list", async () => {
  for (const closes of [[100, 110, 99], Float64Array.of(100, 110, 99), new Set([100, 110, 99])]) {
    const series = await read(closes)
    expect(series).toMatchObject({ kind: "prices", dates: null, warnings: [], lastPrice: { close: 99 } })
    expect(series.returns[0]).toBeCloseTo(100 * Math.log(1.1), 12)
  }
})

it("takes differences of levels", async () => {
  const { returns, lastPrice } = await read([0.5, -0.25, 0], { input: "levels" })
  expect([...returns, lastPrice.units]).toEqual([-0.75, 0.25, "points"])
})

it("reads the bars' regressors", async () => {
  const bars = [1, 2, 3].map((i) => ({ close: 100 + i, regressors: { realized: i, surprise: -i } }))
  expect((await read(bars)).regressors).toEqual({ realized: Float64Array.of(2, 3) })
  expect((await read(bars, { varianceFactor: ["surprise"] })).regressors.surprise).toEqual(Float64Array.of(-2, -3))
})

const zone = process.env.TZ
afterEach(() => {
  if (zone === undefined) delete process.env.TZ
  else process.env.TZ = zone
})

it("takes dates at the machine's midnight for those days", async () => {
  process.env.TZ = "Asia/Tokyo"
  const { lastDate } = await read([7, 8].map((day) => ({ date: new Date(2024, 2, day), close: 100 + day })))
  expect(lastDate).toBe("2024-03-08")
})

it.each([
  [undefined, {}, "not a list"],
  ["Date,Close", {}, "not a list"],
  [{ closes: [1, 2] }, {}, "not a list"],
  [[], {}, "no prices"],
  [[100], {}, "only one price"],
  [[[1, 2]], {}, "do not say what each number is"],
  [[100, 0, 101], {}, "price of 0 at record 2"],
  [[100, 101], { sheet: 1 }, "only to a file"]
])("refuses %j with %j", async (prices, options, message) => {
  expect((await failure(prices, options)).message).toContain(message)
})
