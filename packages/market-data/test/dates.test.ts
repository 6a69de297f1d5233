import { assert, describe, it } from "@effect/vitest"
import { Dates } from "../src/index.js"
import { assertClose, assertCloses, bars, file, market, partsOf, read, refusal, returns, tags } from "./market.js"

const hour = 3_600_000
const withDates = (write, rows = bars) => file("Date;Close", (bar) => `${write(bar)};${bar.close}`, rows)
const at = (time) => bars.map((bar) => ({ ...bar, ...partsOf(time(bar.i)) }))
const named = (names) => (bar) => names.split(" ")[Number(bar.m) - 1]
const french = named("janv. févr. mars avr. mai juin juil. août sept. oct. nov. déc.")
const german = named("Januar Februar März April Mai Juni Juli August September Oktober November Dezember")
const spanish = named("enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre")
const year = market({ length: 300 })
const stamp = (ms) => new Date(ms).toISOString().slice(0, 16).replace("T", " ")

const forms = [
  (b) => `${b.y}/${Number(b.m)}/${Number(b.d)}`,
  (b) => `${b.d}-${b.m}-${b.y}`,
  (b) => `${b.m}/${b.d}/${b.y.slice(2)}`,
  (b) => `${b.d}.${b.m}.${b.y.slice(2)}`,
  (b) => `${b.y.slice(2)}-${b.m}-${b.d}`,
  (b) => `${b.y.slice(2)}${b.m}${b.d}`,
  (b) => `${b.d}${b.m}${b.y}`,
  (b) => `${b.y}. ${b.m}. ${b.d}.`,
  (b) => `${b.y}年${b.m}月${b.d}日`,
  (b) => `${b.d}${b.mon.toUpperCase()}${b.y}`,
  (b) => `${Number(b.d)}-${b.mon}-${b.y.slice(2)}`,
  (b) => `${b.y}-${b.mon}-${b.d}`,
  (b) => `${b.mon} ${Number(b.d)}th, ${b.y}`,
  (b) => `mar. ${Number(b.d)} ${french(b)} ${b.y}`,
  (b) => `${Number(b.d)}. ${german(b)} ${b.y}`,
  (b) => `${Number(b.d)} de ${spanish(b)} de ${b.y}`,
  (b) => `Mo, ${b.d}.${b.m}.${b.y}`,
  (b) => new Date(b.ms).toUTCString(),
  (b) => `Mon ${b.mon} ${b.d} ${b.y} 00:00:00 GMT+0100 (Central European Time)`,
  (b) => `Mon ${b.mon} ${b.d} 17:30:00 CET ${b.y}`,
  (b) => `${b.iso} 00:00:00+09:00`,
  (b) => `${b.iso}T23:59:59.999999999-0500`,
  (b) => `${b.iso} 00:00:00 UTC`,
  (b) => `${b.iso} 04-PM`,
  (b) => `${b.m}/${b.d}/${b.y} 4:00:00 PM`,
  (b) => `${b.d}.${b.m}.${b.y} 00:00:00.000 GMT-0500`,
  (b) => `${b.d}/${b.m}/${b.y} 17.30.00`,
  (b) => `${b.d}.${b.m}.${b.y}, 17:30 Uhr`,
  (b) => `${b.y}${b.m}${b.d} 170000`,
  (b) => `${b.y}${b.m}${b.d}T170000Z`,
  (b) => `${b.y}${b.m}${b.d}1700`,
  (b) => b.ms / 1000,
  (b) => (b.i < 100 ? b.ms : b.ms * 1000),
  (b) => `/Date(${b.ms})/`,
  (b) => `${b.ms}000`,
  (b) => `${b.ms}000000`,
  (b) => b.serial + 0.75
]

describe("dates", () => {
  it.each(forms.map((write) => [write(year[0]), write]))("reads %s", async (_, write) => {
    const series = await read(withDates(write, year))
    assertCloses(series, year)
    assert.isFalse(series.dates.intraday)
  })

  it.each([
    (b) => `${b.y}-${b.m}`,
    (b) => `${b.y}M${b.m}`,
    (b) => `${b.y}${b.m}`,
    (b) => `${b.y}.${b.m}`,
    (b) => `${b.m}/${b.y}`,
    (b) => `${b.mon} ${b.y}`,
    (b) => `${b.mon}-${b.y.slice(2)}`,
    (b) => `01/${b.m}/${b.y}`,
    (b) => `${b.m}/01/${b.y}`
  ])("reads monthly data, whose even calendar tells the day from the month (%#)", async (write) => {
    const months = at((i) => Date.UTC(1997, i, 1))
    assertCloses(await read(withDates(write, months)), months)
  })

  it("reads quarters, weeks and years", async () => {
    const quarters = at((i) => Date.UTC(1997, 3 * i, 1))
    assertCloses(await read(withDates((b) => `${b.y}-Q${(b.i % 4) + 1}`, quarters)), quarters)
    const weeks = at((i) => Date.UTC(2020, 0, 6 + 7 * i)).slice(0, 50)
    assertCloses(await read(withDates((b) => `2020-W${String(b.i + 2).padStart(2, "0")}`, weeks)), weeks)
    const years = at((i) => Date.UTC(1950 + i, 0, 1))
    assertCloses(await read(withDates((b) => b.y, years)), years)
  })

  it.each([1928, 1950, 1975])("finds the century of two-digit years in a run from %i", async (first) => {
    const rows = at((i) => Date.UTC(first, 14 * i, 20))
    assertCloses(
      await read(
        withDates((b) => `${b.m}/${b.d}/${b.y.slice(2)}`, rows),
        { dateOrder: "mdy" }
      ),
      rows
    )
  })

  it("stops where nothing tells the day from the month", async () => {
    const early = year.filter((bar) => Number(bar.d) <= 12)
    const text = withDates((b) => `${b.d}/${b.m}/${b.y}`, early)
    assert.match((await refusal(text)).message, /"02\/12\/2019" at line 2.*`dateOrder: "dmy"` or `dateOrder: "mdy"`/)
    assertCloses(await read(text, { dateOrder: "dmy" }), early)
  })

  it("mends dates whose day and month a spreadsheet exchanged where it could", async () => {
    const series = await read(
      withDates((b) => (Number(b.d) <= 12 ? `${b.y}-${b.d}-${b.m}` : `${b.d}/${b.m}/${b.y}`), year)
    )
    assertCloses(series, year)
    assert.match(series.assumptions.join(), /Exchanged day and month/)
  })

  it("refuses a column that mixes both orders, or that has the other one", async () => {
    const mixed = withDates((b) => (b.i < 150 ? `${b.d}/${b.m}/${b.y}` : `${b.m}/${b.d}/${b.y}`), year)
    assert.strictEqual((await refusal(mixed))._tag, "UnreadableRows")
    const error = await refusal(
      withDates((b) => `${b.d}/${b.m}/${b.y}`),
      { dateOrder: "mdy" }
    )
    assert.match(error.message, /line 2: "18\/11\/2019" is not a date/)
  })

  it("refuses dates that it does not understand, unless told to do without", async () => {
    const text = withDates((b) => `day ${b.i} of the voyage`)
    assert.match((await refusal(text)).message, /"day 0 of the voyage".*`dateColumn: "none"`/)
    assertClose((await read(text, { dateColumn: "none" })).returns, returns)
  })

  it("takes the date column that it is given", async () => {
    const text = file("Booked,Traded,Close", (b) => `${partsOf(b.ms + 48 * hour).iso},${b.iso},${b.close}`)
    assertCloses(await read(text, { dateColumn: "traded" }))
    assert.strictEqual((await refusal(text, { dateColumn: "When" }))._tag, "ColumnNotFound")
  })

  it("keeps whole days from and to, before taking returns", async () => {
    const text = withDates((b) => `${b.iso} 17:30`)
    assertCloses(await read(text, { from: bars[10].iso, to: bars[20].iso }), bars.slice(10, 21))
    assert.match((await refusal(text, { from: "2021-01-01" })).message, /no values in the period.*2019-11-18/)
  })
})

describe("order in time", () => {
  const plain = (rows) => withDates((b) => b.iso, rows)

  it("sorts shuffled rows, with a warning", async () => {
    const series = await read(plain([...bars.slice(30), ...bars.slice(0, 30)]))
    assertCloses(series)
    assert.deepStrictEqual(tags(series), ["UnorderedDates"])
  })

  it("drops a row that is repeated, and refuses one that is contradicted", async () => {
    const series = await read(plain(bars.toSpliced(5, 0, bars[5])))
    assertCloses(series)
    assert.strictEqual(series.skipped.duplicates, 1)
    const error = await refusal(plain([...bars, { ...bars[5], close: 1400 }]))
    assert.deepInclude(error, {
      _tag: "ConflictingDates",
      date: bars[5].iso,
      lines: [7, 62],
      values: [bars[5].close, 1400]
    })
  })

  it("gives the times of intraday data, also from a column of their own", async () => {
    const rows = at((i) => Date.UTC(2020, 0, 2, 9, 30 * i))
    for (const time of [(b) => stamp(b.ms).slice(11), (b) => `${Number(stamp(b.ms).slice(11).replace(":", ""))}00`]) {
      const { dates } = await read(file("Date,Time,Close", (b) => `${b.iso},${time(b)},${b.close}`, rows))
      assert.deepStrictEqual(
        [Dates.day(dates, 0), Dates.time(dates, 0), Dates.label(dates, -1)],
        ["2020-01-02", "09:30:00", "2020-01-03 14:30:00"]
      )
    }
  })

  it.each([
    [60, false],
    [15, false],
    [15, true]
  ])("keeps the hour that repeats when summer time ends, every %i minutes (offsets: %s)", async (minutes, offsets) => {
    const change = Date.UTC(2020, 9, 25, 1)
    const rows = at((i) => change + (i - 20) * minutes * 60_000)
    const local = ({ ms }) => (ms < change ? stamp(ms + 2 * hour) : stamp(ms + hour))
    const write = (b) => local(b) + (offsets ? `+0${b.ms < change ? 2 : 1}:00` : "")
    for (const order of [rows, rows.toReversed()]) {
      const series = await read(withDates(write, order))
      assertClose(series.returns, returns)
      assert.isEmpty(series.warnings)
    }
  })
})
