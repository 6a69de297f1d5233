import type { VarianceModel } from "@effect-garch/garch-model/VarianceModel"

export const nearest = (values: Float64Array, to: number): number => {
  let best = values[0]
  for (let t = 1; t < values.length; t++) if (Math.abs(values[t] - to) < Math.abs(best - to)) best = values[t]
  return best
}

/**
 * μ, or the return that it equals but for rounding. A maximum on a kink must stay exactly there through a change of
 * units, since a shock of 1e-17 to the power 0.1 is not 0 but 0.02.
 */
export const meanOnKink = ({ definition }: VarianceModel, mu: number, returns: Float64Array): number => {
  const kink = definition.kinked ? nearest(returns, mu) : mu
  return Math.abs(kink - mu) <= 4 * Number.EPSILON * Math.abs(mu) ? kink : mu
}
