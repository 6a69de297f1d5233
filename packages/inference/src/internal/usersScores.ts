import * as EstimatingEquations from "@effect-garch/estimators/EstimatingEquations"
import type { Qmle, TwoSteps } from "@effect-garch/estimators/Qmle"

/** Each unknown's score at each observation, in the user's units. */
export const usersScores = (steps: Qmle | TwoSteps) => {
