/** A design that has been checked, with its defaults filled in. */

import * as InnovationLaw from "@effect-garch/distributions/InnovationLaw"
import { entries, scaleFormName } from "@effect-garch/garch-model/Coefficients"
import * as MeanModel from "@effect-garch/garch-model/MeanModel"
import * as Model from "@effect-garch/garch-model/Model"
import * as Parameters from "@effect-garch/garch-model/Parameters"
import { sameDayKeys, sameDayOptions } from "@effect-garch/garch-model/sameDay"
import * as VarianceModel from "@effect-garch/garch-model/VarianceModel"
import type { Coefficient } from "@effect-garch/inference/Coefficient"
import type { FitConfig } from "@effect-garch/pipeline/FitConfig"
import type { FitResult } from "@effect-garch/pipeline/FitResult"
import { type Fault, firstFault } from "@effect-garch/support/options"
import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
import { Design, InvalidDesign, type StudySize } from "../Design.js"

const mostEstimators = 20
const findFault = firstFault(Design)
const findSizeFault = firstFault(Design.pick("n", "replications", "seed"))

/** A ready-made design at another size. */
export const resize = (design: Design, size: StudySize): Effect.Effect<Design, InvalidDesign> => {
  const { n = design.n, replications = design.replications, seed, ...unknown } = size
  const fault = findSizeFault({ n, replications, seed, ...unknown })
  return fault ? new InvalidDesign(fault) : Effect.succeed({ ...design, n, replications, seed })
}

/** The schema would report such a value with the whole of `FitConfig`'s description. */
const findShapelessEstimator = ({ estimators }: Design): Fault | undefined => {
  const reason = 'must be a fit configuration such as { "method": "gaussian" }, or "true-density"'
  if (!Predicate.isRecord(estimators))
    return { option: "estimators", reason: `must be an object. Each value ${reason}` }
  const name = Object.keys(estimators).find(
    (key) => estimators[key] !== "true-density" && !Predicate.isRecord(estimators[key])
  )
  return name === undefined ? undefined : { option: `estimators.${name}`, reason }
}

const findEstimatorFault = (
  design: Design,
  laws: ReadonlyArray<InnovationLaw.InnovationLaw>
): InvalidDesign | undefined => {
  const names = Object.keys(design.estimators)
  if (names.length === 0 || names.length > mostEstimators) {
    return new InvalidDesign({ option: "estimators", reason: `must name 1 to ${mostEstimators} estimators` })
  }
  // A schema drops this key, so a worker would not see the estimator.
  if (names.includes("__proto__"))
    return new InvalidDesign({ option: "estimators", reason: "cannot be named __proto__" })
  const stranger = design.comparisons?.flat().find((name) => !names.includes(name))
  if (stranger !== undefined) {
    const reason = `names ${JSON.stringify(stranger)}, which is not among the estimators`
    return new InvalidDesign({ option: "comparisons", reason })
  }
  const lacking = laws.find(({ density }) => density === null)
  for (const [name, estimator] of Object.entries(design.estimators)) {
    if (estimator === "true-density") {
      if (lacking === undefined) continue
      const reason = `needs a density, and ${InnovationLaw.label(lacking.spec)} has none. Leave out one of them`
      return new InvalidDesign({ option: `estimators.${name}`, reason })
    }
    const key = (["model", "p", "q", "ar", "ma", "varianceRegressor", ...sameDayKeys] as const).find(
      (key) => estimator[key] !== undefined
    )
    if (key !== undefined) {
      return new InvalidDesign({
        option: `estimators.${name}.${key}`,
        reason: "follows from the parameters. Leave it out"
      })
    }
  }
  return undefined
}

const resolveTruth = Effect.fnUntraced(function* (given: Design["parameters"]) {
  const refuse = (reason: string) => new InvalidDesign({ option: "parameters", reason: `are not valid: ${reason}` })
  if ("sigma" in given && given.sigma <= 0) return yield* refuse("sigma must be above 0")
  const truth = "sigma" in given ? Parameters.fromScaleForm(given) : given
  yield* Effect.mapError(Parameters.validate(truth), ({ reason }) => refuse(reason))
  const key = (["xi", ...Object.values(sameDayOptions)] as const).find((each) => truth[each]?.length)
  if (key) return yield* refuse(`${key} needs regressors, which a simulation does not have`)
  if (Math.max(truth.alpha.length, truth.beta.length) > Model.maxOrder) {
    return yield* refuse(`the orders can be at most ${Model.maxOrder}`)
  }
  if (Math.max(truth.ar?.length ?? 0, truth.ma?.length ?? 0) > MeanModel.maxOrder) {
    return yield* refuse(`the mean's orders can be at most ${MeanModel.maxOrder}`)
  }
  return truth
})

export const make = Effect.fnUntraced(function* (design: Design) {
  if (!Predicate.isRecord(design)) return yield* new InvalidDesign({ option: "", reason: "must be an object" })
  // A law's own error is more precise than the design's.
  const laws = yield* Effect.forEach(Array.isArray(design.innovations) ? design.innovations : [], (law) =>
    Predicate.isRecord(law) ? InnovationLaw.make(law as InnovationLaw.Spec) : InnovationLaw.parse(String(law))
  )
  const fault = findShapelessEstimator(design) ?? findFault(design)
  if (fault !== undefined) return yield* new InvalidDesign(fault)
  const truth = yield* resolveTruth(design.parameters)
  const estimatorFault = findEstimatorFault(design, laws)
  if (estimatorFault !== undefined) return yield* estimatorFault

  const inScaleForm = "sigma" in design.parameters
  const hasMean = truth.mu !== undefined
  const { names, form, equation, join, toScaleForm } = VarianceModel.ofParameters(truth)
  const mean = MeanModel.ofParameters(truth)
  const model: FitConfig = {
    model: equation.name as Model.Model["variance"],
    p: form.p,
    q: form.q,
    ...(mean.p > 0 && { ar: mean.p }),
    ...(mean.q > 0 && { ma: mean.q }),
    ...(truth.inMean && { inMean: truth.inMean }),
    ...(form.power !== undefined && { power: form.power })
  }
  const [first, ...others] = Object.keys(design.estimators)
  return {
    design,
    seed: design.seed ?? 0,
    laws,
    truth,
    /** The names of the parameters that are reported, and the functions that list their values and intervals. */
    names: [...mean.names, ...(inScaleForm ? names.map(scaleFormName) : names)],
    valuesOf: (parameters: Parameters.Parameters) => [
      ...mean.join(parameters),
      ...(inScaleForm ? toScaleForm.at(join(parameters)) : join(parameters))
    ],
    intervalsOf: ({ parameters, scaleForm: { sigma, a, g, b, ...rest } }: FitResult) => {
      const reported = inScaleForm ? { ...parameters, ...rest, omega: sigma, alpha: a, gamma: g, beta: b } : parameters
      const byName = new Map(entries<Coefficient>(reported))
      return [...mean.names, ...names].map((name) => byName.get(name)?.interval ?? null)
    },
    comparisons: design.comparisons ?? others.map((other) => [first, other] as const),
    /** The configuration of each estimator under a law. */
    configsUnder: ({ density }: InnovationLaw.InnovationLaw) =>
      Object.values(design.estimators).map((estimator): FitConfig => {
        const config: FitConfig =
          estimator === "true-density" ? { method: "mle", likelihood: density ?? undefined } : estimator
        return { ...config, ...model, mean: config.mean ?? (hasMean ? "constant" : "zero") }
      })
  }
})

export type Plan = Effect.Effect.Success<ReturnType<typeof make>>
