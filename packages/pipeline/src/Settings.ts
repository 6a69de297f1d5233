import * as QuasiLikelihood from "@effect-garch/distributions/QuasiLikelihood"
import * as Pool from "@effect-garch/estimators/Pool"
import { markValid } from "@effect-garch/garch-model/markValid"
import type * as Covariance from "@effect-garch/inference/Covariance"
import { boundedCache } from "@effect-garch/support/boundedCache"
import { firstFault } from "@effect-garch/support/options"
import * as Effect from "effect/Effect"
import { FitConfig, InvalidConfig, modelOf } from "./FitConfig.js"
import type { Inputs } from "./factors/inputs.js"
import { type LikelihoodInput, parseLikelihood } from "./likelihoodInput.js"
import type { RecipeSettings } from "./methods/Method.js"
import { type MethodName, methodFor } from "./methods/registry.js"

/** A valid configuration with its defaults filled in. */
export interface Settings extends Inputs, RecipeSettings {
  readonly method: MethodName
  readonly seasonal: FitConfig["seasonal"]
  readonly covariance: Covariance.Kind
  readonly interval: FitConfig["interval"]
  readonly confidence: number
}

const faultIn = firstFault(FitConfig)
const verdicts = boundedCache<{ readonly fault: ReturnType<typeof faultIn> }>(16)

const isScalar = (value: unknown): boolean =>
  value === undefined || typeof value === "string" || typeof value === "boolean" || Number.isFinite(value)

/** The check is a fair part of a short fit, so its verdict is kept for a configuration that a text can stand for. */
const findFault = (config: FitConfig) =>
  Object.getPrototypeOf(config) === Object.prototype && Object.values(config).every(isScalar)
    ? verdicts(JSON.stringify(Object.entries(config)), () => ({ fault: faultIn(config) })).fault
    : faultIn(config)

const namedPools = { standard: Pool.standard, "heavy-tailed": Pool.heavyTailed, skewed: Pool.skewed }

const fixed = (inputs: ReadonlyArray<LikelihoodInput>): Pool.Pool =>
  inputs.map(parseLikelihood).filter(QuasiLikelihood.isQuasiLikelihood)

export const check = (config: FitConfig): Effect.Effect<void, InvalidConfig> => {
  if (typeof config !== "object" || config === null || Array.isArray(config)) {
    return new InvalidConfig({ option: "", reason: "it must be an object of options" })
  }
  const fault = findFault(config)
  return fault === undefined ? Effect.void : new InvalidConfig(fault)
}

/** The settings of a configuration that has passed `check`. */
export const of = (config: FitConfig): Settings => {
  const { pool = "standard" } = config
  const { name, defaults, choosesFromData = false } = methodFor(config)
  const choosesMean = choosesFromData && config.mean === undefined
  return {
    method: name,
    choosesMean,
    model: markValid(modelOf(choosesMean ? { ...config, mean: "zero" } : config)),
    seasonal: config.seasonal,
    events: config.events,
    impliedVolatility: config.impliedVolatility,
    likelihood: (config.likelihood && parseLikelihood(config.likelihood)) || defaults.likelihood,
    pool: typeof pool === "string" ? namedPools[pool] : fixed(pool),
    firstStep: fixed([config.firstStep ?? "gaussian"]).find(({ spec }) => spec.family !== "gaussian"),
    eta: config.eta,
    covariance: config.covariance ?? defaults.covariance,
    interval: config.interval,
    confidence: config.confidence ?? 0.95
  }
}

export const resolve = (config: FitConfig) => Effect.map(check(config), () => of(config))
