import type { BacktestResult } from "@effect-garch/forecast/BacktestResult"
import { csvChunks } from "./csv.js"
import { columnsOf } from "./records.js"

/** One row for each forecast. The columns of further levels carry the level in their names. */
export const backtestCsv = ({ forecasts, otherLevels = [] }: BacktestResult) => {
  const further = otherLevels.flatMap(({ level }, i) =>
    (["valueAtRisk", "expectedShortfall", "breach"] as const).map((key) => [
      `${key} ${level}`,
      (row: number) => forecasts[row].otherLevels?.[i][key]
    ])
  )
  const days = forecasts.map(({ otherLevels: _, ...day }) => day)
  return csvChunks(days.length, { ...columnsOf(days), ...Object.fromEntries(further) })
}
