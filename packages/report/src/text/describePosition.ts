/** The words for a position and its money. */
import type { BacktestResult } from "@effect-garch/forecast/BacktestResult"
import type { Position } from "@effect-garch/forecast/Position"
import * as Text from "./Text.js"

/** `146,824`, with cents or more digits only for small sums. The currency is the user's own. */
export const moneyText = (amount: number): string =>
  Math.abs(amount) >= 100 && Math.abs(amount) < 1e21
    ? `${amount < 0 ? "-" : ""}${Text.count(Math.round(Math.abs(amount)))}`
    : Text.significant(amount)

/** `a long position of 1,000,000`. */
export const positionText = ({ amount, units }: Position): string => {
  const size = Number.isInteger(amount) ? Text.count(Math.abs(amount)) : String(Math.abs(amount))
  return `a ${amount > 0 ? "long" : "short"} position of ${size}${units === "points" ? " a point" : ""}`
}

export const describePosition = (position: Position | undefined): string | undefined =>
  position &&
  `${positionText(position)}, on returns in ${position.units}${position.amount < 0 ? "; every loss is the short seller's" : ""}`

export const describeMoney = ({ money }: Pick<BacktestResult, "money">): string | undefined =>
  money &&
  `the value at risk averaged ${moneyText(money.meanValueAtRisk)} and the expected shortfall ` +
    `${moneyText(money.meanExpectedShortfall)}; the worst loss was ${moneyText(money.worstLoss)}`
