/** The parts of a forecast and a backtest that a portfolio's are built from too. They are not public. */
export { dayOf, ewmaForecasts, PERIODS_PER_SIMULATION, type Schedule } from "./internal/backtest/days.js"
export { runBacktest } from "./internal/backtest/runBacktest.js"
export { countRefits, walkForward, windowOf } from "./internal/backtest/walkForward.js"
export { momentsAhead } from "./internal/horizon/returnMoments.js"
export { type LowerTail, lowerTail, type Risk, riskOf, riskOfReturn, shockLawUnder } from "./internal/risk/lowerTail.js"
export type { PositionRisk } from "./internal/risk/money.js"
export { shrinkShocks } from "./internal/risk/typicalTail.js"
export { withInputs } from "./internal/withInputs.js"
