import * as EstimatingEquations from "@effect-garch/estimators/EstimatingEquations"
import type { Qmle, TwoSteps } from "@effect-garch/estimators/Qmle"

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
