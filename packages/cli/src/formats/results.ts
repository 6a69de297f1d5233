/** Results as the commands write them: a fit as JSON, and the tables that they export. */

import type { BacktestResult } from "@effect-garch/forecast/BacktestResult"
import type { ForecastResult } from "@effect-garch/forecast/ForecastResult"
import type { Paths } from "@effect-garch/forecast/forecast"
import * as MeanModel from "@effect-garch/garch-model/MeanModel"
import * as Dates from "@effect-garch/market-data/Dates"
import type { Series } from "@effect-garch/market-data/Series"
import * as Factors from "@effect-garch/pipeline/Factors"
import { FitResult } from "@effect-garch/pipeline/FitResult"
import * as Schema from "effect/Schema"
import { atLevel, type Cell, columnsOf, csvChunks, moneyCells } from "./csv.js"

/** The JSON form of a fit. */
export const encodeFit = Schema.encodeSync(FitResult)

/** One row for each return, with any `more` columns after the fit's. An AR mean has no value in its first P rows. */
export const fitCsv = (
  { model, volatilities, residuals, ...fit }: FitResult,
  { dates, returns }: Series,
  more: Record<string, (row: number) => Cell> = {}
) =>
  csvChunks(residuals.length, {
    ...(dates && { date: (row: number) => Dates.label(dates, row) }),
    return: (row) => returns[row],
    ...(!MeanModel.isConstant(MeanModel.of(model)) && {
      mean: (row: number) => (row < MeanModel.of(model).p ? null : returns[row] - residuals[row] * volatilities[row])
    }),
    volatility: (row) => volatilities[row],
    residual: (row) => residuals[row],
    ...Object.fromEntries(Factors.columns(fit).map(([name, values]) => [name, (row: number) => values[row]])),
    ...more
  })

/** Risk is filled in on the rows whose horizon it was measured at. */
export const forecastCsv = ({ steps, risk }: Pick<ForecastResult, "steps" | "risk">) => {
  const rows = steps.map((step) =>
    Object.assign({ ...step }, ...risk.filter(({ horizon }) => horizon === step.horizon).map(atLevel))
  )
  // The band comes last, so that the other columns keep their places.
  const { volatilityLow, volatilityHigh, ...columns } = columnsOf(rows)
  return csvChunks(rows.length, {
    ...columns,
    ...(steps[0].volatilityLow !== undefined && { volatilityLow, volatilityHigh })
  })
}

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
