import type { Series } from "./Series.js"

export const meanSquareOf = (values: Float64Array): number => {
  let sum = 0
  for (let t = 0; t < values.length; t++) sum += values[t] * values[t]
  return sum / values.length
}

/** The mean square of the standardised returns about a centre. Their variance is 1. */
export const meanSquareAbout = (series: Series, centre: number): number => 1 + (centre - series.mean) ** 2
