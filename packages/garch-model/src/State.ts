/** What a recursion remembers, as plain data and as named lists. */
import * as Schema from "effect/Schema"
import type { MeanCoefficients } from "./MeanModel.js"
import type { VarianceModel } from "./VarianceModel.js"

const History = Schema.Array(Schema.Finite.pipe(Schema.nonNegative()))

/** All that the recursion remembers, newest first. A list that the model does not use is empty. */
export const State = Schema.Struct({
  /** The last p squared shocks. */
  squaredShocks: History,
  /** For GJR, the same with 0 for each shock that was not negative. */
  negativeSquaredShocks: History,
  /** The last q variances. */
  variances: History,
  /** Whatever else the equation, its regressors and an ARMA mean remember, by name. */
  lags: Schema.optional(Schema.Record({ key: Schema.String, value: Schema.Array(Schema.Finite) }))
})
export type State = typeof State.Type

const hasOwnKey = (name: string): name is "squaredShocks" | "negativeSquaredShocks" | "variances" =>
  name !== "lags" && name in State.fields

export const read = (state: State, name: string): ReadonlyArray<number> =>
  hasOwnKey(name) ? state[name] : (state.lags?.[name] ?? [])

export const fromLists = (lists: ReadonlyArray<readonly [name: string, values: ReadonlyArray<number>]>): State => {
  const others = lists.filter(([name, values]) => !hasOwnKey(name) && values.length > 0)
  return {
    squaredShocks: [],
    negativeSquaredShocks: [],
    variances: [],
    ...Object.fromEntries(lists.filter(([name]) => hasOwnKey(name))),
    ...(others.length > 0 && { lags: Object.fromEntries(others) })
  }
}

export interface Memory {
  readonly name: string
  readonly length: number
}

/** The lists of a model's state: its news, its components, the returns less μ, and the shocks. */
export const memories = (
  { news, definition }: VarianceModel,
  { ar = [], ma = [] }: MeanCoefficients<unknown>
): Array<Memory> => {
  const lengths = new Map([...news, ...definition.components].map(({ name }) => [name, 0]))
  for (const component of definition.components) {
    for (const { source, lag } of component.terms) {
      const { name } = source === "itself" ? component : source
      lengths.set(name, Math.max(lag, lengths.get(name) ?? 0))
    }
  }
  lengths.set("deviations", ar.length).set("shocks", ma.length)
  return Array.from(lengths, ([name, length]) => ({ name, length }))
}
