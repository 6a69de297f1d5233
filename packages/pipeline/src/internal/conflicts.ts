import { findModelConflict } from "@effect-garch/garch-model/findModelConflict"
import { isSearch, type LikelihoodInput, lacksShape, parseLikelihood } from "../likelihoodInput.js"
import type { Rule } from "../methods/Method.js"
import { methodFor } from "../methods/registry.js"

interface Options {
  readonly model?: string | undefined
  readonly p?: number | undefined
  readonly q?: number | undefined
  readonly power?: number | undefined
  readonly varianceRegressor?: string | ReadonlyArray<string> | undefined
  readonly method?: string | undefined
  readonly likelihood?: LikelihoodInput | undefined
  readonly covariance?: string | undefined
  readonly pool?: unknown
  readonly firstStep?: unknown
  readonly eta?: unknown
}

/** The first option that does not apply with the others, as a schema filter reports it. */
export const findConflict = (options: Options): { readonly path: [string]; readonly message: string } | undefined => {
  const { covariance, pool, firstStep, eta } = options
  const { model: variance = "garch", p = 1, q = 1, power } = options
  const ofModel = findModelConflict({ variance, p, q, power })
  if (ofModel) return { path: [ofModel.option], message: ofModel.reason }
  const keys = Object.entries(options).flatMap(([key, value]) => (value === undefined ? [] : [key]))
  const regressors = [options.varianceRegressor ?? []].flat()
  const method = methodFor(options)
  const likelihood = options.likelihood ? parseLikelihood(options.likelihood) : method.defaults.likelihood
  const searches = isSearch(likelihood)
  const rules: ReadonlyArray<Rule> = [
    ...method.rules({ keys, method: method.name, model: variance, likelihood, covariance }),
    [
      lacksShape(likelihood) && covariance === "theory",
      "covariance",
      "cannot be theory when the shape is estimated. Use sandwich"
    ],
    [
      regressors.length > 1 && regressors.includes("none"),
      "varianceRegressor",
      "cannot be none and name a regressor too"
    ],
    [pool !== undefined && !searches, "pool", "applies only when the likelihood is auto or mixture"],
    [firstStep !== undefined && !method.takesOtherScale, "firstStep", "applies only to the method two-step"],
    [
      eta !== undefined && (!method.takesOtherScale || searches),
      "eta",
      "applies only to two-step with a fixed likelihood"
    ],
    [eta !== undefined && firstStep !== undefined, "firstStep", "does not apply when eta is given"]
  ]
  const rule = rules.find(([broken]) => broken)
  return rule && { path: [rule[1]], message: rule[2] }
}
