/**
 * Every group of coefficients. Types, schemas, covariances, tables and CSV columns follow from these two tables, in
 * their order. The entries of a list are named `alpha1`, `alpha2` and so on.
 */
import * as Schema from "effect/Schema"
import { type Expression, variable } from "./Expression.js"

const ofMean = {
  mu: { list: false, meaning: "mean return" },
  slope: { list: true, meaning: "effect of a regressor on the mean" },
  premium: { list: false, meaning: "effect of risk on the mean" },
  ar: { list: true, meaning: "weight of a past return" },
  ma: { list: true, meaning: "weight of a past shock" }
} as const

/** `list` names the entry of an equation's `Form` that gives the list's length. */
const ofVariance = {
  omega: { list: false, meaning: "constant term" },
  alpha: { list: "p", meaning: "reaction to a shock" },
  gamma: { list: "p", meaning: "asymmetry of falls and rises" },
  beta: { list: "q", meaning: "memory of past volatility" },
  delta: { list: false, meaning: "power of the volatility" },
  phi: { list: false, meaning: "slow reaction to a shock" },
  d: { list: false, meaning: "long memory" },
  rho: { list: false, meaning: "slow memory" },
  xi: { list: "regressors", meaning: "weight of a regressor" },
  psi: { list: "regressors", meaning: "its slow weight" },
  factor: { list: "factors", meaning: "log of a ratio of variances" },
  shift: { list: "shifts", meaning: "change in the constant term" }
} as const

export const groups = { ...ofMean, ...ofVariance }

export type MeanKey = keyof typeof ofMean
export type Key = keyof typeof ofVariance

export const meanKeys = Object.keys(ofMean) as ReadonlyArray<MeanKey>
export const keys = Object.keys(ofVariance) as ReadonlyArray<Key>
const allKeys = [...meanKeys, ...keys]

type OneOrList<K extends MeanKey | Key, One, List> = (typeof groups)[K]["list"] extends false ? One : List
type Values<Keys extends MeanKey | Key, A> = { readonly [K in Keys]?: OneOrList<K, A, ReadonlyArray<A>> | undefined }

/** A value for each coefficient of an equation. */
export interface Coefficients<A> extends Values<Key, A> {
  readonly omega: A
  readonly alpha: ReadonlyArray<A>
  readonly beta: ReadonlyArray<A>
}

export type MeanCoefficients<A> = Values<MeanKey, A>

export interface WithMean<A> extends Coefficients<A>, MeanCoefficients<A> {}

/** A schema's optional fields for some groups. */
export const fields = <Keys extends MeanKey | Key, S extends Schema.Schema.Any>(some: ReadonlyArray<Keys>, entry: S) =>
  Object.fromEntries(some.map((key) => [key, Schema.optional(groups[key].list ? Schema.Array(entry) : entry)])) as {
    [K in Keys]: Schema.optional<OneOrList<K, S, Schema.Array$<S>>>
  }

/** The groups that follow β, which have the same names in the scale form. */
export const furtherKeys = keys.slice(keys.indexOf("beta") + 1) as ReadonlyArray<
  Exclude<Key, "omega" | "alpha" | "gamma" | "beta">
>

const isList = <A>(value: A | ReadonlyArray<A>): value is ReadonlyArray<A> => Array.isArray(value)

/** Each value changed, given its name. Any other key is left out. */
export const map = <A, B>(values: WithMean<A>, change: (value: A, name: string) => B): WithMean<B> => {
  const changed: Partial<Record<keyof WithMean<B>, B | ReadonlyArray<B>>> = {}
  for (const key of allKeys) {
    const value = values[key]
    if (value === undefined) continue
    changed[key] = isList(value) ? value.map((entry, index) => change(entry, key + (index + 1))) : change(value, key)
  }
  return changed as WithMean<B>
}

/** Each value with its name, the mean's first. */
export const entries = <A>(values: WithMean<A>): Array<readonly [name: string, value: A]> => {
  const found: Array<readonly [string, A]> = []
  map(values, (value, name) => found.push([name, value]))
  return found
}

/** Coefficients under the names that the scale form gives them. */
export const renamedForScaleForm = <A>({ omega, alpha, gamma, beta, ...rest }: WithMean<A>) => ({
  sigma: omega,
  a: alpha,
  ...(gamma && { g: gamma }),
  b: beta,
  ...rest
})

const scaleFormKeys: Readonly<Record<string, string>> = { omega: "sigma", alpha: "a", gamma: "g", beta: "b" }

/** `a1` for `alpha1`, and so on. */
export const scaleFormName = (name: string): string => name.replace(/^[a-z]+/, (key) => scaleFormKeys[key] ?? key)

/** How many regressors there are of each kind. */
type Counts = { readonly [Kind in "regressors" | "factors" | "shifts"]?: number | undefined }

/** All the keys of an equation that lists these as its own. Those of regressors are there only if regressors are. */
export const keysOf = (own: ReadonlyArray<Key>, counts: Counts): Array<Key> =>
  (["omega", "alpha", "beta", "xi", "factor", "shift", ...own] as const).filter((key) => {
    const { list } = groups[key]
    return list === false || list === "p" || list === "q" || counts[list]
  })

/** The variables of a list. */
export const variables = (key: MeanKey | Key, length: number): Array<Expression> =>
  Array.from({ length }, (_, index) => variable(key + (index + 1)))

/** Named coefficients as a vector. */
export interface Layout<Named> {
  /** The name and the variable of each entry. */
  readonly names: ReadonlyArray<string>
  readonly symbols: ReadonlyArray<Expression>
  /** The vector as named coefficients, with any that are constants. */
  readonly split: (values: ReadonlyArray<number>) => Named
  /** The reverse. A coefficient that is absent is 0. */
  readonly join: (coefficients: Values<MeanKey | Key, number>) => Array<number>
  /** The same for formulas. A coefficient that is absent stays its variable. */
  readonly inOrder: (changes: Values<MeanKey | Key, Expression>) => Array<Expression>
}

/** The layout of coefficients that are variables. A single one may be a constant, such as a fixed δ, and has no entry. */
export const layout = <Named>(given: Values<MeanKey | Key, Expression>): Layout<Named> => {
  const free = entries(given as WithMean<Expression>).filter(([, { operation }]) => operation === "variable")
  const symbols = free.map(([, symbol]) => symbol)
  const places = allKeys.flatMap((key) => {
    const own = given[key]
    return own ? [{ key, own, at: symbols.indexOf(isList(own) ? own[0] : own) }] : []
  })
  return {
    names: free.map(([name]) => name),
    symbols,
    split: (values) => {
      const named: Record<string, number | Array<number>> = {}
      for (const { key, own, at } of places) {
        named[key] = isList(own) ? values.slice(at, at + own.length) : at < 0 ? own.value : values[at]
      }
      return named as Named
    },
    join: (coefficients) => {
      const values: Array<number> = []
      for (const { key, own, at } of places) {
        const value = coefficients[key] ?? 0
        const length = at < 0 ? 0 : isList(own) ? own.length : 1
        for (let i = 0; i < length; i++) values.push(isList(value) ? (value[i] ?? 0) : value)
      }
      return values
    },
    inOrder: (changes) => places.flatMap(({ key, own, at }) => (at < 0 ? [] : (changes[key] ?? own)))
  }
}
