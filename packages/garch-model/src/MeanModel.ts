/** The terms of one mean together, as estimation and the recursion see them: a vector of named coefficients. */
import { boundedCache } from "@effect-garch/support/boundedCache"
import { type Layout, layout, type MeanCoefficients } from "./Coefficients.js"
import { unit, unitOf } from "./Equation.js"
import { add, type Expression, zero } from "./Expression.js"
import { type MeanOptions, type MeanParameters, variance } from "./MeanTerm.js"
import { perValidModel } from "./markValid.js"
import { meanTerms } from "./means/registry.js"
import { linearParts, type Mapping, mapping } from "./Tape.js"
import type { Constraint } from "./VarianceModel.js"

export { maxOrder } from "./means/arma.js"

/** Without a constant, μ is 0. */
type Values = MeanCoefficients<number> & { readonly mu: number }

export interface MeanModel extends Layout<Values> {
  /** The sum of the terms' values, and the variables of its regressors. */
  readonly value: Expression
  readonly regressors: ReadonlyArray<Expression>
  readonly hasConstant: boolean
  readonly usesVariance: boolean
  /** From the coefficients to the weights on the last `p` deviations, and then on the last `q` shocks. */
  readonly weights: Mapping
  readonly p: number
  readonly q: number
  /** p + q. Each takes a degree of freedom from a test of autocorrelation. */
  readonly lags: number
  /** From the coefficients, a factor on the returns and one on each regressor, to the coefficients in those units. */
  readonly inUnits: Mapping
  readonly start: (sampleMean: number) => Array<number>
  /** What estimates are held to. */
  readonly constraints: ReadonlyArray<Constraint>
  readonly brokenRule: (coefficients: MeanCoefficients<number>) => string | undefined
  /** An equation's label, with the mean's. */
  readonly label: (name: string) => string
}

const build = (forms: ReadonlyArray<unknown>): MeanModel => {
  const present = meanTerms.flatMap((term, i) => (forms[i] === undefined ? [] : [{ term, form: forms[i] }]))
  const terms = present.map(({ term, form }) => term.define(form))
  const coefficients: MeanCoefficients<Expression> = Object.assign({ mu: zero }, ...terms.map((t) => t.coefficients))
  const { names, symbols, split, join, inOrder } = layout<Values>(coefficients)
  const value = add(...terms.map(({ value = zero }) => value))
  const [regressors, onDeviations, onShocks, slacks] = (
    ["regressors", "onDeviations", "onShocks", "slacks"] as const
  ).map((key) => terms.flatMap((term) => term[key] ?? []))
  const inUnits = { ...coefficients }
  for (const term of terms) Object.assign(inUnits, term.inUnits?.(inUnits))
  return {
    names,
    symbols,
    split,
    join,
    inOrder,
    value,
    regressors,
    hasConstant: coefficients.mu !== zero,
    usesVariance: value.variables.has(variance),
    weights: mapping([...onDeviations, ...onShocks], symbols),
    p: onDeviations.length,
    q: onShocks.length,
    lags: onDeviations.length + onShocks.length,
    inUnits: mapping(inOrder(inUnits), [...symbols, unit, ...regressors.map(unitOf)]),
    start: (sampleMean) => join(Object.assign({}, ...terms.map(({ start }) => start?.(sampleMean)))),
    constraints: slacks
      .map((slack) => linearParts(slack, symbols))
      .map(({ weights, constant }) => ({ kind: "mean", normal: weights, bound: -constant })),
    brokenRule: (values) => terms.map(({ brokenRule }) => brokenRule?.(values)).find(Boolean),
    label: (name) => present.reduce((label, { term, form }) => term.label?.(label, form) ?? label, name)
  }
}

const cached = boundedCache<MeanModel>(16)
const make = (forms: ReadonlyArray<unknown>): MeanModel => cached(forms.join(";"), () => build(forms))

/** The mean of a valid `Model`. */
export const of = perValidModel(
  (model: MeanOptions): MeanModel => make(meanTerms.map((term) => term.formOfModel(model)))
)

/** The mean that parameters belong to. */
export const ofParameters = (parameters: MeanParameters): MeanModel =>
  make(meanTerms.map((term) => term.formOfParameters(parameters)))

/** The names of a model's regressors in the mean, in the order of their variables. */
export const regressorNames = (model: MeanOptions): Array<string> =>
  meanTerms.flatMap((term) => term.regressorNames?.(model) ?? [])

/** Such as `market, size and volatility in the mean`, if there is any of that kind. */
export const describeContents = (model: MeanOptions): Array<string> => {
  const contents = meanTerms.flatMap((term) => term.contents?.(model) ?? [])
  const listed = [contents.slice(0, -1).join(", "), contents.at(-1)].filter(Boolean).join(" and ")
  return listed ? [`${listed} in the mean`] : []
}

/** Whether the mean is the same in every period. */
export const isConstant = ({ lags, regressors, usesVariance }: MeanModel): boolean =>
  lags + regressors.length === 0 && !usesVariance

/** A response this small is lost in rounding. */
const negligibleResponse = 1e-17

/** ψ₀ = 1, ψ₁, …: how much of a shock is in each deviation from its own on. It ends at `length`, or where the rest are 0. */
export const impulseResponse = (parameters: MeanCoefficients<number>, length: number): Array<number> => {
  const { weights, join, p } = ofParameters(parameters)
  const onDeviations = weights.at(join(parameters))
  const onShocks = onDeviations.splice(p)
  const psi = [1]
  const goesOn = (j: number): boolean =>
    j <= onShocks.length || onDeviations.some((_, i) => Math.abs(psi[j - 1 - i]) > negligibleResponse)
  for (let j = 1; j < length && goesOn(j); j++) {
    psi.push(onDeviations.reduce((sum, weight, i) => sum + weight * (psi[j - 1 - i] ?? 0), onShocks[j - 1] ?? 0))
  }
  return psi
}

/** Estimates keep 1e-4 from a unit root, so any response has died out by this lag. */
const longestResponse = 400_000

/** The returns' long-run variance over the shocks': Σ ψ². */
export const varianceInflation = (mean: MeanCoefficients<number>): number =>
  impulseResponse(mean, longestResponse).reduce((sum, psi) => sum + psi * psi, 0)
