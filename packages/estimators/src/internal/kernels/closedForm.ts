import type { PowerForm, StudentForm } from "@effect-garch/distributions/families/Family"
import { formOf, hasSkew } from "@effect-garch/distributions/families/registry"
import type { QuasiLikelihood } from "@effect-garch/distributions/QuasiLikelihood"

/**
 * The three symmetric forms that the kernel and the scan write out in full, as functions of u = x²:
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

/** For a form that has no skew. */
export const symmetricForm = (form: StudentForm | PowerForm): ClosedForm => {
  const { constant, factor } = form
  if (form.kind === "student") return { family: "student-t", constant, shape: form.left, factor }
  return { family: form.shape === 1 ? "gaussian" : "power", constant, shape: form.shape, factor }
}

export const closedForm = ({ spec }: QuasiLikelihood): ClosedForm | undefined => {
  const form = formOf(spec)
  return form === undefined || hasSkew(spec) ? undefined : symmetricForm(form)
}
