/** An equation of one form, as estimation and inference see it: a vector θ of named coefficients. */
import { boundedCache } from "@effect-garch/support/boundedCache"
import * as Struct from "effect/Struct"
import * as Coefficients from "./Coefficients.js"
import {
  type Definition,
  type Equation,
  type Form,
  type News,
  notNegative,
  type Restriction,
  regressor,
  type Symbols,
  unit,
  unitOf
} from "./Equation.js"
import { add, of as constant, type Expression, variable } from "./Expression.js"
import { equationNamed, names as equationNames } from "./equations/registry.js"
import { perValidModel } from "./markValid.js"
import { perModel } from "./perModel.js"
import { column } from "./sameDay.js"
import { linearParts, type Mapping, mapping } from "./Tape.js"
import { withFactor } from "./varianceFactor.js"
import { withShift } from "./varianceShift.js"

/** The inequality normal·θ ≥ bound. */
export interface Constraint {
  readonly kind: Restriction["kind"] | "persistence" | "mean" | "shape" | "factor" | "shift"
  readonly normal: ReadonlyArray<number>
  readonly bound: number
  readonly steep?: Restriction["steep"]
  /** What to say where it binds. */
  readonly rule?: string | undefined
}

/** Whether a bound only guards forecasts, so that parameters beyond it are still valid. */
export const isSafeguard = ({ kind }: Pick<Constraint, "kind">): boolean => kind === "stability" || kind === "memory"

/** A term of a component, by positions in `components` and `news`. `news` is −1 for the component itself. */
export interface PlacedTerm {
  readonly component: number
  readonly news: number
  readonly lag: number
}

export interface VarianceModel extends Coefficients.Layout<Coefficients.Coefficients<number>> {
  readonly equation: Equation
  readonly form: Form
  readonly definition: Definition
  /** The variables of its same-day regressors: the factor's, and then the shift's. */
  readonly columns: ReadonlyArray<Expression>
  /** Each kind of news that some term takes. */
  readonly news: ReadonlyArray<News>
  /** The terms of all components, and from θ to the weight of each. */
  readonly terms: ReadonlyArray<PlacedTerm>
  readonly weights: Mapping
  /** What estimates are held to. */
  readonly constraints: ReadonlyArray<Constraint>
  /** θ with the definition's tied coefficients at their formulas. An entry may be NaN, for a value that is not known. */
  readonly withTies: (theta: ReadonlyArray<number>) => Array<number>
  /** The rule that the known entries of θ break, if any. */
  readonly brokenRule: (theta: ReadonlyArray<number>) => string | undefined
  /** The weights w for which w·θ is the response to shocks and regressors. */
  readonly response: ReadonlyArray<number>
  /** From θ and a factor, to the θ that gives that factor times the volatility. */
  readonly rescale: Mapping
  /** From θ, a factor on the returns and one on each regressor, to θ in those units. */
  readonly inUnits: Mapping
  readonly toScaleForm: Mapping
  readonly fromScaleForm: Mapping
  /** The definition's `straightened` coordinates, as formulas for each entry. */
  readonly straightened: Record<"to" | "from", ReadonlyArray<Expression>> | undefined
}

const build = (equation: Equation, form: Form): VarianceModel => {
  const ownKeys = Coefficients.keysOf(equation.coefficients, form)
  const isFree = (key: Coefficients.Key) => ownKeys.includes(key) && !(key === "delta" && form.power !== undefined)
  const symbolsFor = (key: Coefficients.Key) => {
    const counter = Coefficients.groups[key].list
    if (!counter) return isFree(key) ? variable(key) : constant(key === "delta" ? (form.power ?? 0) : 0)
    return Coefficients.variables(key, isFree(key) ? (form[counter] ?? 0) : 0)
  }
  const p = Object.fromEntries(Coefficients.keys.map((key) => [key, symbolsFor(key)])) as unknown as Symbols
  const layout = Coefficients.layout<Coefficients.Coefficients<number>>(Struct.pick(p, ...ownKeys))
  const { symbols, inOrder } = layout

  const definition = withShift(withFactor(equation.define(p, form), p), p)
  const restrictions = [...definition.restrictions, ...notNegative(p.xi, "news", "xi")].map((restriction) => ({
    ...restriction,
    ...linearParts(restriction.slack, symbols)
  }))
  const terms = definition.components.flatMap(({ terms }, component) => terms.map((term) => ({ ...term, component })))
  const news = new Map(terms.flatMap(({ source }) => (source === "itself" ? [] : [[source.name, source]])))
  const tied = mapping(
    layout.names.map((name, i) => constant(definition.ties?.[name] ?? symbols[i])),
    symbols
  )
  const withTies = (theta: ReadonlyArray<number>) =>
    definition.ties ? tied.at(theta).map((value, i) => (Number.isNaN(value) ? theta[i] : value)) : theta.slice()
  const brokenRule = (given: ReadonlyArray<number>): string | undefined => {
    const theta = withTies(given)
    const untied = theta.findIndex((value, i) => Math.abs(value - given[i]) > 1e-9)
    if (untied >= 0)
      return `${layout.names[untied]} must be ${Number(theta[untied].toPrecision(10))} in this ${equation.name}`
    return restrictions.find(({ kind, weights, constant, strict }) => {
      const slack = weights.reduce((sum, weight, index) => sum + (weight && weight * theta[index]), 0) + constant
      return !isSafeguard({ kind }) && (strict ? slack <= 0 : slack < 0)
    })?.rule
  }
  const factor = variable("factor")
  const columns = [...p.factor, ...p.shift].map((_, index) => column(index))
  const regressorUnits = [...p.xi.map((_, index) => regressor(index)), ...columns].map(unitOf)
  return {
    ...layout,
    equation,
    form,
    definition,
    columns,
    news: [...news.values()],
    terms: terms.map(({ component, source, lag }) => ({
      component,
      news: source === "itself" ? -1 : [...news.keys()].indexOf(source.name),
      lag
    })),
    weights: mapping(
      terms.map(({ coefficient }) => coefficient),
      symbols
    ),
    constraints: restrictions.map(
      ({ kind, weights, constant, margin = 0, steep = false, rule, isNamedWhenBinding }) => ({
        kind,
        normal: weights,
        bound: margin - constant,
        steep,
        rule: isNamedWhenBinding ? rule : undefined
      })
    ),
    withTies,
    brokenRule,
    response: linearParts(add(definition.response, ...p.xi), symbols).weights,
    rescale: mapping(inOrder(definition.rescale(factor)), [...symbols, factor]),
    inUnits: mapping(inOrder(definition.inUnits(unit, regressorUnits)), [...symbols, unit, ...regressorUnits]),
    toScaleForm: mapping(inOrder(definition.toScaleForm), symbols),
    fromScaleForm: mapping(inOrder(definition.fromScaleForm), symbols),
    straightened: definition.straightened && {
      to: inOrder(definition.straightened.to),
      from: inOrder(definition.straightened.from)
    }
  }
}

/** All that `perModel` derives from a model, such as its compiled programs, is freed with it. */
const cacheOf = perModel((_: Equation) => boundedCache<VarianceModel>(16))

/** The equation of this name, in a form that it has. */
export const make = (name: string, { p, q, power, regressors, factors = 0, shifts = 0 }: Form): VarianceModel => {
  const equation = equationNamed(name)
  if (equation === undefined)
    throw new RangeError(`There is no model "${name}". Use one of ${equationNames.join(", ")}.`)
  const fixed = equation.power && (power ?? equation.power.usual)
  const alphas = equation.lacksAlpha ? 0 : p
  return cacheOf(equation)(`${alphas} ${q} ${fixed} ${regressors} ${factors} ${shifts}`, () =>
    build(equation, { p: alphas, q, power: fixed, regressors, factors, shifts })
  )
}

/** The variance equation of a valid `Model`. */
export const of = perValidModel(
  (model: {
    readonly variance: string
    readonly p: number
    readonly q: number
    readonly power?: number | undefined
    readonly regressors?: ReadonlyArray<string> | undefined
    readonly varianceFactor?: ReadonlyArray<string> | undefined
    readonly varianceShift?: ReadonlyArray<string> | undefined
  }): VarianceModel =>
    make(model.variance, {
      p: model.p,
      q: model.q,
      power: model.power,
      regressors: model.regressors?.length ?? 0,
      factors: model.varianceFactor?.length,
      shifts: model.varianceShift?.length
    })
)

/** The same equation in periods whose same-day regressors are all 0. */
export const withoutColumns = (model: VarianceModel): VarianceModel =>
  model.columns.length === 0 ? model : make(model.equation.name, { ...model.form, factors: 0, shifts: 0 })

/** Coefficients that name their equation. GARCH and GJR need not: `gamma` tells them apart. */
export type Tagged = Coefficients.Coefficients<number> & { readonly model?: string | undefined }

export const nameOf = ({ model, gamma }: Pick<Tagged, "model" | "gamma">): string => model ?? (gamma ? "gjr" : "garch")

/** The last answer of `ofParameters`. A fit asks it about ten times, and making a key takes longer than comparing. */
let latest: VarianceModel | undefined

/** The variance equation that valid parameters belong to. If it can estimate δ, then δ is part of θ. */
export const ofParameters = (parameters: Tagged): VarianceModel => {
  const name = nameOf(parameters)
  const p = parameters.alpha.length
  const q = parameters.beta.length
  const regressors = parameters.xi?.length ?? 0
  const factors = parameters.factor?.length ?? 0
  const shifts = parameters.shift?.length ?? 0
  const equation = equationNamed(name)
  if (latest && latest.equation === equation && equation.power === undefined) {
    const { form } = latest
    const hasSameLags = form.p === p && form.q === q && form.regressors === regressors
    if (hasSameLags && form.factors === factors && form.shifts === shifts) return latest
  }
  const power = equation?.power?.usual === undefined ? undefined : parameters.delta
  latest = make(name, { p, q, power, regressors, factors, shifts })
  return latest
}

/** The largest models nested in this one. */
export const nested = ({ equation, form, columns }: VarianceModel): Array<VarianceModel> => {
  const { p, q, regressors } = form
  const changes: ReadonlyArray<Partial<Form> & { readonly name?: string }> = [
    ...(p > 1 ? [{ p: p - 1 }] : []),
    ...(equation.anyOrders && q > 0 ? [{ q: q - 1 }] : []),
    ...(regressors > 0 ? [{ regressors: regressors - 1 }] : []),
    ...(columns.length > 0 ? [{ factors: 0, shifts: 0 }] : []),
    ...(equation.nested?.(form) ?? [])
  ]
  return changes.map((change) => make(change.name ?? equation.name, { ...form, ...change }))
}

/** How θ moves with the logarithm of σ's scale: 2·(ω, α, 0) for GARCH. */
export const scaleDirection = (model: VarianceModel, theta: ReadonlyArray<number>): Array<number> =>
  model.rescale.jacobian([...theta, 1]).map((row) => row[theta.length])
