/**
 * Persistence and forecasts of EGARCH. Its level h = log σ² is linear in past innovations u, so E exp h is a product of
 * their moment functions. These means are taken over the sample's shocks: under heavy tails they would be infinite.
 */
import { type Dynamics, expectOf, type Law } from "../Law.js"
import { lastNews } from "../RegressorLaw.js"
import { logMomentFunction } from "./logMomentFunction.js"

/** h moves to the shock's news + Σ ξ·(each regressor's news) + β·h. */
interface Recursion {
  /** With ω, at each of the law's shocks. */
  readonly shockNews: Float64Array
  readonly beta: number
  readonly xi: ReadonlyArray<number>
}

/** Weights under this add nothing to the long run. */
const negligible = 1e-9
const mostPeriods = 100_000

export const logDynamics = ({ shockNews, beta, xi }: Recursion, law: Law): Dynamics => {
  const { regressors } = law
  const persistence = regressors.reduce((sum, { onLevel }, j) => sum + xi[j] * onLevel, beta)
  const innovations = shockNews.map((news, t) =>
    regressors.reduce((sum, { intercept, surprises }, j) => sum + xi[j] * (intercept + surprises[t]), news)
  )
  const logMoment = logMomentFunction(innovations, law)

  // A regressor that follows itself carries each of its surprises into later periods too.
  const outside = regressors.flatMap(({ intercept, onLast, surprises }, index) =>
    onLast > 0 ? [{ index, intercept, onLast, surprises, logMoment: logMomentFunction(surprises, law) }] : []
  )
  // Their surprises have a mean of 0.
  const withLevel = outside.map(({ surprises }) => expectOf(law, surprises, innovations))
  const withOthers = outside.map((left) => outside.map((right) => expectOf(law, left.surprises, right.surprises)))
  /** The weights of a period's h and of its outside regressors' last news in a later h, from those of the next period. */
  const earlier = (weight: number, carried: ReadonlyArray<number>) =>
    [weight * persistence, outside.map(({ index, onLast }, i) => onLast * (weight * xi[index] + carried[i]))] as const
  /** What a period's carried surprises add to log E exp h. Their dependence counts through covariances alone. */
  const carriedPart = (weight: number, carried: ReadonlyArray<number>): number =>
    outside.reduce((sum, each, i) => {
      const shared = carried
        .slice(0, i)
        .reduce((total, other, k) => total + other * withOthers[i][k], weight * withLevel[i])
      return sum + each.logMoment.at(carried[i]) + carried[i] * (each.intercept + shared)
    }, 0)

  return {
    persistence,
    decayRate: Math.abs(persistence),
    longRunVariance: () => {
      if (Math.abs(persistence) >= 1) return null
      let sum = logMoment.overPowersOf(persistence)
      const nothing = outside.map(() => 0)
      let [weight, carried] = earlier(1, nothing)
      for (let period = 0; period < mostPeriods && carried.some((each) => Math.abs(each) > negligible); period++) {
        sum += carriedPart(weight, carried)
        ;[weight, carried] = earlier(weight, carried)
      }
      return Math.exp(sum)
    },
    expectedVariances: (origin, horizon) => {
      const last = lastNews(regressors, origin)
      const variances = new Float64Array(horizon)
      let [weight, carried] = [1, outside.map(() => 0)]
      for (let step = 0, sum = 0, shifted = 0; step < horizon; step++) {
        if (step > 0) shifted = persistence * shifted + origin.shiftAhead(step)
        const known = outside.reduce((total, { index }, i) => total + carried[i] * last[index], weight * origin.level)
        variances[step] = Math.exp(known + shifted + sum)
        sum += logMoment.at(weight) + carriedPart(weight, carried)
        ;[weight, carried] = earlier(weight, carried)
      }
      return variances
    }
  }
}
