import * as QuasiLikelihood from "@effect-garch/distributions/QuasiLikelihood"
import * as Pool from "@effect-garch/estimators/Pool"
import { markValid } from "@effect-garch/garch-model/markValid"
import type * as Covariance from "@effect-garch/inference/Covariance"
import { boundedCache } from "@effect-garch/support/boundedCache"
import { type Fault, firstFault } from "@effect-garch/support/options"
import * as Effect from "effect/Effect"
import * as Factors from "./Factors.js"
import { FitConfig, InvalidConfig, modelOf } from "./FitConfig.js"
import type { Inputs } from "./factors/inputs.js"
import { type LikelihoodInput, namesGaussian, parseLikelihood } from "./likelihoodInput.js"
import type { RecipeSettings } from "./methods/Method.js"
import { type MethodName, methodFor } from "./methods/registry.js"

/** A valid configuration with its defaults filled in. */
export interface Settings extends Inputs, RecipeSettings {
  readonly method: MethodName
  readonly seasonal: FitConfig["seasonal"]
  /** Whether it asks for any factor. Most fits do not, and skip all that concerns them. */
  readonly hasFactors: boolean
  readonly covariance: Covariance.Kind
  readonly interval: FitConfig["interval"]
  readonly confidence: number
}

const namedPools = { standard: Pool.standard, "heavy-tailed": Pool.heavyTailed, skewed: Pool.skewed }

const fixed = (inputs: ReadonlyArray<LikelihoodInput>): Pool.Pool =>
  inputs.map(parseLikelihood).filter(QuasiLikelihood.isQuasiLikelihood)

const fillIn = (config: FitConfig): Settings => {
  const { pool = "standard" } = config
  const { name, defaults, choosesFromData = false } = methodFor(config)
  const choosesMean = choosesFromData && config.mean === undefined
  return {
    method: name,
    choosesMean,
    model: markValid(modelOf(choosesMean ? { ...config, mean: "zero" } : config)),
    seasonal: config.seasonal,
    hasFactors: Factors.of(config).length > 0,
    events: config.events,
    impliedVolatility: config.impliedVolatility,
    likelihood: (config.likelihood && parseLikelihood(config.likelihood)) || defaults.likelihood,
    pool: typeof pool === "string" ? namedPools[pool] : fixed(pool),
    firstStep: fixed([config.firstStep ?? "gaussian"]).find((likelihood) => !namesGaussian(likelihood)),
    eta: config.eta,
    covariance: config.covariance ?? defaults.covariance,
    interval: config.interval,
    confidence: config.confidence ?? 0.95
  }
}

const faultIn = firstFault(FitConfig)

/** What is known of a configuration. Each is found when it is first asked for. */
interface Known {
  fault: Fault | null | undefined
  settings: Settings | undefined
}

const unknown = (): Known => ({ fault: undefined, settings: undefined })
const cached = boundedCache<Known>(16)

/** Checking and filling in take longer than a short fit's search, so they are kept for a configuration that a text can stand for. */
const knownOf = (config: FitConfig): Known => {
  if (Object.getPrototypeOf(config) !== Object.prototype) return unknown()
  let text = ""
  for (const key in config) {
    if (!(key in FitConfig.from.fields)) return unknown()
    const value: unknown = config[key as keyof FitConfig]
    if (typeof value === "string") text += `${key}="${value.length} ${value};`
    else if (value === undefined || typeof value === "boolean" || typeof value === "number") text += `${key}=${value};`
    else return unknown()
  }
  return cached(text, unknown)
}

/** The settings of a configuration that has passed `check`. Fits share them. */
export const of = (config: FitConfig, known = knownOf(config)): Settings => {
  known.settings ??= fillIn(config)
  return known.settings
}

/** The settings of any configuration, or what is wrong with it. */
export const orError = (config: FitConfig): Settings | InvalidConfig => {
  if (typeof config !== "object" || config === null || Array.isArray(config)) {
    return new InvalidConfig({ option: "", reason: "it must be an object of options" })
  }
  const known = knownOf(config)
  if (known.fault === undefined) known.fault = faultIn(config) ?? null
  return known.fault === null ? of(config, known) : new InvalidConfig(known.fault)
}

export const resolve = (config: FitConfig): Effect.Effect<Settings, InvalidConfig> => {
  const settings = orError(config)
  return settings instanceof InvalidConfig ? settings : Effect.succeed(settings)
}

export const check = (config: FitConfig): Effect.Effect<void, InvalidConfig> => Effect.asVoid(resolve(config))
