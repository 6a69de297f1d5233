import * as NodeFileSystem from "@effect/platform-node/NodeFileSystem"
import { assert, describe, it } from "@effect/vitest"
import { readSeries, readTable } from "@effect-garch/market-data"
import * as Effect from "effect/Effect"
import { dataPath, referenceDir, referenceRows } from "./reference.js"

const withFiles = Effect.provide(NodeFileSystem.layer)
const read = (file, options?) => withFiles(readSeries(dataPath(file), options))
const tags = (series) => series.warnings.map((warning) => warning._tag)

describe.skipIf(!referenceDir)("real files through the library", () => {
  for (const row of referenceRows("files")) {
    it.effect(`${row.file} is read as the reference says`, () =>
      Effect.gen(function* () {
        const { returns, column, kind, firstDate, lastDate, skipped } = yield* read(row.file, { column: row.args[1] })
        assert.deepStrictEqual(
          { n: returns.length, column, kind, firstDate, lastDate },
          { n: row.n, column: row.column, kind: row.kind, firstDate: row.firstDate, lastDate: row.lastDate }
        )
        const meanSquare = returns.reduce((sum, value) => sum + value * value, 0) / returns.length
        assert.closeTo(meanSquare / row.meanSquare, 1, 1e-10)
        assert.isEmpty(skipped.unreadable)
      })
    )
  }

  it.effect("a negative close is refused with its date and value, and the way forward works", () =>
    Effect.gen(function* () {
      const error = yield* Effect.flip(read("investing_fr_wti.csv"))
      assert.include(error, { _tag: "NonPositivePrice", date: "2020-04-20", value: -37.63 })
      assert.match(error.message, /-37\.63 on 2020-04-20.*`from: .*`missing: \["-37\.63"\]`/)
      assert.strictEqual((yield* read("investing_fr_wti.csv", { from: "2020-04-21" })).firstDate, "2020-04-22")
      assert.lengthOf((yield* read("investing_fr_wti.csv", { missing: ["-37.63"] })).returns, 1821)
    })
  )

  it.effect("a panel without a column lists its columns", () =>
    Effect.gen(function* () {
      const error = yield* Effect.flip(read("panel_dji30_returns.csv"))
      assert.strictEqual(error._tag, "AmbiguousColumn")
      assert.lengthOf(error.columns, 30)
      assert.match(error.message, /`column`.*"AA".*"XOM"/)
    })
  )

  it.effect("every currency of the ECB's file is a series of prices", () =>
    Effect.gen(function* () {
      const table = yield* withFiles(readTable(dataPath("ecb_eurofxref_hist.csv")))
      assert.lengthOf(table.columns, 41)
      for (const column of table.columns) assert.strictEqual((yield* column.series).kind, "prices")
    })
  )

  it.effect("warnings name the split, the stale prices and the filled weekends, and nothing in sound files", () =>
    Effect.gen(function* () {
      const unadjusted = yield* read("citi_yahoo_2017.csv", { column: "Close" })
      assert.deepStrictEqual(tags(unadjusted), ["PossibleSplit"])
      assert.include(unadjusted.warnings[0].message, "2011-05-09")
      assert.include(tags(yield* read("illiquid_sieb.csv")), "StalePrices")
      assert.deepStrictEqual(tags(yield* read("fx_rates.xlsx", { column: "JPY/USD" })), ["FilledWeekends"])
      for (const file of ["citi_yahoo_2017", "arch_sp500", "arch_wti", "btc_yahoo", "intraday_eurusd_h1", "dem2gbp"]) {
        assert.isEmpty(tags(yield* read(`${file}.csv`)), file)
      }
    })
  )

  it.effect("missing values are counted, and a period is cut before returns are taken", () =>
    Effect.gen(function* () {
      assert.strictEqual((yield* read("arch_wti.csv")).skipped.missing, 290)
      assert.strictEqual((yield* read("yahoo_n225_nulls.csv")).skipped.missing, 20)
      assert.lengthOf((yield* read("citi_yahoo_2017.csv", { from: "2008-01-02", to: "2010-01-15" })).returns, 514)
    })
  )
})
