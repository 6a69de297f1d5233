import { fittedReturns } from "@effect-garch/pipeline/fittedSample"
import type { Warning } from "@effect-garch/pipeline/Warning"
import { meanOf } from "@effect-garch/support/vectors"
import type { Filter } from "../Filter.js"

/** The next volatility may be this many times the largest return seen, and this share of the usual return. */
const highestRatio = 1.5
const lowestRatio = 0.1

const meanSize = (returns: ReadonlyArray<number>): number => meanOf(returns.map(Math.abs))

/** An extreme return can throw a recursion, EGARCH's above all, far outside anything that the returns have shown. */
export const implausibleStart = ({ fit, recent }: Filter, volatility: number): Warning | undefined => {
  const sample = Array.from(fittedReturns(fit))
  const largest = sample.concat(recent).reduce((most, value) => Math.max(most, Math.abs(value)), 0)
  const usual = Math.min(meanSize(sample), meanSize(recent))
  const isTooHigh = volatility > highestRatio * largest
  if (!isTooHigh && !(volatility < lowestRatio * usual)) return undefined
  const value = volatility / (isTooHigh ? largest : usual)
  return {
    _tag: "ImplausibleVolatility",
    message:
      `Do not trust this forecast at any horizon. The volatility of the next period is ${value.toPrecision(2)} times ` +
      `the size of the ${isTooHigh ? "largest" : "average"} return seen. Check the last returns for errors. If they are ` +
      "right, use a model that reacts less to an extreme one, such as auto.",
    horizon: 1,
    value
  }
}
