import { assert, it } from "@effect/vitest"
import { assertCloses, bars, file, read } from "./market.js"

const hour = 3_600_000
const clock = (b) => new Date(bars[0].ms + b.i * hour).toISOString().slice(0, 19)

it.each([
  ["Time", (b) => clock(b), undefined],
  ["Time", (b) => `${clock(b)}Z`, 0],
  ["Time", (b) => `${clock(b)}+05:30`, 5.5],
  ["Time", (b) => `${clock(b)} GMT-0300`, -3],
  ["Time", (b) => `${clock(b)} EST`, -5],
  ["Time", (b) => `${clock(b)} IST`, undefined],
  ["Time", (b) => `${clock(b)} Australia/Sydney`, 11],
  ["Time", (b) => bars[0].ms + b.i * hour, 0],
  ["Date,Time", (b) => `${clock(b).replace("T", ",")}-05:00`, -5],
  ["Gmt time", (b) => clock(b), 0],
  ["Time (UTC+8)", (b) => clock(b), 8]
])("hands on the zone of intraday times (%#)", async (header, write, hours) => {
  const { dates, firstPriceOffset } = await read(file(`${header},Close`, (b) => `${write(b)},${b.close}`))
  assert.strictEqual(dates.milliseconds[0], bars[0].ms + hour)
  assert.deepStrictEqual(
    [firstPriceOffset, dates.offsets?.at(-1)],
    [0, 0].map(() => hours && hours * hour)
  )
})

it("follows a named zone through the end of summer time", async () => {
  const local = (b) => new Date(Date.parse("2023-11-04T20:00Z") + (b.i - Number(b.i > 5)) * hour).toISOString()
  const { dates } = await read(file("Time,Close", (b) => `${local(b).slice(0, 19)} US/Eastern,${b.close}`))
  assert.deepStrictEqual([dates.offsets.length, dates.offsets[4], dates.offsets[6]], [59, -4 * hour, -5 * hour])
})

it("keeps daily dates at an offset on their own day", async () => {
  const series = await read(file("Date,Close", (b) => `${b.iso} 00:00:00+09:00,${b.close}`))
  assertCloses(series)
  assert.isUndefined(series.dates.offsets)
})
