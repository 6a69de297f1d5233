/** A fit's intervals for the variance's coefficients, from the profile likelihood of its last step. */
import { tiedCoefficients } from "@effect-garch/estimators/stepFacts"
import * as Coefficients from "@effect-garch/garch-model/Coefficients"
import * as VarianceModel from "@effect-garch/garch-model/VarianceModel"
import type { Coefficient } from "@effect-garch/inference/Coefficient"
import * as Covariance from "@effect-garch/inference/Covariance"
import { curvatureError, profileInterval, ratioScale } from "@effect-garch/inference/profileInterval"
import type * as Work from "@effect-garch/support/Work"
import type { Estimate } from "./estimate.js"
import type { FitResult } from "./FitResult.js"

/** At this many returns, the sandwich has half the say in the cut. */
const sandwichHalfway = 1000

/**
 * The likelihood ratio is χ² times the estimate's true variance over the one that the curvature implies. The sandwich
 * gives that, with the noise of η, but is itself too noisy in a short sample. There η matters little, and the shocks'
 * moments give the scale. The sandwich may only raise that: where it is lower, that is mostly its own noise.
 */
export const cutScale = ({ last }: Estimate, { covariance }: Pick<FitResult, "covariance">, name: string): number => {
  if (covariance.kind === "hessian") return 1
  const [error, implied] = [Covariance.standardError(covariance, name), curvatureError(last, name)]
  const fromMoments = ratioScale(last)
  const weight = 1 / (1 + sandwichHalfway / last.residuals.length)
  return error && implied ? fromMoments * Math.max(1, (error / implied) ** 2 / fromMoments) ** weight : fromMoments
}

type Interval = Coefficient["interval"]

export function* withProfileIntervals(result: FitResult, estimate: Estimate): Work.Work<FitResult> {
  const { confidence, parameters } = result
  const variance = VarianceModel.of(estimate.model)
  const intervals = new Map<string, Interval>()
  const ties = tiedCoefficients(estimate.last)
  const free = variance.symbols.filter((_, i) => !ties.some(({ at }) => at === i))
  // A targeted ω whose weights are all fixed moves with the sample's variance alone, so it keeps Wald's interval.
  const hasProfile = (name: string): boolean => {
    const rule = ties.find((tie) => tie.name === name)?.rule
    return rule === undefined || (typeof rule === "object" && free.some((symbol) => rule.variables.has(symbol)))
  }
  for (const name of variance.names.filter(hasProfile)) {
    const options = { confidence, cutScale: cutScale(estimate, result, name) }
    intervals.set(name, yield* profileInterval(estimate.last, name, options))
  }
  const replaced = (found: ReadonlyMap<string, Interval>) => (coefficient: Coefficient, name: string) =>
    found.has(name) ? { ...coefficient, interval: found.get(name) ?? null } : coefficient

  // A coefficient of the scale form that rises with one other alone, as σ does with ω, takes its interval from that.
  const theta = variance.join(estimate.parameters)
  const inScaleForm = new Map<string, Interval>()
  for (const [i, name] of variance.names.entries()) {
    const interval = intervals.get(name)
    if (interval === undefined || variance.toScaleForm.outputs[i].variables.size > 1) continue
    const [low, high] = interval?.map((end) => variance.toScaleForm.at(theta.with(i, end))[i]) ?? []
    inScaleForm.set(name, Number.isFinite(low + high) ? [low, high] : null)
  }
  const { sigma, a, g, b, ...rest } = result.scaleForm
  const scaleForm = Coefficients.map<Coefficient, Coefficient>(
    { ...rest, omega: sigma, alpha: a, gamma: g, beta: b },
    replaced(inScaleForm)
  )
  return {
    ...result,
    parameters: { ...parameters, ...Coefficients.map<Coefficient, Coefficient>(parameters, replaced(intervals)) },
    scaleForm: Coefficients.renamedForScaleForm(scaleForm),
    interval: "profile"
  }
}
