/** From prices as they arrive to forecasts. It loads none of the file formats. */
export { fromPrices } from "@effect-garch/market-data/fromPrices"
export { type AddBarError, addBar, type BarOptions, type BarUpdate } from "./addBar.js"
export type { Bar, PortfolioBar } from "./Bar.js"
export { barsFromTicks, type Tick, type TickBar, type TickOptions } from "./barsFromTicks.js"
export { InvalidBar, NoLastPrice, StaleBar } from "./errors.js"
export {
  type ForecastStreamError,
  forecastStream,
  type PortfolioStreamStep,
  type StreamStep
} from "./forecastStream.js"
export { type PortfolioStreamOptions, StreamConfig, type StreamOptions } from "./StreamConfig.js"
