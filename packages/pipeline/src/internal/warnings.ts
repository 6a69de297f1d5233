/** The reasons to doubt a fit, in plain words. */
import * as QuasiLikelihood from "@effect-garch/distributions/QuasiLikelihood"
import { solution } from "@effect-garch/estimators/internal/Solution"
import { meanSquareOf } from "@effect-garch/estimators/internal/scale"
import type { Series } from "@effect-garch/estimators/Series"
import { growthRate } from "@effect-garch/garch-model/internal/growthRate"
import type { Stationarity } from "@effect-garch/garch-model/Stationarity"
import * as Covariance from "@effect-garch/inference/Covariance"
import { type Efficiency, isGaussian } from "@effect-garch/inference/Efficiency"
import type { EtaTest } from "@effect-garch/inference/EtaTest"
import { hasNoNews } from "@effect-garch/inference/internal/freedom"
import { tailIndex } from "@effect-garch/inference/TailIndex"
import type { Estimate } from "../estimate.js"
import type { Warning, WarningTag } from "../Warning.js"
import { findVarianceBreak, gainOverConstant } from "./varianceBreak.js"

type Warnings = Generator<Warning, void>

const warning = (_tag: WarningTag, ...sentences: ReadonlyArray<string>): Warning => ({
  _tag,
  message: sentences.join(" ")
})
const round = (value: number, digits = 2): number => Number(value.toPrecision(digits))
const labelOf = ({ spec }: QuasiLikelihood.QuasiLikelihood): string => QuasiLikelihood.label(spec)

function* aboutData(series: Series, { model, likelihood, abandoned }: Estimate): Warnings {
  const { zeros, longestZeroRun, autocorrelation, mean } = series
  const n = series.standardized.length
  if (n < 250) {
    yield warning(
      "ShortSample",
      `There are only ${n} returns. Below about 250, estimates and standard errors are unreliable.`
    )
  }
  if (Math.abs(autocorrelation) > 0.5) {
    yield warning(
      "Autocorrelated",
      `Each value predicts the next (autocorrelation ${round(autocorrelation)}), which the model's mean cannot capture.`,
      "Check that these are returns, not levels."
    )
  }
  if (model.mean === "zero" && Math.abs(mean) > Math.max(0.3, 4 / Math.sqrt(n))) {
    yield warning(
      "MeanIgnored",
      `The mean is ${round(mean)} standard deviations, so a zero mean overstates the variance. Fit a constant mean.`
    )
  }
  if (zeros >= 0.15 * n || longestZeroRun >= 15 || abandoned) {
    yield warning(
      "ManyZeros",
      `${round((100 * zeros) / n)}% of the returns are exactly zero, in runs of up to ${longestZeroRun}.`,
      "Stale prices distort volatility estimates; a lower frequency may suit better."
    )
  }
  if (abandoned) {
    yield warning(
      "LikelihoodReplaced",
      `The likelihood ${labelOf(abandoned)} collapses on the zero returns, so ${labelOf(likelihood)} was used.`
    )
  }
}

/** A likelihood ratio that independent returns seldom reach, whatever the law of the shocks. */
const clusteringThreshold = 4

/** Under shocks like the residuals but of unit variance, as forecasts assume them. */
const isExplosive = ({ parameters, residuals }: Estimate): boolean => {
  const size = Math.sqrt(meanSquareOf(residuals))
  return (
    growthRate(
      parameters,
      residuals.map((x) => x / size)
    ) >= 0
  )
}

function* aboutDynamics(estimate: Estimate, { persistence }: Stationarity): Warnings {
  const { parameters, residuals, first, last } = estimate
  const gaussian = first[solution].gaussian ?? first
  const { active } = last[solution]
  const capped = active.some(({ kind }) => kind === "persistence")
  const kurtosisFactor = (): number =>
    Math.max(1, gaussian.residuals.reduce((sum, x) => sum + (x * x - 1) ** 2, 0) / (2 * residuals.length))
  const gain = gainOverConstant(gaussian)
  if (hasNoNews(parameters)) {
    yield warning(
      "NoClustering",
      "Alpha is 0: the returns show no volatility clustering, so beta is not identified and has no standard error."
    )
  } else if (last.convergence.starts > 1 && gain < clusteringThreshold * Math.min(kurtosisFactor(), 3)) {
    yield warning(
      "NoClustering",
      "A constant variance fits about as well, so there is little evidence of volatility clustering and beta is barely identified."
    )
  }
  if (active.some(({ kind }) => kind !== "persistence")) {
    yield warning(
      "BoundaryEstimate",
      `The estimate lies on the edge of the allowed values for ${last.convergence.boundary.join(", ")}.`,
      "Standard errors do not hold there and are left out."
    )
  }
  if (capped) {
    yield warning(
      "PersistenceCapped",
      `Persistence is held at its cap of ${estimate.model.maxPersistence}, so alpha and beta have no standard errors.`
    )
  }
  if (persistence >= 0.999) {
    yield warning(
      "NearIntegrated",
      persistence >= 1
        ? `Persistence is ${persistence.toFixed(4)}, not below 1: there is no long-run variance, and forecasts keep rising.`
        : `Persistence is ${persistence.toFixed(4)}, almost 1: the half-life and the long-run variance are poorly determined.`,
      persistence > 1.1 ? "So far above 1, the model does not describe these data." : "Trust short horizons only."
    )
  }
  if (persistence > 1 && isExplosive(estimate)) {
    yield warning(
      "NotStrictlyStationary",
      "The fitted process is explosive (its Lyapunov exponent is not negative), which the standard errors assume it is not."
    )
  }
  const shift = persistence > 0.9 ? findVarianceBreak(gaussian) : undefined
  if (shift) {
    yield warning(
      "VarianceBreak",
      `One shift in volatility, by a factor of ${round(shift.ratio)} at return ${shift.index + 1}, explains the data as well as`,
      "GARCH does, and inflates its persistence. Fit the two periods apart."
    )
  }
  const gap = last.convergence.runnerUpGap
  if (gap !== null && gap < 2 && !hasNoNews(parameters)) {
    yield warning(
      "SeveralMaxima",
      `Quite different parameters fit almost as well (log-likelihood lower by ${round(gap)}), so the intervals are too narrow.`
    )
  }
}

function* aboutResiduals({ method, residuals, aggregation }: Estimate): Warnings {
  let squares = 0
  let largest = 0
  let at = 0
  for (let t = 0; t < residuals.length; t++) {
    const square = residuals[t] * residuals[t]
    squares += square
    if (square <= largest) continue
    largest = square
    at = t
  }
  // In a short sample one point can inflate the variance so far that its own residual stays under 10.
  if (largest > 100 || (largest > 25 && largest > 0.25 * squares)) {
    yield warning(
      "Outlier",
      `Return ${at + 1} is ${round(residuals[at], 3)} conditional standard deviations from the mean.`,
      "Check it: one such point can rule the Gaussian step, and through it omega and alpha."
    )
  }
  const meanSquare = squares / residuals.length
  if ((method === "two-step" || method === "aggregated") && Math.abs(Math.log(meanSquare)) > Math.log(1.25)) {
    yield warning(
      "StepsDisagree",
      `The final residuals have mean square ${round(meanSquare, 3)}, not about 1, so the two steps disagree on the level of`,
      "volatility. Outliers, stale prices or a change of regime can cause this."
    )
  }
  if (aggregation && aggregation.weight !== aggregation.bestWeight) {
    yield warning(
      "WeightAdjusted",
      aggregation.bestWeight === null
        ? "The likelihood is Gaussian, so both steps agree and there is nothing to aggregate."
        : `The best weight, ${round(aggregation.bestWeight, 3)}, would break a constraint, so ${aggregation.weight} was used.`
    )
  }
}

/** What the data and the point estimates give reason to doubt. */
export const estimateWarnings = (estimate: Estimate, stationarity: Stationarity): Array<Warning> => [
  ...aboutData(estimate.first.series, estimate),
  ...aboutDynamics(estimate, stationarity),
  ...aboutResiduals(estimate)
]

/** What the standard errors and the method give reason to doubt. */
export function* inferenceWarnings(
  { method, likelihood, parameters, first, last }: Estimate,
  facts: { readonly gain: Efficiency; readonly etaTest: EtaTest | null; readonly covariance: Covariance.Covariance }
): Warnings {
  const { gain, etaTest, covariance } = facts
  // Hill's estimate is noisy and reads low on thin tails, so it counts only beside a kurtosis above 5.
  const tail = gain.gaussianA > 1 ? tailIndex(first.residuals) : null
  if (tail && tail.estimate < 4) {
    yield warning(
      "HeavyTails",
      `The residuals' tail index is about ${round(tail.estimate)}, so their fourth moment may not exist.`,
      isGaussian(likelihood)
        ? "Then the standard errors of a Gaussian fit are not valid."
        : "Then the standard errors of sigma, omega, alpha and eta are not valid; those of a, b and beta still are."
    )
  }
  if (etaTest && (method === "unscaled" || method === "mle")) {
    const percent = (value: number): number => round(100 * Math.abs(value))
    yield warning(
      "UnscaledBias",
      `This fit is biased unless the shocks follow ${labelOf(likelihood)} exactly. Here eta is ${etaTest.eta.toFixed(3)}, so omega,`,
      `alpha and the variances are about ${percent(etaTest.varianceBias)}% too ${etaTest.eta > 1 ? "high" : "low"}`,
      `(give or take ${percent(2 * etaTest.eta * etaTest.standardError)}%). The method two-step removes the bias.`
    )
  }
  const unexplained = covariance.names.filter(
    (name) => Covariance.standardError(covariance, name) === null && !last.convergence.boundary.includes(name)
  )
  if (unexplained.length > 0 && !hasNoNews(parameters)) {
    yield warning(
      "StandardErrorsUnavailable",
      `There are no standard errors for ${unexplained.join(", ")}: a step lies on a boundary or on a flat ridge of its likelihood.`
    )
  }
}
