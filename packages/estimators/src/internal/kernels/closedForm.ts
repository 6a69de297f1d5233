import type { QuasiLikelihood } from "@effect-garch/distributions/QuasiLikelihood"

/**
 * The three symmetric families that kernels write out in full, as functions of u = x²:
 *
 *     gaussian     log f = constant − u/2
 *     student-t    log f = constant − factor·log(1 + u/shape)     shape = ν − 2, factor = (ν + 1)/2
 *     power        log f = constant − factor·u^shape              shape = β/2
 */
export interface ClosedForm {
  readonly family: "gaussian" | "student-t" | "power"
  readonly constant: number
  readonly shape: number
  readonly factor: number
}

/** Any other family, such as the skewed t, has none. */
export const closedForm = (likelihood: QuasiLikelihood): ClosedForm | undefined => {
  const { family, shape } = likelihood.spec
  if (family !== "gaussian" && family !== "student-t" && family !== "generalized-gaussian") return undefined
  const constant = likelihood.logDensity(0)
  if (family === "student-t") return { family, constant, shape: shape - 2, factor: (shape + 1) / 2 }
  if (family === "gaussian" || shape === 2) return { family: "gaussian", constant, shape: 1, factor: 0.5 }
  return { family: "power", constant, shape: shape / 2, factor: -likelihood.h(1) / shape }
}
