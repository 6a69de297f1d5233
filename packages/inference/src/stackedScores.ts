import type { TwoSteps } from "@effect-garch/estimators/Qmle"
import { meanOf } from "@effect-garch/support/vectors"
import { usersScores } from "./internal/usersScores.js"

/** The estimating equations of the two-step estimator, evaluated at its estimate. */
export interface StackedScores {
  /** The unknown that each score belongs to, as in `Covariance.twoStep`. */
  readonly names: ReadonlyArray<string>
  /** For each name, the derivative of each observation's log-likelihood in it. */
  readonly scores: ReadonlyArray<Float64Array>
  /** The mean of each score: zero at the estimate, unless its parameter lies on a boundary. */
  readonly means: ReadonlyArray<number>
  /** The GMM objective: the squared norm of `means`. (The paper misprints it as the mean of squared norms.) */
  readonly objective: number
}

/** The scores s₁, s₂ and s₃ of section 3.3 in the usual parametrisation, with the mean's score if there is a mean. */
export const stackedScores = (steps: TwoSteps): StackedScores => {
  const { unknowns, scores } = usersScores(steps)
  const means = scores.map((score) => meanOf(score))
  return {
    names: unknowns.map(({ name }) => name),
    scores,
    means,
    objective: means.reduce((sum, mean) => sum + mean * mean, 0)
  }
}
