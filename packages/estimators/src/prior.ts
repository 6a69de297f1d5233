/** What `auto` expects before it has seen the returns. `npm run tune:auto` is the search behind these numbers. */

/** Typical coefficients, in terms that do not depend on units or on one another. */
export interface Typical {
  /** ω's share of the volatility. */
  readonly constant: number
  readonly slowDecay: number
  readonly fastDecay: number
  /** The falls' share of the effect of shocks: (1 + γ)/2. */
  readonly falls: number
  /** How the rest of the volatility divides, among the returns and one regressor in each component. */
  readonly slow: number
  readonly fast: number
  readonly slowRegressor: number
  readonly fastRegressor: number
}

/** A normal law on the logarithms of the weights, and on the logits of the decays and of the falls' share. */
export interface Prior {
  readonly typical: Typical
  readonly deviations: Pick<Typical, "constant" | "slowDecay" | "fastDecay" | "falls"> & { readonly weights: number }
}

/** One prior for when no regressor helps, and one for when a regressor carries most of the news. */
export interface Priors {
  readonly returns: Prior
  readonly regressor: Prior
}

/** The part of a regressor that the prior does not lean on. */
export const idlePart = 0.02

export const daily: Priors = {
  returns: {
    typical: {
      constant: 0.15,
      slowDecay: 0.975,
      fastDecay: 0.8,
      falls: 0.65,
      slow: 0.55,
      fast: 0.45,
      slowRegressor: idlePart,
      fastRegressor: idlePart
    },
    deviations: { constant: 0.3, slowDecay: 0.55, fastDecay: 0.4, falls: 0.5, weights: 0.4 }
  },
  regressor: {
    typical: {
      constant: 0.1,
      slowDecay: 0.95,
      fastDecay: 0.5,
      falls: 0.85,
      slow: 0.35,
      fast: 0.05,
      slowRegressor: 0.25,
      fastRegressor: 0.35
    },
    deviations: { constant: 0.5, slowDecay: 0.5, fastDecay: 0.5, falls: 0.5, weights: 0.5 }
  }
}

/**
 * The priors for periods of so many trading days. Over longer periods more of the volatility is constant, while the
 * decays a period stay much the same. Within a day, falls and rises count alike.
 */
export const forPeriodsOf = (days: number): Priors => {
  const adapt = ({ typical, deviations }: Prior): Prior => ({
    typical:
      days < 0.5
        ? { ...typical, falls: 0.5 }
        : { ...typical, constant: Math.min(0.5, typical.constant * Math.cbrt(Math.max(days, 1))) },
    deviations
  })
  return { returns: adapt(daily.returns), regressor: adapt(daily.regressor) }
}
