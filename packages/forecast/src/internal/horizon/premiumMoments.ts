/**
 * What a premium adds to the moments of coming returns. Beyond the next period the variance is random, and so is a mean
 * that uses it. Paths with a fixed seed measure that part alone, and correct the exact moments of the shocks.
 */
import * as RandomStream from "@effect-garch/distributions/RandomStream"
import type { Path } from "../../Path.js"

/** The correction is small, so few paths will do, and more are taken only up to a number of steps. */
const FEWEST_PATHS = 2000
const MOST_STEPS = 1e6

/** The running moments of a pair, by Welford's method. */
class Pair {
  meanX = 0
  meanY = 0
  varianceX = 0
  varianceY = 0
  covariance = 0
  private count = 0

  add(x: number, y: number): void {
    const share = 1 / ++this.count
    const [byX, byY] = [x - this.meanX, y - this.meanY]
    this.meanX += share * byX
    this.meanY += share * byY
    this.varianceX = (1 - share) * (this.varianceX + share * byX * byX)
    this.varianceY = (1 - share) * (this.varianceY + share * byY * byY)
    this.covariance = (1 - share) * (this.covariance + share * byX * byY)
  }

  /** Var(x + y + e) over Var(y + e), for an e of this variance that is unrelated to both. */
  varianceRatio(unrelated: number): number {
    return 1 + (this.varianceX + 2 * this.covariance) / (this.varianceY + unrelated)
  }

  /** E y, with x as a control variate whose true mean is known. It is exact if y is linear in x. */
  meanGiven(expectedX: number): number {
    return this.meanY + (this.varianceX > 0 ? (this.covariance / this.varianceX) * (expectedX - this.meanX) : 0)
  }
}

interface Plan {
  readonly path: Path
  /** The standardised shock of each day of the sample. */
  readonly shocks: ArrayLike<number>
  /** The premium at a variance, both without factors. */
  readonly premium: (variance: number) => number
  readonly factors: Float64Array | undefined
  readonly paths: number
}

type Moments = Readonly<Record<"means" | "shockVariances" | "variances" | "sumVariances", Float64Array>>

/** Corrects moments that take the premium as known, at the expected variance. */
export const withPremium = <Given extends Moments>(moments: Given, plan: Plan): Given => {
  const { path, shocks, factors } = plan
  const premiumAt = (step: number, variance: number): number => {
    const factor = factors?.[step] ?? 1
    return factor * plan.premium(variance / (factor * factor))
  }
  const steps = Array.from(moments.means, () => ({ ofMean: new Pair(), ofReturn: new Pair(), ofSum: new Pair() }))
  const random = RandomStream.make(0)
  const paths = Math.max(FEWEST_PATHS, Math.min(plan.paths, MOST_STEPS / steps.length))
  for (let count = 0; count < paths; count++) {
    path.reset()
    let [premiums, rest] = [0, 0]
    for (let step = 0; step < steps.length; step++) {
      const day = Math.floor(random.uniform() * shocks.length)
      const value = path.step(shocks[day], shocks[day], day)
      const [variance, shock] = [path.volatility ** 2, path.volatility * shocks[day]]
      const premium = premiumAt(step, variance)
      premiums += premium
      rest += value - premium
      // A period's own shock is unrelated to every premium so far, and would only add noise.
      steps[step].ofMean.add(variance, premium)
      steps[step].ofReturn.add(premium, value - premium - shock)
      steps[step].ofSum.add(premiums, rest - shock)
    }
  }
  return {
    ...moments,
    means: moments.shockVariances.map(
      (expected, step) => moments.means[step] - premiumAt(step, expected) + steps[step].ofMean.meanGiven(expected)
    ),
    variances: moments.variances.map(
      (variance, step) => variance * steps[step].ofReturn.varianceRatio(steps[step].ofMean.meanX)
    ),
    sumVariances: moments.sumVariances.map(
      (variance, step) => variance * steps[step].ofSum.varianceRatio(steps[step].ofMean.meanX)
    )
  }
}
