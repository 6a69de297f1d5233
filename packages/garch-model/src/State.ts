/** What a recursion remembers, as plain data and as named lists. */
import * as Schema from "effect/Schema"
import type * as Types from "effect/Types"
import type { MeanModel } from "./MeanModel.js"
import { perModel } from "./perModel.js"
import type { VarianceModel } from "./VarianceModel.js"

const History = Schema.Array(Schema.Finite.pipe(Schema.nonNegative()))

/** The past values that the variance recursion needs, newest first. A list that the model does not use is empty. */
export const State = Schema.Struct({
  /** The last p squared shocks. */
  squaredShocks: History,
  /** For GJR, the same with 0 for each shock that was not negative. */
  negativeSquaredShocks: History,
  /** The last q variances. */
  variances: History,
  /** Whatever else the equation, its regressors and the mean remember, by name. */
  lags: Schema.optional(Schema.Record({ key: Schema.String, value: Schema.Array(Schema.Finite) }))
})
export type State = typeof State.Type

const hasOwnKey = (name: string): name is "squaredShocks" | "negativeSquaredShocks" | "variances" =>
  name === "squaredShocks" || name === "negativeSquaredShocks" || name === "variances"

export const read = (state: State, name: string): ReadonlyArray<number> =>
  hasOwnKey(name) ? state[name] : (state.lags?.[name] ?? [])

export type Lists = ReadonlyArray<readonly [name: string, values: ReadonlyArray<number>]>

export const fromLists = (lists: Lists): State => {
  const state: Types.Mutable<State> = { squaredShocks: [], negativeSquaredShocks: [], variances: [] }
  const others: Record<string, ReadonlyArray<number>> = {}
  for (const { 0: name, 1: values } of lists) {
    if (hasOwnKey(name)) state[name] = values
    else if (values.length > 0) state.lags = Object.assign(others, { [name]: values })
  }
  return state
}

export interface Memory {
  readonly name: string
  readonly length: number
}

/** The lists of an equation's state: its news and its components. */
const varianceMemories = perModel(({ news, definition }: VarianceModel): ReadonlyArray<Memory> => {
  const lengths = new Map([...news, ...definition.components].map(({ name }) => [name, 0]))
  for (const component of definition.components) {
    for (const { source, lag } of component.terms) {
      const { name } = source === "itself" ? component : source
      lengths.set(name, Math.max(lag, lengths.get(name) ?? 0))
    }
  }
  return Array.from(lengths, ([name, length]) => ({ name, length }))
})

/** The same, followed by the mean's. */
export const memories = (model: VarianceModel, { p, q }: MeanModel): Array<Memory> => [
  ...varianceMemories(model),
  { name: "deviations", length: p },
  { name: "shocks", length: q }
]
