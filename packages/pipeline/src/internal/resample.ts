/** The samples of the residual bootstrap. */
import type { RandomStream } from "@effect-garch/distributions/RandomStream"
import { Cursor } from "@effect-garch/garch-model/internal/Cursor"
import * as Recursion from "@effect-garch/garch-model/Recursion"
import type { Estimate } from "../estimate.js"
import type { Settings } from "../Settings.js"
import { isUnscaled } from "../unscaled.js"

const meanSquare = (values: Float64Array): number => values.reduce((sum, x) => sum + x * x, 0) / values.length

/**
 * The residuals, moved so that the estimator aims at the fitted parameters when they are the shocks. A Gaussian mean
 * aims at shocks of mean 0, and an estimated η at a mean square of 1. An unscaled fit aims at its residuals as they
 * are: centring or scaling them would add its bias a second time.
 */
const shocksOf = (fitted: Estimate, isEtaKnown: boolean): Float64Array => {
  const { model, residuals } = fitted
  if (isUnscaled(fitted)) return residuals
  const mean = model.mean === "zero" ? 0 : residuals.reduce((sum, x) => sum + x, 0) / residuals.length
  const centred = residuals.map((x) => x - mean)
  if (isEtaKnown) return centred
  const size = Math.sqrt(meanSquare(centred))
  return centred.map((x) => x / size)
}

/** How many of the first returns show the variance with which the data open. */
const openingLength = 30
/** The factor by which a mean square may differ from the presample by chance. */
const openingNoise = 2

/**
 * The variance at which samples start, with no burn-in, since the long-run variance of a short, calm or non-stationary
 * window is absent or absurd. It is the fit's presample, unless the data clearly open at another level: in a window
 * that ends in a crisis, the mean square can be 100 times that of the first weeks.
 */
const openingVariance = ({ residuals, volatilities, presample }: Estimate): number => {
  const shocks = residuals.subarray(0, openingLength).map((residual, t) => residual * volatilities[t])
  const opening = meanSquare(shocks)
  return opening > 0 && Math.max(opening / presample, presample / opening) > openingNoise ? opening : presample
}

/** Draws samples as long as the fit's, each with the settings under which to fit it. */
export const resampler = (fitted: Estimate, settings: Settings) => {
  const { parameters } = fitted
  const innovations = shocksOf(fitted, settings.eta !== undefined)
  const presample = openingVariance(fitted)
  const start = Recursion.initial(parameters, presample)
  const fromKnownStart: Settings = { ...settings, model: { ...settings.model, presample } }
  return (random: RandomStream): { readonly returns: Float64Array; readonly settings: Settings } => {
    const cursor = new Cursor(parameters, start)
    const shocks = innovations.map(() => {
      const shock = Math.sqrt(cursor.variance) * innovations[Math.floor(random.uniform() * innovations.length)]
      cursor.observe(shock)
      return shock
    })
    // As a presample, the mean square of a sample that explodes would drown its early returns.
    const hasGrown = meanSquare(shocks) > openingNoise * presample
    return { returns: shocks.map((shock) => parameters.mu + shock), settings: hasGrown ? fromKnownStart : settings }
  }
}
