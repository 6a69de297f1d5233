/**
 * What a variance equation says about itself. Likelihood kernels, derivatives, simulation, forecasts, schemas and
 * flags all follow from this; docs/architecture.md walks through adding one.
 *
 * An equation follows a `level`: a power σₜ^δ, or log σₜ². The level is a sum of components, each of which is linear
 * in its own past and in past news, such as squared shocks.
 */
import type { Coefficients, Key } from "./Coefficients.js"
import {
  abs,
  add,
  average,
  divide,
  type Expression,
  multiply,
  negate,
  of,
  power,
  reciprocal,
  square,
  subtract,
  type Term,
  variable
} from "./Expression.js"
import type { Dynamics, Law } from "./Law.js"
import type { Recurrence } from "./longLag.js"
import { regressorNewsName } from "./regressors.js"

/** The return less its mean. */
export const shock = variable("shock")
export const level = variable("level")
/** The variance assumed before the sample. */
export const presample = variable("presample")
export const regressor = (index: number): Expression => variable(`regressor ${index}`)
/** What the returns are multiplied by in a change of units, and the same for a regressor. */
export const unit = variable("unit")
export const unitOf = (regressor: Expression): Expression => variable(`unit of ${regressor.id}`)

/** Which member of an equation's family is meant. */
export interface Form {
  readonly p: number
  readonly q: number
  /** δ, if the equation lets it be chosen and it is fixed. */
  readonly power: number | undefined
  readonly regressors: number
  /** The numbers of same-day regressors, which `VarianceModel` adds to any equation. */
  readonly factors?: number | undefined
  readonly shifts?: number | undefined
}

/** The coefficients as variables. A list that the model lacks is empty, and a fixed δ is a constant. */
export type Symbols = { readonly [K in Key]-?: NonNullable<Coefficients<Expression>[K]> }

/** Something of one observation that enters later levels. Its name is its key in a saved state. */
export interface News {
  readonly name: string
  /** A formula in the coefficients, `shock`, `level` and the regressors. */
  readonly value: Expression
  /** Its value before the sample: a formula in the coefficients, `presample` and averages. */
  readonly before: Expression
}

/** A formula in the coefficients times the news `lag` periods earlier, or times the component itself then. */
export interface LaggedTerm {
  readonly coefficient: Expression
  readonly source: News | "itself"
  readonly lag: number
  /**
   * Makes it a long lag: a sum over every lag up to `lag`, weighted by the last of these recurrences, each of which is
   * linear in its own past. It is all of its component, its coefficient is 1, and its news is `presample` before the sample.
   */
  readonly everyLag?: ReadonlyArray<Recurrence>
}

/** News may depend on `level` only where there is one component, with one lag. */
export interface Component {
  readonly name: string
  readonly constant?: Expression | undefined
  readonly terms: ReadonlyArray<LaggedTerm>
  readonly before: Expression
}

/** A linear formula that must not be negative. */
export interface Restriction {
  readonly slack: Expression
  /** What it bounds. `stability` and `memory` are safeguards: they bind estimates only, unless those are `unrestricted`. */
  readonly kind: "intercept" | "news" | "decay" | "power" | "stability" | "memory"
  /** Said of parameters that break it. */
  readonly rule: string
  /** Whether a slack of 0 breaks it too. */
  readonly strict?: boolean
  /** The least slack that an estimate keeps. */
  readonly margin?: number
  /** Whether the likelihood tends to plunge near it, so that a search should come near by stages. */
  readonly steep?: boolean | undefined
  /** Whether the warning on an estimate that lies on it gives the rule, as it should for a bound that is not plain. */
  readonly isNamedWhenBinding?: boolean
}

/** The coefficients that are not estimated. A number is in the user's units, and a formula may take sample averages. */
export type Ties = Readonly<Record<string, Expression | number>>

/** An equation of one form, in formulas. Where a change of coefficients leaves one out, it stays as it is. */
export interface Definition {
  /** δ, or null if the level is log σ². */
  readonly power: Expression | null
  /** σ, from `level`. */
  readonly volatility: Expression
  /** What the news take for the shock, if that is not the shock itself. Its mean square is the usual presample. */
  readonly adjustedShock?: Expression
  /** The level is this plus the components. */
  readonly offset?: Expression | undefined
  readonly components: ReadonlyArray<Component>
  readonly restrictions: ReadonlyArray<Restriction>
  /**
   * The coefficients that follow from others, by name. Each formula is linear and holds in any units, as
   * `{ beta1: subtract(1, alpha) }` does.
   */
  readonly ties?: Ties
  /** How far shocks move the level. It is linear, and 0 only if they do not move it at all. */
  readonly response: Expression
  /** The coefficients that give `factor` times the volatility on the same returns. */
  readonly rescale: (factor: Expression) => Partial<Symbols>
  /** The coefficients for returns multiplied by `unit`, and regressors each by their own: the same-day ones last. */
  readonly inUnits: (unit: Expression, regressorUnits: ReadonlyArray<Expression>) => Partial<Symbols>
  /** To the paper's scale form, with σ in the place of ω, and back. */
  readonly toScaleForm: Partial<Symbols>
  readonly fromScaleForm: Partial<Symbols>
  /**
   * Where the likelihood has a curved ridge, along which Newton's method would crawl: coordinates that straighten it.
   * They take the coefficients' places, and `slacks` are linear formulas in them that must not be negative. Those need
   * only be near the restrictions, since an optimisation ends in the coefficients.
   */
  readonly straightened?:
    | {
        readonly to: Partial<Symbols>
        readonly from: Partial<Symbols>
        readonly slacks: ReadonlyArray<Expression>
        /** One more, which is `steep` as a restriction can be. */
        readonly steepSlack?: Expression
      }
    | undefined
  /** Whether the news have a kink or a cusp where the shock is 0. */
  readonly kinked?: boolean
}

export interface Equation<Name extends string = string> {
  readonly name: Name
  readonly label: (form: Form) => string
  /** Those it has besides ω, α, β and ξ. */
  readonly coefficients: ReadonlyArray<Key>
  readonly lacksAlpha?: boolean
  /** What its coefficients mean, where that is not what the table of coefficients says. */
  readonly meanings?: Partial<Record<Key, string>>
  /**
   * Present if a shock fades as a power of the lag. Then there is no half-life, and a long-run level would come only from
   * where the lags are cut. Persistence is that of the uncut lags.
   */
  readonly longMemory?: { readonly persistence: (coefficients: Coefficients<number>) => number }
  /** Whether it has orders other than (1,1). */
  readonly anyOrders?: boolean
  /** If δ can be chosen: its value when it is not, or undefined to estimate it, and the values allowed. */
  readonly power?: { readonly usual?: number; readonly accepts: (power: number) => boolean; readonly rule: string }
  readonly define: (symbols: Symbols, form: Form) => Definition
  /** Where the search begins on returns of variance 1: the usual start, then those of the multistart. ξ starts at 0. */
  readonly starts: (form: Form, sample: { readonly hasOutlier: boolean }) => ReadonlyArray<Coefficients<number>>
  /** A start for maxima of long memory and faint news that GJR has nothing like, so that a scan of GJR misses them. */
  readonly unscannedStart?: Coefficients<number>
  /** The largest models nested in it, lower orders and fewer regressors aside. What they lack is 0. */
  readonly nested?: (form: Form) => ReadonlyArray<Partial<Form> & { readonly name?: string }>
  /** Persistence and forecasts. An equation for a power of σ needs none: they follow from its definition. */
  readonly dynamics?: (coefficients: Coefficients<number>, law: Law) => Dynamics
  /** Whether forecasts take nothing from the shocks' law but the negative shocks' share of the variance. */
  readonly needsOnlyNegativeShare?: boolean
  /** Whether ω can be set from sample means, so that the mean of σ² is that of the squared shocks. */
  readonly canTargetVariance?: boolean
  /** Whether its persistence is 1 by construction. */
  readonly isIntegrated?: boolean
  /** Whether some multiple of its volatility is outside the family. It then has only sandwich standard errors. */
  readonly openUnderScale?: boolean
  /** Whether `compareModels` leaves it out, unless it is the model that was asked for. */
  readonly notCompared?: boolean
  /** Whether `fit` estimates it with a penalty, and so by no other method. */
  readonly penalized?: boolean
  /** Whether, at orders (1,1), it is one of the equations whose likelihood the search scans over β. */
  readonly isScanned?: boolean
}

/** A list's coefficients on lags 1, 2 and so on of one source. */
export const lagged = (coefficients: ReadonlyArray<Expression>, source: LaggedTerm["source"]): Array<LaggedTerm> =>
  coefficients.map((coefficient, index) => ({ coefficient, source, lag: index + 1 }))

/** Each weight times a function of its regressor a period earlier. Before the sample, that is its average. */
export const regressorTerms = (
  weights: ReadonlyArray<Expression>,
  transform: (x: Expression) => Expression
): Array<LaggedTerm> =>
  weights.flatMap((weight, index) => {
    const value = transform(regressor(index))
    return lagged([weight], { name: regressorNewsName(index), value, before: average(value) })
  })

/** A component that stands, before the sample, at its fixed point for the news there. */
export const settled = (name: string, terms: ReadonlyArray<LaggedTerm>, decay: Expression): Component => {
  const inputs = terms.map(({ coefficient, source }) => multiply(coefficient, (source as News).before))
  return { name, terms: [...terms, ...lagged([decay], "itself")], before: divide(add(...inputs), subtract(1, decay)) }
}

export const notNegative = (values: ReadonlyArray<Expression>, kind: Restriction["kind"], name: string) =>
  values.map((slack): Restriction => ({ slack, kind, rule: `${name} cannot be negative` }))

export const belowOne = (value: Expression, rule: string, margin = 1e-8): Restriction => ({
  slack: subtract(1, value),
  kind: "decay",
  rule,
  strict: true,
  margin,
  steep: true
})

/** The least ω, for returns of variance 1. It stands for ω > 0. */
const omegaFloor = 1e-12

export const positiveIntercept = (omega: Expression): Restriction => ({
  slack: omega,
  kind: "intercept",
  rule: "omega must be above 0",
  strict: true,
  margin: omegaFloor,
  steep: true
})

/**
 * What all equations for σ^δ share. ω and the `weights` grow as the δth power of σ's scale, and `more` gives any other
 * coefficient that moves with it.
 */
export const powerOfVolatility = (
  p: Symbols,
  delta: Term,
  weights: ReadonlyArray<Key>,
  more: (factor: Expression) => Partial<Symbols> = () => ({})
) => {
  const times = (growth: Expression): Partial<Symbols> =>
    Object.fromEntries(
      ["omega" as const, ...weights].map((key) => {
        const value = p[key]
        return [key, "id" in value ? multiply(growth, value) : value.map((entry) => multiply(growth, entry))]
      })
    )
  const rescale = (factor: Expression) => ({ ...times(power(factor, delta)), ...more(factor) })
  const ofVariance = (variance: Expression): Expression => power(variance, multiply(0.5, delta))
  const perRegressor = (unit: Expression, units: ReadonlyArray<Expression>) => (weight: Expression, index: number) =>
    multiply(weight, ofVariance(divide(square(unit), units[index])))
  const sigma = power(p.omega, reciprocal(delta))
  return {
    definition: {
      power: of(delta),
      volatility: power(level, reciprocal(delta)),
      rescale,
      inUnits: (unit, regressorUnits) => ({
        omega: multiply(p.omega, power(unit, delta)),
        xi: p.xi.map(perRegressor(unit, regressorUnits)),
        psi: p.psi.map(perRegressor(unit, regressorUnits))
      }),
      toScaleForm: { ...times(reciprocal(p.omega)), ...more(reciprocal(sigma)), omega: sigma },
      fromScaleForm: { ...rescale(p.omega), omega: power(p.omega, delta) }
    } satisfies Partial<Definition>,
    /** The δth power of a volatility, from its variance. */
    ofVariance,
    /** News of the δth power of shocks. Before the sample it is its average, moved to the presample's scale. */
    news: (name: string, value: Expression): News => ({
      name,
      value,
      before: multiply(average(value), ofVariance(divide(presample, average(square(shock)))))
    })
  }
}

/** The size of a fall, and 0 for a rise. */
export const fall = multiply(0.5, add(abs(shock), negate(shock)))
