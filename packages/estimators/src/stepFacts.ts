/** What a step knows of its maximum, beyond its public fields. */
import type { Parameters } from "@effect-garch/garch-model/Parameters"
import * as VarianceModel from "@effect-garch/garch-model/VarianceModel"
import { dot } from "@effect-garch/support/quadratic"
import { solution } from "./internal/Solution.js"
import type { Qmle } from "./Qmle.js"

/** The kinds of constraint that the estimate lies on. */
export const bindingKinds = (step: Qmle): Array<VarianceModel.Constraint["kind"]> =>
  step[solution].active.map(({ kind }) => kind)

/** The Gaussian step behind a rescaled first step. Any other first step is its own. */
export const gaussianBehind = (first: Qmle): Qmle => first[solution].gaussian ?? first

export const estimatesShape = (step: Qmle): boolean => step[solution].problem.family !== undefined

/** Whether no shock moves the variance. Then β only shapes the fading of the presample, and means nothing. */
export const hasNoNews = (parameters: Parameters): boolean => {
  const { response, join } = VarianceModel.ofParameters(parameters)
  return dot(response, join(parameters)) === 0
}
