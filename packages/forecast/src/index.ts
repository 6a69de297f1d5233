/** From a fit to a decision: new data, forecasts, risk and backtests. */

export type { Observations } from "@effect-garch/garch-model/Observations"
export { type Dates, InvalidDates } from "@effect-garch/time/Times"
export { BacktestConfig } from "./BacktestConfig.js"
export { BacktestResult } from "./BacktestResult.js"
export { type BacktestError, backtest } from "./backtest.js"
export {
  Comparison,
  ConfidenceSet,
  compare,
  confidenceSet,
  Evaluation,
  evaluate,
  type Outcome,
  type Track
} from "./Evaluation.js"
export {
  AllRefitsFailed,
  CannotResume,
  InvalidForecasts,
  InvalidRegressor,
  InvalidRiskOption,
  ModelFileError,
  NewerFormat,
  UnitsMismatch,
  VarianceOverflow,
  WindowTooLong
} from "./errors.js"
export * as Filter from "./Filter.js"
export { ForecastConfig } from "./ForecastConfig.js"
export { ForecastResult } from "./ForecastResult.js"
export { type ForecastError, forecast } from "./forecast.js"
export { forecastPaths, type Paths, PathsConfig } from "./forecastPaths.js"
export { loadModel, saveModel } from "./modelFile.js"
export { Position, Units } from "./Position.js"
export { refitJob } from "./refitJob.js"
export { resume, Update } from "./resume.js"
