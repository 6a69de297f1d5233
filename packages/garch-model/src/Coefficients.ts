/** The names that variance equations give their coefficients. Results, covariances and tables all follow this order. */
import * as Schema from "effect/Schema"

/** A value for each coefficient of an equation. Those of a list are named `alpha1`, `alpha2` and so on. */
export interface Coefficients<A> {
  readonly omega: A
  readonly alpha: ReadonlyArray<A>
  readonly gamma?: ReadonlyArray<A> | undefined
  readonly beta: ReadonlyArray<A>
  /** The power δ of σ that the equation follows. */
  readonly delta?: A | undefined
  /** The weight and the decay of a slow component. */
  readonly phi?: A | undefined
  readonly rho?: A | undefined
  /** The weight of each regressor. */
  readonly xi?: ReadonlyArray<A> | undefined
  /** Its weight in a slow component, if that takes regressors too. */
  readonly psi?: ReadonlyArray<A> | undefined
}

export type Key = keyof Coefficients<unknown>

/** What tells the length of each list. A single number has null. */
export const lengths = {
  omega: null,
  alpha: "p",
  gamma: "p",
  beta: "q",
  delta: null,
  phi: null,
  rho: null,
  xi: "regressors",
  psi: "regressors"
} as const satisfies Record<Key, string | null>

export const keys = Object.keys(lengths) as ReadonlyArray<Key>

/** The schema's fields for the coefficients that follow β. */
export const furtherFields = <S extends Schema.Schema.Any>(entry: S) => ({
  delta: Schema.optional(entry),
  phi: Schema.optional(entry),
  rho: Schema.optional(entry),
  xi: Schema.optional(Schema.Array(entry)),
  psi: Schema.optional(Schema.Array(entry))
})

/** The same, and the coefficients of the mean. */
export interface WithMean<A> extends Coefficients<A> {
  readonly mu?: A | undefined
  readonly ar?: ReadonlyArray<A> | undefined
  readonly ma?: ReadonlyArray<A> | undefined
}

const allKeys = ["mu", "ar", "ma", ...keys] as const

const isList = <A>(value: A | ReadonlyArray<A>): value is ReadonlyArray<A> => Array.isArray(value)

/** Each value changed, given its name. Any other key is left out. */
export const map = <A, B>(values: WithMean<A>, change: (value: A, name: string) => B): WithMean<B> => {
  const changed: Partial<Record<keyof WithMean<B>, B | ReadonlyArray<B>>> = {}
  for (let i = 0; i < allKeys.length; i++) {
    const key = allKeys[i]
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

/** All the keys of an equation that lists these as its own. Those of regressors are there only if regressors are. */
export const keysOf = (own: ReadonlyArray<Key>, regressors: number): Array<Key> =>
  (["omega", "alpha", "beta", "xi", ...own] as const).filter((key) => regressors > 0 || lengths[key] !== "regressors")
