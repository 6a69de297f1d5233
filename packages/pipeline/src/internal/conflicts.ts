import { findModelConflict } from "@effect-garch/garch-model/findModelConflict"
import { defaultLikelihood, type LikelihoodInput, parseLikelihood } from "../likelihoodInput.js"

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

/** `auto` decides all the rest itself. */
const optionsOfAuto = ["model", "p", "q", "mean", "varianceRegressor", "seasonal", "confidence"]

/** The first option that does not apply with the others, as a schema filter reports it. */
export const findConflict = (options: Options): { readonly path: [string]; readonly message: string } | undefined => {
  const { method = "two-step", covariance, pool, firstStep, eta } = options
  const { model: variance = "garch", p = 1, q = 1, power } = options
  const ofModel = findModelConflict({ variance, p, q, power })
  if (ofModel) return { path: [ofModel.option], message: ofModel.reason }
  const given = Object.entries(options).flatMap(([key, value]) => (value === undefined ? [] : [key]))
  const stray = variance === "auto" ? given.find((key) => !optionsOfAuto.includes(key)) : undefined
  if (stray)
    return {
      path: [stray],
      message: "does not apply to the model auto, which decides that itself. Leave out one of them"
    }
  const regressors = [options.varianceRegressor ?? []].flat()
  const twoSteps = method === "two-step" || method === "aggregated"
  const likelihood = options.likelihood ? parseLikelihood(options.likelihood) : defaultLikelihood(method)
  const searches = likelihood === "auto" || likelihood === "mixture"
  const lacksShape = typeof likelihood === "string" && !searches
  const isGaussian = typeof likelihood === "object" && likelihood.spec.family === "gaussian"
  const rules: ReadonlyArray<readonly [broken: boolean, option: string, message: string]> = [
    [
      method === "gaussian" && !isGaussian,
      "likelihood",
      "does not apply to the method gaussian. Leave out one of them"
    ],
    [
      !twoSteps && searches,
      "likelihood",
      `cannot be ${likelihood} with the method ${method}. Give t, gg, t:4 or the like`
    ],
    [
      twoSteps && lacksShape,
      "likelihood",
      `needs a shape, such as ${likelihood === "skewed-t" ? "skew-t:7,-0.2" : "t:4 or gg:1.2"}, with the method ${method}. Or use auto`
    ],
    [
      twoSteps && (covariance === "hessian" || covariance === "opg"),
      "covariance",
      `cannot be ${covariance} with the method ${method}: that ignores the first step. Use sandwich or theory`
    ],
    [lacksShape && covariance === "theory", "covariance", "cannot be theory when the shape is estimated. Use sandwich"],
    [
      regressors.length > 1 && regressors.includes("none"),
      "varianceRegressor",
      "cannot be none and name a regressor too"
    ],
    [pool !== undefined && !searches, "pool", "applies only when the likelihood is auto or mixture"],
    [firstStep !== undefined && method !== "two-step", "firstStep", "applies only to the method two-step"],
    [
      eta !== undefined && (method !== "two-step" || searches),
      "eta",
      "applies only to two-step with a fixed likelihood"
    ],
    [eta !== undefined && firstStep !== undefined, "firstStep", "does not apply when eta is given"]
  ]
  const rule = rules.find(([broken]) => broken)
  return rule && { path: [rule[1]], message: rule[2] }
}
