/** What the standard errors give reason to doubt. */
import * as Covariance from "@effect-garch/inference/Covariance"
import { type Efficiency, isGaussian } from "@effect-garch/inference/Efficiency"
import { hasNoNews } from "@effect-garch/inference/internal/freedom"
import { tailIndex } from "@effect-garch/inference/TailIndex"
import type { Estimate } from "../../estimate.js"
import { type Warnings, warning } from "./wording.js"

export function* inferenceWarnings(
  { likelihood, parameters, first, last }: Estimate,
  facts: { readonly gain: Efficiency; readonly covariance: Covariance.Covariance }
): Warnings {
  const { gain, covariance } = facts
  // Hill's estimate is noisy and reads low on thin tails, so it counts only beside a kurtosis above 5.
  const tail = gain.gaussianA > 1 ? tailIndex(first.residuals) : null
  if (tail && tail.estimate < 4) {
    yield warning(
      { _tag: "HeavyTails", value: tail.estimate },
      `The residuals' tail index is ${tail.estimate.toFixed(2)}, under 4, so their fourth moment may not exist.`,
      isGaussian(likelihood)
        ? "Then the standard errors of a Gaussian fit are not valid."
        : "Then the standard errors of sigma, omega, alpha and eta are not valid; those of a, b and beta still are."
    )
  }
  const unexplained = covariance.names.filter(
    (name) => Covariance.standardError(covariance, name) === null && !last.convergence.boundary.includes(name)
  )
  if (unexplained.length > 0 && !hasNoNews(parameters)) {
    yield warning(
      { _tag: "StandardErrorsUnavailable", parameters: unexplained },
      `There are no standard errors for ${unexplained.join(", ")}: a step lies on a boundary or on a flat ridge of its likelihood.`
    )
  }
}
