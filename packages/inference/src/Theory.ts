/**
 * The paper's asymptotic covariances at any parameters, such as the true ones of a simulation. Each is that of √n times
 * an estimator's error, so divide by n for a sample of n.
 */

import { momentsOf } from "@effect-garch/estimators/EstimatingEquations"
import type { Series } from "@effect-garch/estimators/Series"
import { scaleFormName } from "@effect-garch/garch-model/Coefficients"
import type { Model } from "@effect-garch/garch-model/Model"
import type * as Parameters from "@effect-garch/garch-model/Parameters"
import * as VarianceModel from "@effect-garch/garch-model/VarianceModel"
import type { Rows } from "@effect-garch/support/matrices"
import { cholesky, fromRows } from "@effect-garch/support/triangle"
import { dot } from "@effect-garch/support/vectors"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { Matrix } from "ml-matrix"
import type { Moments } from "./internal/Moments.js"
import { inverseAlong } from "./internal/matrices.js"
import { theoremFour } from "./internal/theoremFour.js"

/** The moments of k = ∂ log σₜ/∂θ, which are all that the covariances take from the variance model. */
export interface Information {
  readonly names: ReadonlyArray<string>
  /** M = E[k·kᵀ]. */
  readonly matrix: Rows
  readonly inverse: Rows
  /** E[k]. */
  readonly mean: ReadonlyArray<number>
  /** How θ moves with log σ: σ·e₁ in the scale form, and 2·(ω, α, 0) in the usual one. */
  readonly scaleDirection: ReadonlyArray<number>
}

/**
 * The information matrix M has no inverse, as when α = 0 leaves β unidentified. Check that α is above 0, or lower the
 * orders.
 */
export class SingularInformation extends Schema.TaggedError<SingularInformation>()("SingularInformation", {}) {
  override get message(): string {
    return "The information matrix is singular at these parameters. Check that alpha is above 0, or lower the orders."
  }
}

/** The information matrix M and the mean E[k] over a series, in the usual parametrisation or the paper's scale form. */
export const information = Effect.fn("information")(function* (
  series: Series,
  model: Model,
  parameters: Parameters.Parameters,
  form: "usual" | "scale" = "usual"
) {
  const { moments, byUsersUnits } = yield* momentsOf(series, model, parameters)
  const variance = VarianceModel.of(model)
  const { names, toScaleForm, fromScaleForm } = variance
  const size = names.length
  const theta = variance.join(parameters)
  const direction = VarianceModel.scaleDirection(variance, theta)

  // The k of either form is a linear map of the standardised k and the constant 1.
  const scaled = toScaleForm.at(theta)
  const slopes = new Matrix(byUsersUnits).mmul(
    form === "usual" ? Matrix.eye(size) : new Matrix(fromScaleForm.jacobian(scaled))
  )
  const map = Matrix.zeros(size, size + 1).setSubMatrix(slopes.transpose(), 0, 0)
  // Where σ is a factor of every volatility, k₁ = 1/σ: the presample's fading effect is left out, as in the paper.
  const isFactored = form === "scale" && variance.definition.power !== null
  if (isFactored) map.setRow(0, [...names.map(() => 0), 1 / scaled[0]])
  const mapped = map.mmul(new Matrix(moments))
  const rows = mapped.mmul(map.transpose()).to2DArray()
  if (cholesky(fromRows(rows), 1e-11) === undefined) return yield* new SingularInformation()
  const axes = names.map((_, at) => ({ at, entries: [1] }))
  const inScaleForm = isFactored
    ? scaled.map((value, i) => (i === 0 ? value : 0))
    : toScaleForm.jacobian(theta).map((row) => dot(row, direction))
  const result: Information = {
    names: form === "usual" ? names : names.map(scaleFormName),
    matrix: rows,
    inverse: inverseAlong(rows, axes, rows),
    mean: mapped.getColumn(size),
    scaleDirection: form === "usual" ? direction : inScaleForm
  }
  return result
})

export type { Moments }

/** Every covariance of Theorems 2 and 4. */
export interface Asymptotics {
  /** Σ_G, of the Gaussian estimator. */
  readonly gaussian: Rows
  /** Σ₁, of the estimator with known η. */
  readonly knownEta: Rows
  /** Σ₂, of the two-step estimator. */
  readonly twoStep: Rows
  /** Σ_η. */
  readonly etaVariance: number
  /** Π, between the estimate of η and either estimator. */
  readonly pi: ReadonlyArray<number>
  /** Ξ, between the Gaussian and the two-step estimator. */
  readonly xi: Rows
  /** Σ_M, and the gap Σ₂ − Σ_M of section 3.6. Both are null without `mleA`. */
  readonly mle: Rows | null
  readonly gapToMle: Rows | null
}

/** The asymptotic covariances of Theorems 2 and 4, in the parametrisation of `information`. */
export const asymptotics = ({ inverse, scaleDirection }: Information, moments: Moments): Asymptotics => {
  const blocks = theoremFour(new Matrix(inverse.map((row) => [...row])), scaleDirection, moments)
  const mle = typeof moments.mleA === "number" ? blocks.blend(moments.mleA, 0) : null
  return {
    gaussian: blocks.gaussian.to2DArray(),
    knownEta: blocks.knownEta.to2DArray(),
    twoStep: blocks.twoStep.to2DArray(),
    etaVariance: blocks.etaVariance,
    pi: blocks.pi,
    xi: blocks.xi.to2DArray(),
    mle: mle?.to2DArray() ?? null,
    gapToMle: mle && Matrix.sub(blocks.twoStep, mle).to2DArray()
  }
}
