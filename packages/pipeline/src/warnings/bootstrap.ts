/** What gives reason to doubt a bootstrap. */
import * as Covariance from "@effect-garch/inference/Covariance"
import { round, type Warnings, warning } from "../wording.js"

interface Spread {
  readonly name: string
  readonly estimate: number
  readonly standardError: number
  readonly interval: readonly [number, number]
}

/** The factor by which the two standard errors of μ may differ. */
const largestDisagreement = 2
/** The share of replications that can fail before the rest are a biased selection. */
const largestFailureShare = 0.1

export function* aboutBootstrap(
  coefficients: ReadonlyArray<Spread>,
  { sandwich, failureShare }: { readonly sandwich: Covariance.Covariance; readonly failureShare: number }
): Warnings {
  // The error of μ follows the level of volatility, so it shows whether the samples are as volatile as the data.
  const mu = coefficients.find(({ name }) => name === "mu")
  const expected = mu && Covariance.standardError(sandwich, "mu")
  const ratio = mu && expected ? mu.standardError / expected : 1
  if (Math.max(ratio, 1 / ratio) > largestDisagreement) {
    yield warning(
      { _tag: "BootstrapDisagrees", parameters: ["mu"], value: ratio },
      `The bootstrap's standard error of mu is ${round(ratio)} times the sandwich's, so samples from the fitted model`,
      "are unlike the data. Do not rely on the bootstrap here; fit a longer period."
    )
  }
  const missed = coefficients.filter(({ estimate, interval }) => estimate < interval[0] || estimate > interval[1])
  if (missed.length > 0) {
    const parameters = missed.map(({ name }) => name)
    yield warning(
      { _tag: "BootstrapOffCenter", parameters },
      `The bootstrap's interval leaves out the estimate of ${parameters.join(", ")}, as happens near the edge of the`,
      "allowed values. Do not read it as a confidence interval; fit a longer period or a smaller model."
    )
  }
  if (failureShare > largestFailureShare) {
    yield warning(
      { _tag: "BootstrapIncomplete", value: failureShare },
      `${round(100 * failureShare)}% of the bootstrap's replications failed, so the spread of the rest may be too narrow.`,
      "See the fit's warnings for the cause."
    )
  }
}
