/**
 * What a term of the mean says about itself. Shocks and their derivatives, units, starts, saved states, simulation,
 * forecasts and labels all follow from this; docs/architecture.md walks through adding one.
 *
 * The deviation uₜ is the return less the sum of the terms' values. The shock is eₜ = uₜ − Σ aᵢ·uₜ₋ᵢ − Σ bⱼ·eₜ₋ⱼ, where a
 * and b are the weights on lags. There is a shock of 0 at the start of the sample for each a.
 */
import { oneOf } from "@effect-garch/support/options"
import type { MeanCoefficients } from "./Coefficients.js"
import { type Expression, variable } from "./Expression.js"

/** σ² of the same period. */
export const variance = variable("variance")

/** Which function of the variance is in the mean. */
export const InMean = oneOf("volatility", "variance", "log")
export type InMean = typeof InMean.Type

/** The mean's part of some `Parameters`. */
export type MeanParameters = MeanCoefficients<number> & { readonly inMean?: InMean | undefined }

/** The options of a `Model` that choose its mean. */
export interface MeanOptions {
  readonly mean: string
  readonly ar?: number | undefined
  readonly ma?: number | undefined
  readonly inMean?: InMean | undefined
  readonly meanRegressor?: ReadonlyArray<string> | undefined
}

/** A term of one form, in formulas. */
export interface MeanDefinition {
  /** Its coefficients, as variables. */
  readonly coefficients: MeanCoefficients<Expression>
  /** What it adds to the mean: a formula in its coefficients, its `regressors` and `variance`. */
  readonly value?: Expression
  /** A variable for the same period's value of each of `regressorNames`. */
  readonly regressors?: ReadonlyArray<Expression>
  /** The weights on the last deviations and on the last shocks, newest first. */
  readonly onDeviations?: ReadonlyArray<Expression>
  readonly onShocks?: ReadonlyArray<Expression>
  /** The coefficients that change with `unit` and `unitOf`, given what the terms before it have made of theirs. */
  readonly inUnits?: (earlier: MeanCoefficients<Expression>) => MeanCoefficients<Expression>
  /** Where the search begins, given the mean of returns of variance 1. What is left out begins at 0. */
  readonly start?: (sampleMean: number) => MeanCoefficients<number>
  /** Linear formulas that an estimate keeps from being negative. */
  readonly slacks?: ReadonlyArray<Expression>
  /** The rule that the coefficients break, if any. */
  readonly brokenRule?: (coefficients: MeanCoefficients<number>) => string | undefined
}

/** `Form` is plain data that tells which member of the term's family is meant. It is undefined if the term is absent. */
export interface MeanTerm<Form = unknown> {
  formOfModel(model: MeanOptions): Form | undefined
  formOfParameters(parameters: MeanParameters): Form | undefined
  define(form: Form): MeanDefinition
  /** The model's name with this term. */
  label?(name: string, form: Form): string
  /** What it puts in the mean, in the words that end the model's name. */
  contents?(model: MeanOptions): ReadonlyArray<string>
  regressorNames?(model: MeanOptions): ReadonlyArray<string>
}
