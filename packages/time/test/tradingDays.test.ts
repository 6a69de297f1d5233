import { assert, describe, it } from "@effect/vitest"
import { datesAfter } from "../src/Calendar.js"
import { easterIn, markets, rulesFor } from "../src/holidayRules.js"
import * as Sessions from "../src/Sessions.js"
import { DAY, HOUR, toDate, toMilliseconds, weekdayOf } from "../src/Times.js"
import { closuresOf, record, tradedHolidays } from "../src/TradingDays.js"

const weekday = (date) => weekdayOf(toMilliseconds(date))
const between = (from, to) =>
  Array.from({ length: (toMilliseconds(to) - toMilliseconds(from)) / DAY + 1 }, (_, t) =>
    toDate(toMilliseconds(from) + t * DAY)
  )
const weekdays = (from, to) => between(from, to).filter((date) => weekday(date) % 6 > 0)
const without = (dates, closed) => dates.filter((date) => !closed.includes(date))
const timesOf = (dates) => ({ milliseconds: dates.map(toMilliseconds), intraday: false })
const recordOf = (dates, known) => record(known, timesOf(dates))
const inYears = (years) =>
  Object.entries(years).flatMap(([year, days]) => days.split(" ").map((day) => `${year}-${day}`))

/** The weekdays up to `end` that are expected to be closed after these dates. */
const closedAfter = (dates, end) => {
  const expected = datesAfter(dates.at(-1), 252, 1000, recordOf(dates))
  return without(weekdays(dates.at(-1), end).slice(1), expected)
}

/** The weekdays on which the New York Stock Exchange was closed. */
const newYork = inYears({
  2020: "01-01 01-20 02-17 04-10 05-25 07-03 09-07 11-26 12-25",
  2021: "01-01 01-18 02-15 04-02 05-31 07-05 09-06 11-25 12-24",
  2022: "01-17 02-21 04-15 05-30 06-20 07-04 09-05 11-24 12-26",
  2023: "01-02 01-16 02-20 04-07 05-29 06-19 07-04 09-04 11-23 12-25"
})

it("finds Easter, also in the years in which Gauss's rule has an exception", () => {
  const easters = ["1954-04-18", "1981-04-19", "2000-04-23", "2008-03-23", "2024-03-31", "2038-04-25", "2285-03-22"]
  for (const date of easters) assert.strictEqual(toDate(easterIn(Number(date.slice(0, 4))) * DAY), date)
})

describe("closed days", () => {
  it.each([
    ["2020-01-02", "2020-04-30"],
    ["2020-08-03", "2020-11-20"],
    ["2020-01-02", "2021-12-31"]
  ])("are New York's after its dates from %s to %s", (from, to) => {
    const coming = newYork.filter((date) => date > to)
    assert.deepEqual(closedAfter(without(weekdays(from, to), newYork), "2023-12-31"), coming)
  })

  it("follow the rules of a market that is not known", () => {
    // 11 November, moved to Monday; the second Tuesday of March; the last Friday of June; Ascension Day.
    const closed = inYears({
      2016: "03-08 05-05 06-24 11-11",
      2017: "03-14 05-25 06-30 11-13",
      2018: "03-13 05-10 06-29 11-12",
      2019: "03-12 05-30 06-28 11-11"
    })
    const dates = without(weekdays("2016-01-01", "2021-12-31"), [
      ...closed,
      ...inYears({ 2020: "03-10 05-21 06-26 11-11", 2021: "03-09 05-13 06-25 11-11" })
    ])
    const coming = inYears({ 2022: "03-08 05-26 06-24 11-11", 2023: "03-14 05-18 06-30 11-13" })
    assert.deepEqual(closedAfter(dates, "2023-12-31"), coming)
  })

  it("leave out a closure that came once, and a holiday that was given up", () => {
    const closed = [...without(newYork, ["2022-02-21"]), "2021-10-12", "2022-10-27", "2022-10-28"]
    const coming = newYork.filter((date) => date > "2023" && date !== "2023-02-20")
    assert.deepEqual(closedAfter(without(weekdays("2020-01-02", "2022-12-30"), closed), "2023-12-31"), coming)
  })

  it("are not learnt from suspensions, nor from days that are missing at random", () => {
    const all = weekdays("2016-01-04", "2019-12-31")
    const suspended = all.filter((date) => !/-0[67]-/.test(date))
    assert.deepEqual(closedAfter(suspended, "2020-12-31"), [])
    const sparse = all.filter((_, t) => (Math.sin(t * t) + 1) / 2 > 0.05)
    assert.isAbove(all.length - sparse.length, 100)
    assert.isAtMost(closedAfter(sparse, "2020-12-31").length, 3)
  })

  it("are weekends, 1 January and 25 December where the dates show nothing", () => {
    const expected = ["2024-12-23", "2024-12-24", "2024-12-26", "2024-12-27", "2024-12-30", "2024-12-31", "2025-01-02"]
    assert.deepEqual(datesAfter("2024-12-20", 252, 7), expected)
    assert.deepEqual(datesAfter("2024-12-20", 252, 7, recordOf(weekdays("2024-12-17", "2024-12-20"))), expected)
    const everyDay = recordOf(between("2024-10-01", "2024-12-20"))
    assert.deepEqual(datesAfter("2024-12-20", 365, 14, everyDay), between("2024-12-21", "2025-01-03"))
  })

  it.each([
    [252, [0, 1, 2, 3, 4]],
    [313, [1, 2, 3, 4, 5, 6]]
  ])("follow the market's own week, at %d returns a year", (rate, open) => {
    const dates = between("2023-01-01", "2024-06-30").filter((date) => open.includes(weekday(date)))
    assert.deepEqual(datesAfter(dates.at(-31), rate, 30, recordOf(dates.slice(0, -30))), dates.slice(-30))
  })

  it("include those that were given", () => {
    const known = { ...recordOf(weekdays("2024-01-02", "2024-02-08")), holidays: ["2024-01-10", "2024-02-12"] }
    assert.deepEqual(datesAfter("2024-02-08", 252, 2, known), ["2024-02-09", "2024-02-13"])
    assert.deepEqual(tradedHolidays(known), ["2024-01-10"])
  })

  it("are skipped by intraday bars", () => {
    const days = without(weekdays("2023-04-03", "2023-07-03"), newYork)
    const milliseconds = days.flatMap((day) => [10, 11, 12].map((hour) => toMilliseconds(day) + hour * HOUR))
    const times = { milliseconds, intraday: true }
    const { isHoliday } = closuresOf(record(undefined, times), true)
    const [next] = Sessions.after(Sessions.learn(times), milliseconds.at(-1), 1, isHoliday)
    assert.strictEqual(toDate(next, true), "2023-07-05 10:00:00")
  })
})

it("a record is the same however its dates were cut into parts, and keeps eleven years", () => {
  const dates = without(weekdays("2010-01-04", "2023-12-29"), [...newYork, ...between("2021-08-02", "2021-08-31")])
  const whole = recordOf(dates)
  assert.lengthOf(whole.traded, 11 * 366)
  const afterGaps = [dates.indexOf("2021-09-01"), dates.indexOf("2023-07-05")]
  for (const cut of [1, 700, ...afterGaps, dates.length - 1]) {
    for (const overlap of [0, 1]) {
      assert.deepEqual(recordOf(dates.slice(cut - overlap), recordOf(dates.slice(0, cut))), whole)
    }
  }
})

it("each holiday of a known market is among the rules for its day, which decide whether it is looked for", () => {
  for (const { key, dayIn } of Object.values(markets).flat()) {
    for (let year = 2022; year < 2050; year++) {
      const keys = rulesFor(dayIn(year)).map((rule) => rule.key)
      assert.include(keys, key)
    }
  }
})
