import type { BacktestResult } from "@effect-garch/forecast/BacktestResult"
import { type Cell, csvChunks } from "./csv.js"
import { atLevel, columnsOf, moneyCells } from "./records.js"

/** One row for each forecast. The columns of further levels carry the level in their names. */
export const backtestCsv = (
  { forecasts }: Pick<BacktestResult, "forecasts">,
  more: Record<string, (row: number) => Cell> = {}
) => {
  const days = forecasts.map(({ otherLevels = [], money, ...day }) =>
    Object.assign({ ...day, ...moneyCells(money) }, ...otherLevels.map(atLevel))
  )
  return csvChunks(days.length, { ...columnsOf(days), ...more })
}
