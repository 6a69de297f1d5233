import { assert, describe, it } from "@effect/vitest"
import * as Effect from "effect/Effect"
import { parseSeries } from "../src/index.js"

/** Weekdays from Monday 1 January 2024. */
const dateOf = (row) => new Date(Date.UTC(2024, 0, 1 + row + 2 * Math.floor(row / 5))).toJSON().slice(0, 10)
const rows = (cell = (row) => Number(row % 5 === 0)) =>
  Array.from({ length: 40 }, (_, row) => `${dateOf(row)},${(100 + 3 * Math.sin(row) + row).toFixed(2)},${cell(row)}`)
const read = (lines, options = {}) =>
  parseSeries(["date,close,monday", ...lines].join("\n"), { varianceFactor: ["monday"], ...options })

describe("same-day regressors in a file", () => {
  it.effect("stand in the row of their return, with any sign", () =>
    Effect.gen(function* () {
      const series = yield* read(rows((row) => 1.5 - (row % 4)))
      assert.strictEqual(series.column, "close")
      assert.deepEqual([...series.regressors.monday.subarray(0, 4)], [0.5, -0.5, -1.5, 1.5])
      assert.isUndefined(series.coming)
    })
  )

  it.effect("may be TRUE and FALSE", () =>
    Effect.gen(function* () {
      const series = yield* read(rows((row) => (row % 5 === 0 ? "TRUE" : "False")))
      assert.deepEqual(series.regressors, (yield* read(rows())).regressors)
    })
  )

  it.effect("go on in the rows after the last price, in either order of the file, and past a weekend", () =>
    Effect.gen(function* () {
      const lines = [...rows(), "2024-02-24,,0", "2024-02-25,,0", "2024-02-26,,1", "2024-02-27,,0", "2024-02-28,,"]
      for (const each of [lines, lines.toReversed()]) {
        const { coming, skipped, warnings } = yield* read(each)
        assert.deepEqual([[...coming.monday], skipped.missing, warnings], [[1, 0], 0, []])
      }
    })
  )

  it.effect("have no coming values where later prices were only cut off", () =>
    Effect.gen(function* () {
      assert.isUndefined((yield* read([...rows(), "2024-02-26,,1"], { to: "2024-02-20" })).coming)
    })
  )

  it.effect("warn of coming rows that skip a period", () =>
    Effect.gen(function* () {
      const { warnings } = yield* read([...rows(), "2024-03-04,,1"])
      assert.include(warnings[0].message, "2024-03-04 was taken for the period right after 2024-02-23")
    })
  )

  it.effect("are never filled in", () =>
    Effect.gen(function* () {
      for (const gap of ["", "-99.99"]) {
        const { message } = yield* Effect.flip(read(rows((row) => (row === 7 ? gap : row % 2))))
        assert.include(message, "no value in 1 row, first at line 9")
      }
      assert.strictEqual((yield* Effect.flip(read(rows(), { varianceShift: "friday" }))).option, "varianceShift")
    })
  )
})
