import * as QuasiLikelihood from "@effect-garch/distributions/QuasiLikelihood"
import * as Pool from "@effect-garch/estimators/Pool"
import * as Model from "@effect-garch/garch-model/Model"
import type * as Covariance from "@effect-garch/inference/Covariance"
import { firstFault } from "@effect-garch/support/options"
import * as Effect from "effect/Effect"
import { FitConfig, InvalidConfig } from "./FitConfig.js"
import { defaultLikelihood, type LikelihoodChoice, type LikelihoodInput, parseLikelihood } from "./likelihoodInput.js"
import { regressorNames } from "./regressorNames.js"

/** A valid configuration with its defaults filled in. */
export interface Settings {
  readonly method: NonNullable<FitConfig["method"]> | "penalized"
  readonly model: Model.Model
  /** Whether the data decide between a zero and a constant mean, whatever `model` says. */
  readonly choosesMean: boolean
  readonly seasonal: FitConfig["seasonal"]
  readonly likelihood: LikelihoodChoice
  readonly pool: Pool.Pool
  /** Set only if it is not the Gaussian. */
  readonly firstStep: QuasiLikelihood.QuasiLikelihood | undefined
  readonly eta: number | undefined
  readonly covariance: Covariance.Kind
  readonly confidence: number
}

const findFault = firstFault(FitConfig)

const namedPools = { standard: Pool.standard, "heavy-tailed": Pool.heavyTailed, skewed: Pool.skewed }

const fixed = (inputs: ReadonlyArray<LikelihoodInput>): Pool.Pool =>
  inputs.map(parseLikelihood).filter(QuasiLikelihood.isQuasiLikelihood)

export const resolve = (config: FitConfig): Effect.Effect<Settings, InvalidConfig> => {
  if (typeof config !== "object" || config === null || Array.isArray(config)) {
    return new InvalidConfig({ option: "", reason: "it must be an object of options" })
  }
  const fault = findFault(config)
  if (fault !== undefined) return new InvalidConfig(fault)
  const { method = "two-step", pool = "standard", model, p, q, mean, presample, maxPersistence, power } = config
  const isAuto = model === "auto"
  return Effect.succeed({
    method: isAuto ? "penalized" : method,
    choosesMean: isAuto && mean === undefined,
    model: Model.make({
      variance: model,
      p,
      q,
      mean: mean ?? (isAuto ? "zero" : undefined),
      presample,
      maxPersistence,
      power,
      ar: config.ar,
      ma: config.ma,
      regressors: regressorNames(config)
    }),
    seasonal: config.seasonal,
    likelihood: (config.likelihood && parseLikelihood(config.likelihood)) || defaultLikelihood(method),
    pool: typeof pool === "string" ? namedPools[pool] : fixed(pool),
    firstStep: fixed([config.firstStep ?? "gaussian"]).find(({ spec }) => spec.family !== "gaussian"),
    eta: config.eta,
    covariance: config.covariance ?? (isAuto ? "hessian" : "sandwich"),
    confidence: config.confidence ?? 0.95
  })
}
