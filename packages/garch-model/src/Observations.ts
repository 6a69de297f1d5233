/** What every operation takes as its data, and the one check of it. */
import { checkDates, type Dates, type InvalidDates, type Times } from "@effect-garch/time/Times"
import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
import * as Schema from "effect/Schema"
import { endsWith, LastPrice } from "./LastPrice.js"
import type { Regressors } from "./regressors.js"

/** Returns, oldest first, alone or with their dates and regressors. A `Series` from `effect-garch/market-data` will do. */
export type Observations =
  | ArrayLike<number>
  | {
      readonly returns: ArrayLike<number>
      readonly dates?: Dates | null | undefined
      readonly regressors?: Regressors | undefined
      /** The values of same-day regressors in the periods after the last return, which forecasts need. */
      readonly coming?: Regressors | undefined
    }

/** What the reader of a file says of the returns that it found there. */
export interface FileSource {
  readonly column: string | number
  readonly kind: "prices" | "returns"
  readonly differenced?: true | undefined
  readonly priceRegressors?: ReadonlyArray<string> | undefined
  readonly assumptions: ReadonlyArray<string>
  readonly warnings: ReadonlyArray<{ readonly _tag: string; readonly message: string }>
}

/** Returns, with any regressors. A model checks those that it names. */
export interface Sample {
  readonly returns: Float64Array
  readonly regressors?: Regressors | undefined
  /** The regressors that nobody asked for, and that were read because the file has them. */
  readonly optionalRegressors?: ReadonlyArray<string> | undefined
}

/** Rows `from` to `to` of a sample. */
export const slice = ({ returns, regressors, optionalRegressors }: Sample, from: number, to?: number) => ({
  returns: returns.subarray(from, to),
  ...(optionalRegressors && { optionalRegressors }),
  ...(regressors && {
    regressors: Object.fromEntries(
      Object.entries(regressors).map(([name, values]) => [name, toFloats(values).subarray(from, to)])
    )
  })
})

const toFloats = (values: ArrayLike<number>): Float64Array =>
  values instanceof Float64Array ? values : Float64Array.from(values)

/** Observations whose returns are finite, and whose dates are real and in order. */
export interface Checked extends Sample {
  readonly times: Times | null
  /** Set if they came with the price that they end with. */
  readonly lastPrice?: LastPrice | undefined
  readonly coming?: Regressors | undefined
  /** Set if they were a file's `Series`. */
  readonly file?: FileSource | undefined
  /** Keys that held a value for each return, but that no operation reads, such as `date` for `dates`. */
  readonly otherColumns?: ReadonlyArray<string> | undefined
}

/**
 * The return at `index` is NaN, infinite or not a number. Remove or correct it: files may have gaps, but arrays may
 * not. An `index` of −1 means that there was no list of returns.
 */
export class NonFiniteReturn extends Schema.TaggedError<NonFiniteReturn>()("NonFiniteReturn", {
  index: Schema.Int,
  value: Schema.String
}) {
  override get message(): string {
    return this.index < 0
      ? `Expected a list of returns, or { returns, dates } with a list in each, but found ${this.value}. One return is a list too: [-1.2].`
      : `The value at index ${this.index} is ${this.value}, not a finite number. Remove or correct it.`
  }
}

/** How the check of what comes with the returns can fail. Bare returns add nothing to an operation's errors. */
export type ObservationsError<Given> = Given extends ArrayLike<number> ? never : InvalidDates

const areFinite = (values: Float64Array): boolean => {
  // x − x is 0, unless x is NaN or infinite.
  for (let t = 0; t < values.length; t++) if (values[t] - values[t] !== 0) return false
  return true
}

const isList = (value: unknown): value is ArrayLike<unknown> =>
  typeof value === "object" && Predicate.hasProperty(value, "length") && Number.isInteger(value.length)

const describe = (value: unknown): string => {
  if (value === null || value === undefined) return String(value)
  if (typeof value !== "object") return `a ${typeof value}`
  const keys = Object.keys(value).slice(0, 8)
  return keys.length > 0 ? `an object with the keys ${keys.join(", ")}` : `an object (${value.constructor?.name})`
}

/** The returns as a new array, or the first that is not a finite number. */
export const copyReturns = (returns: ArrayLike<number>): Float64Array | NonFiniteReturn => {
  if (returns instanceof Float64Array && areFinite(returns)) return new Float64Array(returns)
  if (!isList(returns)) return new NonFiniteReturn({ index: -1, value: describe(returns) })
  const values = new Float64Array(Math.max(0, returns.length))
  for (let index = 0; index < values.length; index++) {
    const value = returns[index]
    if (!Number.isFinite(value)) {
      const shown = typeof value === "number" || value == null ? String(value) : `of type ${typeof value}`
      return new NonFiniteReturn({ index, value: shown })
    }
    values[index] = value
  }
  return values
}

const isFromFile = (observations: unknown): observations is FileSource =>
  ["column", "kind", "assumptions", "warnings"].every((key) => Predicate.hasProperty(observations, key))

/** The lists that a file's `Series` and a `Simulation` have. */
const knownLists = [
  "returns",
  "dates",
  "assumptions",
  "warnings",
  "range",
  "optionalRegressors",
  "priceRegressors",
  "volatilities"
]

/**
 * The regressors, with the `range` that a file's `Series` offers. A program may cut the returns of a `Series` without
 * knowing of its range, which then no longer matches them.
 */
const regressorsOf = (given: Omit<Sample, "returns"> & { readonly range?: ArrayLike<number> }, count: number) => {
  const { range, optionalRegressors } = given
  const regressors = isList(given.regressors) ? undefined : (given.regressors ?? undefined)
  return range?.length === count
    ? { regressors: { range, ...regressors }, optionalRegressors: ["range"] }
    : { regressors, ...(optionalRegressors && { optionalRegressors }) }
}

const isLastPrice = Schema.is(LastPrice)

const lastPriceOf = (given: object, returns: Float64Array, times: Times | null) => {
  const lastPrice = "lastPrice" in given ? given.lastPrice : undefined
  const last = returns.length - 1
  return isLastPrice(lastPrice) && endsWith(lastPrice, returns[last], times?.milliseconds[last]) && { lastPrice }
}

const check = (given: Observations): Effect.Effect<Checked, NonFiniteReturn | InvalidDates> => {
  const isBare = !(Predicate.isObject(given) && "returns" in given)
  const returns = copyReturns(isBare ? given : given.returns)
  if (returns instanceof NonFiniteReturn) return returns
  if (isBare) return Effect.succeed({ returns, times: null })
  const file = isFromFile(given) ? given : undefined
  const otherColumns = Object.entries(given).flatMap(([key, value]) =>
    isList(value) && !knownLists.includes(key) && (value.length === returns.length || key === "regressors") ? [key] : []
  )
  return Effect.map(checkDates(given.dates, returns.length), (times) => ({
    returns,
    times,
    file,
    ...lastPriceOf(given, returns, times),
    ...("coming" in given && given.coming && { coming: given.coming }),
    ...regressorsOf(given, returns.length),
    ...(otherColumns.length > 0 && { otherColumns })
  }))
}

/** Checks and copies what an operation was given. */
export const checkObservations = <Given extends Observations>(observations: Given) =>
  Effect.suspend(() => check(observations)) as Effect.Effect<Checked, NonFiniteReturn | ObservationsError<Given>>
