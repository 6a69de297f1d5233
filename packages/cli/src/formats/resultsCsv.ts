/** The tables that more than one command exports. */

import type { ForecastResult } from "@effect-garch/forecast/ForecastResult"
import * as MeanModel from "@effect-garch/garch-model/MeanModel"
import type { Series } from "@effect-garch/market-data/Series"
import * as Factors from "@effect-garch/pipeline/Factors"
import type { FitResult } from "@effect-garch/pipeline/FitResult"
import { dateColumn } from "../options/input.js"
import { type Cell, csvChunks } from "./csv.js"
import { atLevel, columnsOf } from "./records.js"

/** One row for each return, with any `more` columns after the fit's. An AR mean has no value in its first P rows. */
export const fitCsv = (
  { model, volatilities, residuals, ...fit }: FitResult,
  series: Series,
  more: Record<string, (row: number) => Cell> = {}
) =>
  csvChunks(residuals.length, {
    ...dateColumn(series),
    return: (row) => series.returns[row],
    ...(!MeanModel.isConstant(MeanModel.of(model)) && {
      mean: (row: number) =>
        row < MeanModel.of(model).p ? null : series.returns[row] - residuals[row] * volatilities[row]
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
