/** Results as the commands write them: a fit as JSON, and the tables that they export. */

import type { BacktestResult } from "@effect-garch/forecast/BacktestResult"
import type { ForecastResult } from "@effect-garch/forecast/ForecastResult"
import type { Paths } from "@effect-garch/forecast/forecastPaths"
import * as MeanModel from "@effect-garch/garch-model/MeanModel"
import * as Dates from "@effect-garch/market-data/Dates"
import type { Series } from "@effect-garch/market-data/Series"
import * as Factors from "@effect-garch/pipeline/Factors"
import { FitResult } from "@effect-garch/pipeline/FitResult"
import type { PortfolioPaths } from "@effect-garch/portfolio/forecastPaths"
import type { CorrelationHistory } from "@effect-garch/portfolio/history"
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

/** One row for each forecast. The columns of further levels carry the level in their names, and those of a rival its name. */
export const backtestCsv = (
  { forecasts }: Pick<BacktestResult, "forecasts">,
  more: Record<string, (row: number) => Cell> = {}
) => {
  const days = forecasts.map(({ otherLevels = [], money, rivals: _, ...day }) =>
    Object.assign({ ...day, ...moneyCells(money) }, ...otherLevels.map(atLevel))
  )
  const rivals = forecasts.map(({ rivals = [] }): Record<string, Cell> => {
    const cells = rivals.flatMap(({ name, ...own }) =>
      Object.entries(own).map(([key, cell]) => [`${key} ${name}`, cell])
    )
    return Object.fromEntries(cells)
  })
  // A rival whose first refits failed starts late.
  return csvChunks(days.length, { ...columnsOf(days), ...more, ...columnsOf(rivals, Object.keys(rivals.at(-1) ?? {})) })
}

/** One row for each period of each path. Both count from 1. A portfolio's assets have a column each. */
export const pathsCsv = ({ expectedDates, returns, volatilities, assets = [] }: Paths & Partial<PortfolioPaths>) => {
  const horizon = expectedDates.length
  const pathOf = (row: number): number => Math.floor(row / horizon)
  return csvChunks(returns.length * horizon, {
    path: (row) => pathOf(row) + 1,
    horizon: (row) => (row % horizon) + 1,
    expectedDate: (row) => expectedDates[row % horizon],
    return: (row) => returns[pathOf(row)][row % horizon],
    volatility: (row) => volatilities[pathOf(row)][row % horizon],
    ...Object.fromEntries(
      assets.map((asset) => [`return ${asset.name}`, (row: number) => asset.returns[pathOf(row)][row % horizon]])
    )
  })
}

/** One row for each day and asset. Undated days are numbered from 1. */
export const correlationsCsv = ({ dates, assets }: CorrelationHistory) => {
  const [dayOf, assetOf] = [
    (row: number) => Math.floor(row / assets.length),
    (row: number) => assets[row % assets.length]
  ]
  return csvChunks(assets.length * (assets[0]?.betas.length ?? 0), {
    date: (row) => dates?.[dayOf(row)] ?? dayOf(row) + 1,
    asset: (row) => assetOf(row).name,
    correlation: (row) => assetOf(row).correlations[dayOf(row)],
    beta: (row) => assetOf(row).betas[dayOf(row)]
  })
}
