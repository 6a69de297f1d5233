/** The law of the shocks to come, as a sample to average over, and what a process does under it. */
import { crashLimit, crashRatio, limitCrashes } from "./crashes.js"
import * as RegressorLaw from "./RegressorLaw.js"

/** Standardised shocks z, each with its regressors' surprises on the same day. */
export interface Law {
  readonly shocks: ArrayLike<number>
  readonly regressors: ReadonlyArray<RegressorLaw.RegressorLaw>
  /** They sum to 1, and are equal if absent. */
  readonly weights?: ArrayLike<number>
}

export interface Dynamics {
  readonly persistence: number
  /** The rate at which the level's forecast approaches its limit. It is 1 or more if there is none. */
  readonly decayRate: number
  readonly longRunVariance: () => number | null
  /** E σ² for each of the next periods, from the next period's level, and before any factor. */
  readonly expectedVariances: (origin: Origin, horizon: number) => Float64Array
}

/** Where a forecast starts. */
export interface Origin {
  readonly level: number
  readonly components: ArrayLike<number>
  readonly state: RegressorLaw.Remembered
  /** What is added to ω some periods after the next. `level` and `advance` allow for it already. */
  readonly shiftAhead: (periods: number) => number
  /** Moves on a period, in which each kind of news has the given value. */
  readonly advance: (news: ArrayLike<number>) => void
}

export const weightOf = ({ shocks, weights }: Law, index: number): number => weights?.[index] ?? 1 / shocks.length

/** The mean of values that stand beside a law's shocks. */
export const expect = (law: Law, value: (index: number) => number): number => {
  let sum = 0
  for (let index = 0; index < law.shocks.length; index++) sum += weightOf(law, index) * value(index)
  return sum
}

/** The same for a column, or for the product of two. */
export const expectOf = (law: Law, left: Float64Array, right?: Float64Array): number => {
  const { weights } = law
  let sum = 0
  for (let t = 0; t < left.length; t++) sum += (weights ? weights[t] : 1) * left[t] * (right ? right[t] : 1)
  return weights ? sum : sum / left.length
}

/**
 * What the shocks are like: a fit, or anything with its residuals and regressors' ratios. A number is the negative
 * shocks' share of the variance, which is all that GARCH and GJR need; other equations then take each side as normal.
 */
export type Shocks =
  | number
  | {
      readonly residuals: ArrayLike<number>
      readonly regressors?: ReadonlyArray<{ readonly ratios: ArrayLike<number> }> | undefined
      /** σ on each day, without any factor. It shows how each regressor moves. If absent, they are proportional to σ². */
      readonly volatilities?: ArrayLike<number> | undefined
      /** The mean square to which the residuals are brought, 1 by default. */
      readonly meanSquare?: number | undefined
    }

/** The negative shocks' share of Σ z², where each z² counts for at most `limit`, and the largest z². */
const squaresOf = (residuals: ArrayLike<number>, limit: number) => {
  let negative = 0
  let total = 0
  let largest = 0
  for (let t = 0; t < residuals.length; t++) {
    const square = residuals[t] * residuals[t]
    if (square > largest) largest = square
    const shock = square > limit ? Math.sign(residuals[t]) * Math.sqrt(limit) : residuals[t]
    // Twice a negative shock, and 0 otherwise. The processor could not predict a branch on the sign.
    const below = shock - Math.abs(shock)
    negative += below * below
    total += shock * shock
  }
  return { negativeShare: total > 0 ? negative / (4 * total) : 0.5, largest }
}

/** E[z²; z < 0] over E z² in a sample. */
export const negativeShareOf = (residuals: ArrayLike<number>): number => squaresOf(residuals, Infinity).negativeShare

const meanSquareOf = (shocks: Shocks): number => (typeof shocks === "number" ? 1 : (shocks.meanSquare ?? 1))

/** The same for the shocks to come. */
export const negativeShare = (shocks: Shocks): number => {
  if (typeof shocks === "number") return shocks
  const { residuals } = shocks
  const meanSquare = meanSquareOf(shocks)
  const { negativeShare, largest } = squaresOf(residuals, Infinity)
  const hasCrash = largest > crashRatio(residuals.length) * meanSquare
  return hasCrash ? squaresOf(residuals, crashLimit(residuals, meanSquare)).negativeShare : negativeShare
}

/** Two shocks with the same mean square and negative share. */
export const twoPoints = (shocks: Shocks, share = negativeShare(shocks)): Law => {
  const total = 2 * meanSquareOf(shocks)
  return { shocks: [-Math.sqrt(total * share), Math.sqrt(total * (1 - share))], regressors: [] }
}

/** A normal law on a fine grid, with its halves stretched to this share. */
const normal = (share: number): Omit<Law, "regressors"> => {
  const grid = Array.from({ length: 800 }, (_, index) => (index - 399.5) / 50)
  const [down, up] = Array.from(twoPoints(share).shocks, Math.abs)
  return {
    shocks: grid.map((z) => z * (z < 0 ? down : up)),
    weights: grid.map((z) => Math.exp(-0.5 * z * z) / (50 * Math.sqrt(2 * Math.PI)))
  }
}

/** Residuals brought to a mean square: first by capping any crash, and then by one factor on them all. */
export const standardize = (residuals: ArrayLike<number>, meanSquare: number): Float64Array => {
  const values = limitCrashes(residuals, meanSquare)
  let squares = 0
  for (let t = 0; t < values.length; t++) squares += values[t] * values[t]
  const scale = Math.sqrt((meanSquare * values.length) / squares)
  for (let t = 0; t < values.length; t++) values[t] *= scale
  return values
}

/** The whole law, for an equation of this power. A regressor of which nothing is known equals the variance. */
export const make = (shocks: Shocks, regressorCount: number, power: number | null): Law => {
  const sample = typeof shocks === "number" ? undefined : shocks
  const law =
    typeof shocks === "number" ? normal(shocks) : { shocks: standardize(shocks.residuals, meanSquareOf(shocks)) }
  const regressors = Array.from({ length: regressorCount }, (_, index) => {
    const ratios = sample?.regressors?.[index]?.ratios
    return ratios && sample.volatilities
      ? RegressorLaw.estimate({ residuals: sample.residuals, ratios, volatilities: sample.volatilities }, power)
      : RegressorLaw.proportional(ratios ?? new Float64Array(law.shocks.length).fill(1), power)
  })
  return { ...law, regressors }
}
