/** The factors of a model, taken together. The rest of the code sees their product, which is undefined if there are none. */

import type { Model } from "@effect-garch/garch-model/Model"
import type { Sample } from "@effect-garch/garch-model/Observations"
import { findRegressorFault, pickRegressors } from "@effect-garch/garch-model/regressors"
import type { Times } from "@effect-garch/time/Times"
import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
import type * as Schema from "effect/Schema"
import { capitalize } from "effect/String"
import { InvalidConfig } from "./FitConfig.js"
import type { Choices, Factor, FittedFactor, Periods } from "./factors/Factor.js"
import { factors, type fitFields, type stateFields, type stepFields } from "./factors/registry.js"
import type { SameDayValues } from "./sameDay.js"
import type { Warning } from "./Warning.js"

/** The factors of a fit or an estimate, by their keys. */
export type Fitted = Schema.Struct.Type<typeof fitFields>
/** Their states. A fit will do. */
export type States = Schema.Struct.Type<typeof stateFields>
/** Their values in one step of a forecast. */
export type Step = Schema.Struct.Type<typeof stepFields>

/** A sample that may have its times. */
export type Timed = Sample & { readonly times?: Times | null | undefined }

/** The factors that a configuration asks for, or that a result's model has. */
export const of = (choices: Choices) =>
  factors.filter(({ option, value }) =>
    value === true ? choices[option] !== undefined && choices[option] !== "none" : choices[option] === value
  )

/** Those that follow the clock or the calendar, and so are part of a period's usual volatility. */
export const cycles = factors.filter(({ option }) => option === "seasonal")

/** A factor's value as results give it. */
export const shown = ({ isOfVariance }: Factor, value: number): number => (isOfVariance ? value * value : value)

/** The factors that a fit or a set of states holds, each beside what is held of it. */
export const heldIn = <Held>(holder: { readonly [Key in keyof States]?: Held }) => {
  const found: Array<{ readonly factor: (typeof factors)[number]; readonly held: Held }> = []
  for (let i = 0; i < factors.length; i++) {
    const held = holder[factors[i].key]
    if (held !== undefined) found.push({ factor: factors[i], held })
  }
  return found
}

const fittedIn = (fit: Fitted) => heldIn<FittedFactor>(fit)

export const multiply = (all: ReadonlyArray<Float64Array>): Float64Array | undefined =>
  all.length === 0 ? undefined : all.reduce((product, values) => product.map((value, t) => value * values[t]))

/** Returns over their factors, and regressors, which are variances, over the squares. */
export const divide = <Given extends Sample>(sample: Given, product: Float64Array | undefined): Given => {
  if (product === undefined) return sample
  const regressors = Object.entries(sample.regressors ?? {}).map(([name, x]) => [
    name,
    scale(Float64Array.from(x), product, -2)
  ])
  return { ...sample, returns: scale(sample.returns, product, -1), regressors: Object.fromEntries(regressors) }
}

/** Values of r/f as those of r: means and volatilities with a `power` of 1, variances with 2. A negative one divides. */
export const scale = (values: Float64Array, product: Float64Array | undefined, power = 1): Float64Array =>
  product ? values.map((value, t) => (power < 0 ? value / product[t] ** -power : value * product[t] ** power)) : values

// Choosing and learning

/** The options that `auto` adds to a configuration for returns at these times. */
export const calledFor = (config: Choices, times: Times | null): Pick<Model, "seasonal"> =>
  Object.fromEntries(
    factors
      .filter((factor) => config[factor.option] === undefined && times && factor.isCalledFor?.(times))
      .map(({ option, value }) => [option, value])
  )

/** What a series may be called in a list of symbols: the `name`, `ticker` or `column` that came with its returns. */
export const namesIn = (series: unknown): Array<string> =>
  ["name", "ticker", "column"].flatMap((key) =>
    Predicate.hasProperty(series, key) && typeof series[key] === "string" ? series[key] : []
  )

/** A valid configuration with only the outside data of the series with these names, which is fitted alone or among others. */
export const select = <Config extends Choices>(config: Config, names: ReadonlyArray<string>, alone = true): Config => ({
  ...config,
  ...Object.fromEntries(
    of(config).map(({ option, select }) => [option, select?.(config[option], names, alone) ?? config[option]])
  )
})

/** Fails if a factor that was asked for has no meaning at these times, or cannot use its outside data. */
export const check = (choices: Choices, times: Times | null = null): Effect.Effect<void, InvalidConfig> => {
  for (const factor of of(choices)) {
    const reason = factor.findFault(times) ?? factor.findInputFault?.(choices[factor.option])
    if (reason !== undefined) return new InvalidConfig({ option: factor.option, reason })
  }
  return Effect.void
}

/** What the factors add to an estimate. */
export interface Learned extends Fitted {
  readonly factorWarnings?: ReadonlyArray<Warning> | undefined
  /** The days in the sample, if they were too few for a factor that was asked for. */
  readonly tooFewDays?: number | undefined
}

/** Learns the factors that were asked for. Gives them, and the sample that the variance equation is fitted to. */
export const learn = (sample: Timed, settings: Choices & { readonly model: Model }) =>
  Effect.map(check(settings, sample.times), (): { adjusted: Sample; learned?: Learned } => {
    const { returns, times } = sample
    const [asked, names] = [of(settings), settings.model.regressors ?? []]
    // The estimator names a regressor's fault, and needs it as it was given.
    if (asked.length === 0 || !times || findRegressorFault(names, sample.regressors, returns.length)) {
      return { adjusted: sample }
    }
    let periods: Periods = { returns, times, regressors: pickRegressors(names, sample.regressors) }
    const learned: Learned = {}
    for (const factor of asked) {
      const { fitted, warnings, ...rest } = factor.learn(periods, settings[factor.option])
      const factorWarnings = warnings && [...(learned.factorWarnings ?? []), ...warnings]
      Object.assign(learned, rest, fitted && { [factor.key]: fitted }, factorWarnings && { factorWarnings })
      if (!factor.scalesForecastsOnly) periods = divide(periods, fitted?.factors)
    }
    // Same-day regressors are no variances, and stay as they are.
    return { adjusted: { ...periods, regressors: { ...sample.regressors, ...periods.regressors } }, learned }
  })

// A fit's factors

/** The product of the factors for each fitted return. */
export const product = (fit: Fitted) =>
  multiply(fittedIn(fit).flatMap(({ factor, held }) => (factor.scalesForecastsOnly ? [] : [held.factors])))

/** Σ log f: by how much the log-likelihood of the returns is below that of r/f. */
export const logJacobian = (fit: Fitted): number => product(fit)?.reduce((sum, f) => sum + Math.log(f), 0) ?? 0

export const degreesOfFreedom = (fit: Fitted): number =>
  fittedIn(fit).reduce((sum, { held }) => sum + (held.degreesOfFreedom ?? 0), 0)

export const lastTime = (fit: Fitted): string | undefined =>
  fittedIn(fit).find(({ held }) => held.lastTime)?.held.lastTime

/** A fit's σₜ before the factors, and before that of its same-day regressors: the σₜ of its variance equation. */
export const adjustedVolatilities = (
  fit: Fitted & SameDayValues & { readonly volatilities: Float64Array }
): Float64Array => scale(scale(fit.volatilities, product(fit), -1), fit.regressorFactors, -1)

/** The factors alone, each with any `changes`. */
export const pick = (fit: Fitted, changes?: Partial<FittedFactor>): Fitted =>
  Object.fromEntries(fittedIn(fit).map(({ factor, held }) => [factor.key, { ...held, ...changes }]))

/** A model that says which factors were used. */
export const markModel = (model: Model, states: States): Model => ({
  ...model,
  ...Object.fromEntries(heldIn<object>(states).map(({ factor }) => [factor.option, factor.value]))
})

/** Each factor's value for each fitted return, by its key in a forecast's steps. */
export const columns = (fit: Fitted) =>
  fittedIn(fit).map(
    ({ factor, held }) => [`${factor.key}Factor`, held.factors.map((value) => shown(factor, value))] as const
  )

/** A row of text for each factor: its title, and what it found. */
export const describe = (fit: Fitted): Array<[string, string]> =>
  fittedIn(fit).map(({ factor, held }) => [capitalize(factor.label), factor.describe(held)])

/** Evidence for the factors that a model lacks, but for those whose option it has set to another. */
export const advice = (model: Model, { returns, regressors, times }: Timed) =>
  // Only `auto`, which is meant to forecast as well as it can, asks for outside data.
  (model.variance === "auto" ? factors : cycles).flatMap(
    (factor) => (times && !model[factor.option] && factor.advise?.({ returns, regressors, times })) || []
  )

/** Whether a warning is such advice, whose tag is the factor's key with a capital. */
export const isAdvice = (tag: string): boolean => factors.some(({ key }) => capitalize(key) === tag)

/** The key of a factor in a saved fit of `n` returns that does not go with its model and returns. */
export const findInconsistent = (fit: Fitted & { readonly model: Model }, n: number): string | undefined =>
  factors.find((factor) => {
    const held = fit[factor.key]
    if (!of(fit.model).includes(factor)) return held !== undefined
    return !(held?.factors.length === n && held.factors.every((value) => value > 0))
  })?.key

// A forecast's steps

/** The product in one step of a forecast: of all the factors, or of `some`. */
export const productIn = (step: Step, some = factors): number =>
  some.reduce((all, { key, isOfVariance }) => all * (step[`${key}Factor`] ?? 1) ** (isOfVariance ? 0.5 : 1), 1)

/** The same with the factor of same-day regressors, which scales the volatility but not the mean. */
export const volatilityFactorIn = (step: Step & { readonly regressorFactor?: number | undefined }): number =>
  productIn(step) * (step.regressorFactor ?? 1)

/** The cycles of a forecast in words, such as "time of day", from any of its steps. Empty if it has none. */
export const labelIn = (step: Step): string =>
  cycles.flatMap(({ key, label }) => (step[`${key}Factor`] === undefined ? [] : label)).join(" and ")
