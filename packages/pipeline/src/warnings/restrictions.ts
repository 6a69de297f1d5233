/** What fixed values, and bounds that were lifted, give reason to doubt. */
import { tiedCoefficients } from "@effect-garch/estimators/stepFacts"
import * as VarianceModel from "@effect-garch/garch-model/VarianceModel"
import { mention } from "@effect-garch/support/mention"
import { dot, meanSquareOf } from "@effect-garch/support/vectors"
import type { Estimate } from "../estimate.js"
import type { Warning } from "../Warning.js"
import { round, warn } from "../wording.js"

/** The variance's coefficients that are fixed, or follow from fixed ones alone. */
export const fixedInVariance = ({ model, last }: Estimate): Array<string> => {
  const ties = tiedCoefficients(last)
  if (ties.length === 0) return []
  return ties.flatMap(({ name, isFixed }) => (isFixed && VarianceModel.of(model).names.includes(name) ? [name] : []))
}

/** A regressor, or the shocks of an unscaled fit, can move an integrated model's persistence a little from 1. */
const nearOne = 1.01

/** Whether the persistence is the user's choice, and no finding. */
export const hasChosenPersistence = (estimate: Estimate, persistence: number): boolean => {
  const { equation, symbols, names, weights } = VarianceModel.of(estimate.model)
  if (equation.isIntegrated) return persistence < nearOne
  const fixed = fixedInVariance(estimate)
  return names.every(
    (name, i) => fixed.includes(name) || !weights.outputs.some(({ variables }) => variables.has(symbols[i]))
  )
}

/** A free fit's residuals have a mean square near 1. Fixed values may put it this many times higher or lower. */
const largestMisfit = 1.5

export const misfitsLevel = (estimate: Estimate): boolean =>
  fixedInVariance(estimate).length > 0 && Math.abs(Math.log(meanSquareOf(estimate.residuals))) > Math.log(largestMisfit)

export const aboutRestrictions = (estimate: Estimate, found: Array<Warning>): void => {
  const { model, parameters, residuals } = estimate
  if (misfitsLevel(estimate)) {
    const meanSquare = meanSquareOf(residuals)
    warn(
      found,
      { _tag: "FixedValuesMisfit", value: meanSquare, parameters: fixedInVariance(estimate) },
      `With these fixed values the residuals have mean square ${round(meanSquare, 3)}, not about 1, so the volatility is far too`,
      `${meanSquare > 1 ? "low" : "high"}. Check their units: omega is 10,000 times as large for returns in percent as in decimals.`
    )
  }
  const { constraints, join } = VarianceModel.of(model)
  const passed = constraints.filter(
    (each) => VarianceModel.isSafeguard(each) && dot(each.normal, join(parameters)) < each.bound - 1e-9
  )
  if (passed.length > 0) {
    const isUnstable = passed.some(({ kind }) => kind === "stability")
    warn(
      found,
      { _tag: "BeyondBound", parameters: isUnstable ? ["alpha1", "gamma1"] : ["beta1"] },
      isUnstable
        ? "Alpha is under half the size of gamma, so the filter need not forget its start and can run away on new returns."
        : "Beta is below 0, so the model keeps no memory of a crisis.",
      `Use this fit to compare with other programs, and forecast without ${mention(model.unrestricted ? "unrestricted" : "fix")}.`
    )
  }
}
