/** The parts of a forecast and a backtest that a portfolio's are built from too. They are not public. */
export { dayOf, ewmaForecasts, PERIODS_PER_SIMULATION, type Schedule } from "./internal/days.js"
export { implausibleStart } from "./internal/implausibleStart.js"
export { type LowerTail, lowerTail } from "./internal/lowerTail.js"
export type { PositionRisk } from "./internal/money.js"
export { momentsAhead } from "./internal/returnMoments.js"
export { type Risk, riskOf, shockLawUnder } from "./internal/risk.js"
export { runBacktest } from "./internal/runBacktest.js"
export { countRefits, walkForward, windowOf } from "./internal/walkForward.js"
