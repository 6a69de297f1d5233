import * as EstimatingEquations from "@effect-garch/estimators/EstimatingEquations"
import type { Qmle, TwoSteps } from "@effect-garch/estimators/Qmle"
import { meanOf } from "@effect-garch/support/vectors"

/** Each unknown's score at each observation, in the user's units. */
export const usersScores = (steps: Qmle | TwoSteps) => {
  const { unknowns, values: scores } = EstimatingEquations.scores(steps)
  // Standardised scores are Jᵀ times the user's, where J holds the user's unknowns' derivatives. An entry of J off its
  // diagonal always links an unknown to one whose own row has none, so those with longer rows are solved for first.
  const order = unknowns
    .map((_, i) => i)
    .sort((i, j) => unknowns[j].inUsersUnits.length - unknowns[i].inUsersUnits.length)
  for (const i of order) {
    const { inUsersUnits } = unknowns[i]
    const own = inUsersUnits.find(({ distance }) => distance === 0)?.slope ?? 1
    scores[i] = scores[i].map((value) => value / own)
    for (const { distance, slope } of inUsersUnits) {
      if (distance !== 0) scores[i + distance] = scores[i + distance].map((value, t) => value - slope * scores[i][t])
    }
  }
  return { unknowns, scores }
}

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
