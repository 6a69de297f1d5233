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

/** Each group with the names of its entries, as far as any have been asked for. */
const namedGroups = allKeys.map((key) => ({ key, names: [] as Array<string> }))

/** Each value changed, given its name. Any other key is left out. */
export const map = <A, B>(values: WithMean<A>, change: (value: A, name: string) => B): WithMean<B> => {
  const changed: Partial<Record<keyof WithMean<B>, B | ReadonlyArray<B>>> = {}
  for (let i = 0; i < namedGroups.length; i++) {
    const { key, names } = namedGroups[i]
    const value = values[key]
    if (value === undefined) continue
    if (isList(value)) {
      while (names.length < value.length) names.push(key + (names.length + 1))
      const list: Array<B> = []
      for (let lag = 0; lag < value.length; lag++) list.push(change(value[lag], names[lag]))
      changed[key] = list
    } else changed[key] = change(value, key)
  }
  return changed as WithMean<B>
}

/** Each value with its name, the mean's first. */
export const entries = <A>(values: WithMean<A>): Array<readonly [name: string, value: A]> => {
  const found: Array<readonly [string, A]> = []
  map(values, (value, name) => found.push([name, value]))
  return found
}

type InScaleForm<A> = Omit<WithMean<A>, "omega" | "alpha" | "gamma" | "beta"> & {
  readonly sigma: A
  readonly a: ReadonlyArray<A>
  readonly g?: ReadonlyArray<A>
  readonly b: ReadonlyArray<A>
}

/** Coefficients under the names that the scale form gives them. */
export const renamedForScaleForm = <A>(values: WithMean<A>) => {
  const renamed: Record<string, unknown> = {}
  for (const key in values) {
    const value = values[key as keyof WithMean<A>]
    if (value !== undefined) renamed[scaleFormKeys[key] ?? key] = value
  }
  return renamed as InScaleForm<A>
}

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
    if (own === undefined) return []
    const [first, length] = isList(own) ? [own[0], own.length] : [own, undefined]
    return [{ key, own, at: symbols.indexOf(first), length, constant: first?.value ?? 0 }]
  })
  return {
    names: free.map(([name]) => name),
    symbols,
    split: (values) => {
      const named: Record<string, number | Array<number>> = {}
      for (let i = 0; i < places.length; i++) {
        const { key, at, length, constant } = places[i]
        named[key] = length !== undefined ? values.slice(at, at + length) : at < 0 ? constant : values[at]
      }
      return named as Named
    },
    join: (coefficients) => {
      const values: Array<number> = []
      for (let i = 0; i < places.length; i++) {
        const { key, at, length = 1 } = places[i]
        const value = coefficients[key] ?? 0
        for (let lag = 0; at >= 0 && lag < length; lag++)
          values.push(typeof value === "number" ? value : (value[lag] ?? 0))
      }
      return values
    },
    inOrder: (changes) => places.flatMap(({ key, own, at }) => (at < 0 ? [] : (changes[key] ?? own)))
  }
}
