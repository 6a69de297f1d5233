/** The parts of a forecast and a backtest that a portfolio's are built from too. They are not public. */
export { dayOf } from "./internal/days.js"
export { ewmaForecasts } from "./internal/ewma.js"
export { type LowerTail, lowerTail } from "./internal/lowerTail.js"
export type { PositionRisk } from "./internal/money.js"
export { type Attempt, account, backtestWarnings, noRefits } from "./internal/refits.js"
export { type Risk, riskOf, shockLawUnder } from "./internal/risk.js"
export { moneyOver, scoreLevels } from "./internal/scores.js"
