import { describe, expect, it } from "vitest"
import { join } from "../src/join.js"
import { assertClose, failure, rows, run, simulate, weekdays } from "./support.js"

const dates = weekdays(12)

/** What a reader makes of prices on some of the days. */
const ofPrices = (name, prices) => {
  const kept = prices.flatMap((price, t) => (price === null ? [] : { price, date: dates[t] }))
  const returns = kept.slice(1).map(({ price }, t) => 100 * Math.log(price / kept[t].price))
  const firstPriceTime = Date.parse(kept[0].date)
  const regressors = { range: returns.map((_, t) => t + 1) }
  return { name, kind: "prices", returns, dates: kept.slice(1).map(({ date }) => date), firstPriceTime, regressors }
}

describe("prices", () => {
  const home = ofPrices("home", [100, 101, 103, 102, null, 104, 108])
  const abroad = ofPrices("abroad", [null, 50, null, 51, 53, 52, 50])
  const { assets, data, warnings } = run(join([home, abroad]))

  it("are joined before returns are taken", () => {
    assertClose(
      assets[0].returns,
      [102 / 101, 104 / 102, 108 / 104].map((ratio) => 100 * Math.log(ratio))
    )
    assertClose(
      assets[1].returns,
      [51 / 50, 52 / 51, 50 / 52].map((ratio) => 100 * Math.log(ratio))
    )
  })

  it("sum a regressor over the days that a joined return spans", () => {
    expect(assets.map(({ regressors }) => [...regressors.range])).toEqual([
      [2 + 3, 4, 5],
      [1, 2 + 3, 4]
    ])
  })

  it("count the dates that were lost", () => {
    expect(data).toEqual({ n: 3, kind: "prices", firstDate: dates[3], lastDate: dates[6], lostDays: 3 })
    expect(warnings).toMatchObject([{ _tag: "DaysLost", count: 3 }])
  })

  it("are matched by the day, whatever the hour of the close", () => {
    const milliseconds = abroad.dates.map((date) => Date.parse(date) + 16 * 3_600_000)
    expect(run(join([home, { ...abroad, dates: { milliseconds, intraday: false } }])).data).toEqual(data)
  })
})

it("keeps returns as they were given, on the common dates", () => {
  const one = { name: "one", returns: [1, 2, 3, 4], dates: dates.slice(0, 4) }
  const other = { name: "other", returns: [5, 6, 7], dates: [dates[0], dates[2], dates[3]] }
  const { assets, data } = run(join([one, other]))
  expect([assets.map(({ returns }) => [...returns]), data.lostDays]).toEqual([
    [
      [1, 3, 4],
      [5, 6, 7]
    ],
    1
  ])
})

const [one, other] = simulate({ count: 2, days: 100 })
const undated = (asset) => ({ ...asset, dates: null })
const inDecimals = { ...other, returns: other.returns.map((value) => value / 100) }
const fifth = (values) => values.filter((_, t) => t % 5 === 0)

it.each([
  ["InvalidAssets", [], "one or more"],
  ["InvalidAssets", [[1, 2, 3]], "{ name, returns }"],
  ["RepeatedAsset", [one, other, one], '"A0"'],
  ["AssetFailed", [one, { ...other, returns: other.returns.with(3, Number.NaN) }], '"A1". The value at index 3'],
  ["NoCommonDates", [...rows([one], 0, 50), ...rows([other], 50)], '"A0" runs from 2000-01-03 to 2000-03-10'],
  ["NoCommonDates", [one, undated(other)], '"A1" has none'],
  ["NoCommonDates", [one, ...rows([other], 1)].map(undated), "100 returns where"],
  ["NoCommonDates", [one, { ...other, skipped: { missing: 1, unreadable: [] } }].map(undated), "rows without a value"],
  ["MixedFrequencies", [one, { ...other, returns: fifth(other.returns), dates: fifth(other.dates) }], '"A1" 7 days'],
  ["MixedUnits", [one, { ...other, kind: "prices" }], '"A0" holds returns, but "A1" prices'],
  ["MixedUnits", [one, { ...other, differenced: true }], "levels"],
  ["MixedUnits", [one, inDecimals], "times the size"]
])("refuses with %s (case %#)", (_tag, assets, text) => {
  expect(failure(join(assets))).toMatchObject({ _tag, message: expect.stringContaining(text) })
})

it("takes on trust that returns of very different sizes share their units", () => {
  expect(run(join([one, inDecimals], { sameUnits: true })).data.n).toBe(100)
})

describe("intraday times", () => {
  const hour = 3_600_000
  // New York moves from −5 to −4 between the first price and the second.
  const instants = Array.from({ length: 9 }, (_, t) => Date.parse("2024-03-10T06:00Z") + t * hour)
  const hourly = (name, offsetAt, zoned = true) => {
    const [firstPriceOffset, ...offsets] = instants.map((_, t) => offsetAt(t) * hour)
    const milliseconds = offsets.map((offset, t) => instants[t + 1] + offset)
    return {
      name,
      kind: "prices",
      returns: offsets.map((_, t) => t + 1),
      dates: { milliseconds, intraday: true, ...(zoned && { offsets }) },
      firstPriceTime: instants[0] + firstPriceOffset,
      firstPriceOffset
    }
  }
  const summer = (t) => (t === 0 ? -5 : -4)
  const [london, newYork] = [hourly("london", () => 0), hourly("newYork", summer)]
  const returnsOf = ({ assets }) => assets.map(({ returns }) => [...returns])

  it("are matched as instants, and stay on their own clocks", () => {
    const joined = run(join([london, newYork]))
    expect([returnsOf(joined), joined.warnings]).toEqual([[london.returns, london.returns], []])
    expect([...joined.assets[1].dates.milliseconds]).toEqual(newYork.dates.milliseconds)
    expect(returnsOf(run(join(joined.assets)))).toEqual(returnsOf(joined))
  })

  it("are not matched just because their clocks agree", () => {
    const later = { ...london, name: "later", dates: { ...london.dates, offsets: london.returns.map(() => -hour) } }
    expect(returnsOf(run(join([london, { ...later, firstPriceOffset: -hour }])))).toEqual([
      london.returns.slice(1),
      london.returns.slice(0, -1)
    ])
  })

  it("without a zone take that of the first asset that has one, with a warning", () => {
    const joined = run(join([hourly("plain", summer, false), newYork, london]))
    expect(returnsOf(joined)).toEqual([london.returns, london.returns, london.returns])
    expect(joined.warnings).toMatchObject([{ _tag: "UnknownZone", message: expect.stringContaining('"plain"') }])
  })
})
