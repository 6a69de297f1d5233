import * as Coefficients from "@effect-garch/garch-model/Coefficients"
import { cholesky, solve, tabulate } from "@effect-garch/support/triangle"
import { dot } from "@effect-garch/support/vectors"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import type { Coefficient, UsualForm } from "./Coefficient.js"
import * as Covariance from "./Covariance.js"
import { type Shapes, shapeEntries } from "./shapeEntries.js"
import { chiSquareTest, type TestResult } from "./TestResult.js"

/** The hypothesis Σ weight·parameter = value, such as `{ weights: { alpha1: 1, beta1: 1 }, value: 1 }`. */
export interface Restriction {
  readonly weights: Covariance.Combination
  readonly value: number
}

/**
 * A restriction of `waldTest` names an unknown parameter or one with no standard error, or follows from the other
 * restrictions. Correct or drop that restriction.
 */
export class UntestableRestriction extends Schema.TaggedError<UntestableRestriction>()("UntestableRestriction", {
  reason: Schema.String
}) {
  override get message(): string {
    return `Cannot run the Wald test: ${this.reason}.`
  }
}

/** The Wald test of linear restrictions, jointly, on a `FitResult`. It is conservative for a value on a boundary. */
export const waldTest = (
  fit: Shapes & {
    readonly parameters: UsualForm
    readonly covariance: Covariance.Covariance
  },
  restrictions: ReadonlyArray<Restriction>
): Effect.Effect<TestResult, UntestableRestriction> => {
  const refuse = (reason: string) => Effect.fail(new UntestableRestriction({ reason }))
  const all = Coefficients.entries<Coefficient>(fit.parameters).concat(shapeEntries(fit))
  const names = all.map(([name]) => name)
  const estimates = all.map(([, { estimate }]) => estimate)
  for (const name of restrictions.flatMap(({ weights }) => Object.keys(weights))) {
    if (!names.includes(name)) return refuse(`"${name}" is not one of ${names.join(", ")}`)
    if (Covariance.standardError(fit.covariance, name) === null) return refuse(`${name} has no standard error`)
  }
  const gaps = restrictions.map(
    ({ weights, value }) =>
      dot(
        names.map((name) => weights[name] ?? 0),
        estimates
      ) - value
  )
  if (gaps.length === 0 || !gaps.every(Number.isFinite)) return refuse("it needs restrictions made of finite numbers")
  const { matrix } = Covariance.transform(
    fit.covariance,
    Object.fromEntries(restrictions.map(({ weights }, i) => [i, weights]))
  )
  const factor = cholesky(tabulate(matrix.length, (i, j) => matrix[i][j] ?? 0))
  if (factor === undefined) return refuse("one restriction is empty or follows from the others")
  return Effect.succeed(chiSquareTest(dot(gaps, solve(factor, gaps)), restrictions.length))
}
