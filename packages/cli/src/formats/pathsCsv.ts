import type { Paths } from "@effect-garch/forecast/forecastPaths"
import { csvChunks } from "./csv.js"

/** One row for each period of each path. Both count from 1. */
export const pathsCsv = ({ expectedDates, returns, volatilities }: Paths) => {
  const horizon = expectedDates.length
  const pathOf = (row: number): number => Math.floor(row / horizon)
  return csvChunks(returns.length * horizon, {
    path: (row) => pathOf(row) + 1,
    horizon: (row) => (row % horizon) + 1,
    expectedDate: (row) => expectedDates[row % horizon],
    return: (row) => returns[pathOf(row)][row % horizon],
    volatility: (row) => volatilities[pathOf(row)][row % horizon]
  })
}
