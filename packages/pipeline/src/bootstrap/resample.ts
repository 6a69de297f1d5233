/** The samples of the residual bootstrap. */

import type { RandomStream } from "@effect-garch/distributions/RandomStream"
import { Cursor } from "@effect-garch/garch-model/Cursor"
import { lawOf } from "@effect-garch/garch-model/dynamics"
import type { Sample } from "@effect-garch/garch-model/Observations"
import * as Recursion from "@effect-garch/garch-model/Recursion"
import { measuresOwnVariance, RegressorPath, valuesOf } from "@effect-garch/garch-model/RegressorLaw"
import { typicalRegressors } from "@effect-garch/garch-model/regressors"
import { columnsOf, overFactors } from "@effect-garch/garch-model/sameDay"
import { meanOf, meanSquareOf } from "@effect-garch/support/vectors"
import type { Estimate } from "../estimate.js"
import * as Factors from "../Factors.js"
import type { Settings } from "../Settings.js"
import { isUnscaled } from "../unscaled.js"

/**
 * The residuals, moved so that the estimator aims at the fitted parameters when they are the shocks. A Gaussian mean
 * aims at shocks of mean 0, and an estimated η at a mean square of 1. An unscaled fit aims at its residuals as they
 * are: centring or scaling them would add its bias a second time.
 */
const shocksOf = (fitted: Estimate, isEtaKnown: boolean): Float64Array => {
  const { model, residuals } = fitted
  if (isUnscaled(fitted)) return residuals
  const mean = model.mean === "zero" ? 0 : meanOf(residuals)
  const centred = residuals.map((x) => x - mean)
  if (isEtaKnown) return centred
  const size = Math.sqrt(meanSquareOf(centred))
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
const openingVariance = (fitted: Estimate): number => {
  const { residuals, presample } = fitted
  const volatilities = Factors.adjustedVolatilities(fitted)
  const shocks = residuals.subarray(0, openingLength).map((residual, t) => residual * volatilities[t])
  const opening = meanSquareOf(shocks)
  return opening > 0 && Math.max(opening / presample, presample / opening) > openingNoise ? opening : presample
}

/**
 * Draws samples as long as the fit's, each with the settings under which to fit it. A measure of the asset's own
 * variance is drawn with the shocks, and an outside or same-day regressor stays as it was observed.
 */
export const resampler = (fitted: Estimate, settings: Settings) => {
  const { parameters, residuals, regressors = [], sameDayRegressors } = fitted
  const volatilities = Factors.adjustedVolatilities(fitted)
  const laws = lawOf(parameters, { residuals, regressors, volatilities }).regressors
  const observed = regressors.map(({ ratios }) =>
    measuresOwnVariance({ residuals, ratios, volatilities })
      ? undefined
      : Factors.scale(valuesOf({ ratios, volatilities }), fitted.regressorFactors, 2)
  )
  const innovations = shocksOf(fitted, settings.eta !== undefined)
  const presample = openingVariance(fitted)
  const start = Recursion.initial(parameters, presample, typicalRegressors(regressors, presample))
  // The factors go back in, to be estimated afresh.
  const inverses = Factors.product(fitted)?.map((factor) => 1 / factor)
  const sameDay = overFactors(parameters, columnsOf(fitted.model, sameDayRegressors), Factors.product(fitted))
  const fromKnownStart: Settings = { ...settings, model: { ...settings.model, presample } }
  return (random: RandomStream): Sample & { readonly settings: Settings } => {
    const cursor = new Cursor(parameters, start, sameDay)
    const [returns, ...columns] = [innovations, ...regressors].map(() => new Float64Array(innovations.length))
    const today = regressors.map(() => 0)
    const path = new RegressorPath(laws, cursor)
    const shocks = innovations.map((_, t) => {
      const day = Math.floor(random.uniform() * innovations.length)
      const shock = Math.sqrt(cursor.variance) * innovations[day]
      const drawn = path.next(day)
      for (let j = 0; j < today.length; j++) columns[j][t] = today[j] = observed[j]?.[t] ?? drawn[j]
      const { mean, factor } = cursor
      returns[t] = mean + shock
      cursor.observe(shock, today)
      return shock / factor
    })
    // As a presample, the mean square of a sample that explodes would drown its early returns.
    const hasGrown = meanSquareOf(shocks) > openingNoise * presample
    const byName = Object.fromEntries(regressors.map(({ name }, j) => [name, columns[j]]))
    const sample = Factors.divide({ returns, regressors: byName }, inverses)
    return {
      ...sample,
      regressors: { ...sample.regressors, ...sameDayRegressors },
      settings: hasGrown ? fromKnownStart : settings
    }
  }
}
