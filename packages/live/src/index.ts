/** From prices as they arrive to forecasts. It loads none of the file formats. */
export type { Bar } from "@effect-garch/market-data/Bar"
export { fromPrices } from "@effect-garch/market-data/fromPrices"
