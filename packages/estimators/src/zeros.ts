/**
 * Zero returns, as from stale prices. Each one rewards a likelihood for driving the variance to 0, and a heavy-tailed
 * likelihood pays little for the move that ends the run, so its maximum can be nonsense.
 */

import { familyOf } from "@effect-garch/distributions/families/registry"
import type { QuasiLikelihood } from "@effect-garch/distributions/QuasiLikelihood"
import { meanSquareOf } from "@effect-garch/support/vectors"
import type { Qmle } from "./Qmle.js"
import type { Series } from "./Series.js"

/**
 * Whether too few returns are left for η to exist: the share must exceed 1/|h(∞)|, which is 1/(ν+1) under t(ν).
 * A small mean turns zeros into tiny residuals, on which the score equation has a root that means nothing.
 */
export const hasTooManyZerosFor = (series: Series, likelihood: QuasiLikelihood): boolean => {
  // No family has tails heavier than those of t(2), under which 60% of zeros still pass.
  if (series.zeros <= 0.6 * series.standardized.length || familyOf(likelihood.spec) === undefined) return false
  return (1 - series.zeros / series.standardized.length) * -likelihood.h(Number.POSITIVE_INFINITY) < 1.1
}

/**
 * Whether a fit has sunk its volatility into the zeros. Either ω has vanished in a run of them, or the volatility is
 * markedly lower on zero days and the residuals' mean square, which should be 1, has passed `maxMeanSquare`.
 */
export const hasCollapsed = (qmle: Qmle, maxMeanSquare = 1.5): boolean => {
  const { series, residuals, volatilities, convergence } = qmle
  const { zero, zeros, standardized, unit } = series
  if (zeros === 0) return false
  if (hasTooManyZerosFor(series, qmle.likelihood)) return true
  if (convergence.boundary.includes("omega")) {
    if (volatilities.some((volatility, t) => standardized[t] === zero && volatility < 1e-4 * unit)) return true
  }
  const n = residuals.length
  if (zeros < 0.002 * n || meanSquareOf(residuals) <= maxMeanSquare) return false
  const logs = [0, 0]
  for (let t = 0; t < n; t++) logs[Number(standardized[t] === zero)] += Math.log(volatilities[t])
  // What the zero days add to the log-likelihood, per observation, by having a lower volatility than the rest.
  const reward = (zeros * (logs[0] / (n - zeros)) - logs[1]) / n
  return reward > 0.03
}
