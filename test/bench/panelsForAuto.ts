/**
 * The public series on which `auto` is tuned and judged. Every second one of each panel is for tuning, from the first on.
 * The held-out stocks are only for judging.
 */
import { readdirSync, readFileSync } from "node:fs"
import { join } from "node:path"
import type { ReadOptions } from "@effect-garch/market-data/ReadOptions"
import { parseSeries, parseTable } from "@effect-garch/market-data/read"
import type { Series } from "@effect-garch/market-data/Series"
import * as Effect from "effect/Effect"

export interface Member {
  readonly name: string
  readonly isTuned: boolean
  readonly series: Pick<Series, "returns" | "regressors" | "dates">
}

/** The currencies of the ECB's file that float against the euro and have its whole history. */
const floating = "USD JPY CZK GBP HUF PLN SEK CHF NOK AUD CAD HKD KRW NZD SGD ZAR".split(" ")

const members = (named: ReadonlyArray<readonly [string, Member["series"]]>): Array<Member> =>
  named.map(([name, series], index) => ({ name, series, isTuned: index % 2 === 0 }))

const readFolder = (folder: string, name: string, options: ReadOptions) =>
  Effect.forEach(readdirSync(join(folder, "data", name)).sort(), (file) =>
    Effect.map(
      parseSeries(readFileSync(join(folder, "data", name, file)), options),
      (series) => [file.replace(".csv", ""), series] as const
    )
  )

/**
 * The recent stocks, on which no constant of a fit to 1,000 returns was tuned. D and NI are left out, because they are also
 * among the S&P stocks. HPQ and MRK are among the Dow stocks, but that panel ends before the first day that is scored here.
 */
export const readHeldOut = (folder: string, regressor: "range" | "none") =>
  Effect.map(readFolder(folder, "recent", { varianceRegressor: [regressor] }), (stocks) =>
    stocks
      .filter(([name]) => name !== "D" && name !== "NI")
      .map(([name, series]): Member => ({ name, series, isTuned: false }))
  )

export const readPanels = Effect.fnUntraced(function* (folder: string) {
  const columnsOf = Effect.fnUntraced(function* (file: string, factor: number, names?: ReadonlyArray<string>) {
    const { columns } = yield* parseTable(readFileSync(join(folder, "data", file)))
    return yield* Effect.forEach(
      columns.filter(({ name }) => names?.includes(String(name)) ?? true),
      ({ name, series }) =>
        Effect.map(
          series,
          ({ returns, dates }) => [String(name), { returns: returns.map((x) => factor * x), dates }] as const
        )
    )
  })
  return {
    dow: members(yield* columnsOf("panel_dji30_returns.csv", 100)),
    stocks: members(yield* readFolder(folder, "stocks", { varianceRegressor: ["none"] })),
    range: members(yield* readFolder(folder, "stocks", { varianceRegressor: ["range"] })),
    indices: members(yield* readFolder(folder, "indices", { column: "return", varianceRegressor: ["rv"] })),
    currencies: members(yield* columnsOf("ecb_eurofxref_hist.csv", 1, floating))
  }
})

export const median = (values: ReadonlyArray<number>): number => {
  const sorted = values.toSorted((a, b) => a - b)
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2
}
