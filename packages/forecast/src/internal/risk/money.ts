/** The risk of a position, in the returns' units and in money. */
import { isLogarithmic, isSimple, type Position, sideOf, summable, wholeOf } from "../../Position.js"
import { type LowerTail, type Risk, riskOf, riskOfReturn } from "./lowerTail.js"

/** Draws of a standardised return. */
export interface Outcomes {
  readonly sample: Float64Array
  /** How such a sample becomes a law, up to a level. */
  readonly lawOf: (sample: Float64Array, highestLevel: number) => LowerTail
  /** For a sum of simple returns: the same draws of the log return that they compound to, standardised alike. */
  readonly compounded?: Float64Array | undefined
}

export interface PositionRisk extends Risk {
  readonly money?: Risk
}

/** The risk at each level, of a return with this mean and variance. */
export type RiskRule = (mean: number, variance: number) => Array<PositionRisk>

const CELLS = 64

/** The mean of f below a level's quantile, by the midpoint rule in u, where the chance is level·u³. That tames the tail. */
const meanBelow = (law: LowerTail, level: number) => {
  const midpoints = Array.from({ length: CELLS }, (_, cell) => (cell + 0.5) / CELLS)
  const quantiles = midpoints.map((u) => law.quantile(level * u ** 3))
  return (f: (value: number) => number): number =>
    midpoints.reduce((sum, u, cell) => sum + (3 * u * u * f(quantiles[cell])) / CELLS, 0)
}

/**
 * The loss on each unit of money, where the position's own return, as a decimal, is drift + volatility·z. A quantile of a
 * log return gives one of the loss, but the mean beyond it does not: a holder loses 1 − exp(r), a short seller exp(r) − 1.
 */
const lossShare = ({ amount, units }: Position, { sample, lawOf }: Outcomes, level: number) => {
  const law = lawOf(sample, level)
  const [shock, average] = [riskOf(law, level), meanBelow(law, level)]
  return (drift: number, volatility: number): Risk => {
    const { valueAtRisk, expectedShortfall } = riskOfReturn(shock, drift, volatility ** 2)
    if (!isLogarithmic(units)) return { valueAtRisk, expectedShortfall }
    if (amount > 0) {
      const convexity = average((z) => Math.expm1(drift + volatility * z) - (drift + volatility * z))
      const limit = -Math.expm1(-valueAtRisk)
      // The mean of the tail is exact and the convexity is not, so a loss of nearly everything needs its bounds.
      return { valueAtRisk: limit, expectedShortfall: Math.min(Math.max(expectedShortfall - convexity, limit), 1) }
    }
    // Under a Pareto tail in r, exp(r) has no mean. So the tail beyond the value at risk is fitted to the loss itself.
    const losses = sample.map((z) => -Math.expm1(-volatility * z) / volatility)
    const own = riskOf(lawOf(losses, level), level)
    const excess = Math.exp(-drift) * volatility * (own.expectedShortfall - own.valueAtRisk)
    const limit = Math.expm1(valueAtRisk)
    // By Jensen's inequality the mean loss is at least the loss at the mean return.
    return { valueAtRisk: limit, expectedShortfall: Math.max(limit + excess, Math.expm1(expectedShortfall)) }
  }
}

/** The draws as the holder of a position sees them: a short seller's low ones are the rises. */
const facing = (position: Position | undefined, sample: Float64Array): Float64Array =>
  sideOf(position) > 0 ? sample : sample.map((value) => -value)

const inMoney = (position: Position, { sample, lawOf, compounded }: Outcomes, level: number) => {
  const { amount, units } = position
  const share = lossShare(
    { amount, units: compounded ? summable(units) : units },
    { sample: facing(position, compounded ?? sample), lawOf },
    level
  )
  return (mean: number, variance: number): Risk => {
    const { valueAtRisk, expectedShortfall } = share(mean / wholeOf(units), Math.sqrt(variance) / wholeOf(units))
    return { valueAtRisk: Math.abs(amount) * valueAtRisk, expectedShortfall: Math.abs(amount) * expectedShortfall }
  }
}

/** Without a position, the risk is a holder's, and has no `money`. */
export const riskRule = (
  position: Position | undefined,
  outcomes: Outcomes,
  levels: ReadonlyArray<number>
): RiskRule => {
  const law = outcomes.lawOf(facing(position, outcomes.sample), Math.max(0, ...levels))
  const atLevels = levels.map((level) => ({
    shock: riskOf(law, level),
    money: position && inMoney(position, outcomes, level)
  }))
  return (mean, variance) => {
    const own = sideOf(position) * mean
    return atLevels.map(({ shock, money }) => ({
      ...riskOfReturn(shock, own, variance),
      ...(money && { money: money(own, variance) })
    }))
  }
}

/** The rule of a holder, from the risk of a standardised return at each level. */
export const holderRule =
  (shocks: ReadonlyArray<Risk>): RiskRule =>
  (mean, variance) =>
    shocks.map((shock) => riskOfReturn(shock, mean, variance))

/** A simulated simple return may pass ruin, which has no logarithm. This share of the position is left. */
const LEAST_LEFT = 1e-12

/** Simple returns do not add up, so for a position in them this records the log return that each path compounds to. */
export const compounding = (position: Position | undefined, paths: number) => {
  if (position === undefined || !isSimple(position.units)) return undefined
  const [whole, sums] = [wholeOf(position.units), new Float64Array(paths)]
  const record = (path: number, _: number, value: number): void => {
    sums[path] += whole * Math.log1p(Math.max(value / whole, LEAST_LEFT - 1))
  }
  return { sums, record }
}
