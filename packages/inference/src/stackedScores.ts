import { start, withColumns } from "@effect-garch/estimators/internal/kernels/columns"
import type { TwoSteps } from "./Covariance.js"
import { Stack } from "./internal/Stack.js"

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
export const stackedScores = (steps: TwoSteps): StackedScores =>
  withColumns(() => {
    const stack = Stack.twoStep(steps)
    const n = steps.first.residuals.length
    const scores = stack.unknowns.map(() => new Float64Array(n))
    for (let offset = 0; stack.next(); offset += stack.length) {
      stack.unknowns.forEach(({ unit }, i) => {
        for (let t = 0; t < stack.length; t++) scores[i][offset + t] = stack.scores[i][start + t] / unit
      })
    }
    const means = scores.map((score) => score.reduce((sum, value) => sum + value, 0) / n)
    return {
      names: stack.unknowns.map(({ name }) => name),
      scores,
      means,
      objective: means.reduce((sum, mean) => sum + mean * mean, 0)
    }
  })
