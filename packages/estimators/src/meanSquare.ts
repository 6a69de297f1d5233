import type { Series } from "./Series.js"

/** The mean square of the standardised returns about a centre. Their variance is 1. */
export const meanSquareAbout = (series: Series, centre: number): number => 1 + (centre - series.mean) ** 2
