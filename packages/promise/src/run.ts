import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Predicate from "effect/Predicate"

/** `A` as JSON holds it: a `Float64Array` at any depth is a list of numbers, and an absent criterion is null. */
export type Plain<A> = A extends Float64Array
  ? Array<number>
  : A extends object
    ? { [Key in keyof A]: Key extends "aic" | "bic" | "hqic" ? number | null : Plain<A[Key]> }
    : A

type Copies = WeakMap<object, unknown>

/** JSON has no negative zero, and no NaN. */
const plainNumber = (value: number): number | null => (Number.isNaN(value) ? null : value + 0)

/** A list that holds only numbers is stored unboxed, so the rare nulls are put in afterwards. */
const listOf = (values: Float64Array): Array<number | null> => {
  const list = new Array<number>(values.length)
  let hasNaN = false
  for (let t = 0; t < values.length; t++) {
    list[t] = values[t] + 0
    if (Number.isNaN(values[t])) hasNaN = true
  }
  return hasNaN ? list.map(plainNumber) : list
}

const copy = (value: unknown, fits?: Copies): unknown => {
  if (typeof value === "number") return plainNumber(value)
  if (typeof value !== "object" || value === null) return value
  if (value instanceof Float64Array) return listOf(value)
  if (Array.isArray(value)) return value.map((inner) => copy(inner, fits))
  const plain: Record<string, unknown> = {}
  for (const key of Object.keys(value)) {
    const inner = (value as Record<string, object | undefined>)[key]
    if (inner === undefined) continue
    if (fits && key === "fit" && !fits.has(inner)) fits.set(inner, copy(inner))
    const copied = fits && key === "fit" ? fits.get(inner) : copy(inner, fits)
    // A column or an asset may have this name, and assigning to it would set the prototype.
    if (key === "__proto__")
      Object.defineProperty(plain, key, { value: copied, enumerable: true, writable: true, configurable: true })
    else plain[key] = copied
  }
  return plain
}

/** A copy that `JSON.stringify` and `JSON.parse` leave as it is. With `fits`, each `fit` in it is copied only once. */
export const toPlain = <A>(value: A, fits?: Copies): Plain<A> => copy(value, fits) as Plain<A>

/** The abort `signal`, which every operation takes beside its own options. */
export interface Abortable {
  /** Stops the work. The promise then rejects with the signal's reason. */
  readonly signal?: AbortSignal | undefined
}

/** Each operation takes what its Effect equivalent takes, so that the two cannot drift apart. */
export type Input<Operation extends (...args: never) => unknown> = Parameters<Operation>[0]
export type Options<Operation extends (...args: never) => unknown> = NonNullable<Parameters<Operation>[1]> & Abortable

/** Options that are not an object go on as they are, for the operation to refuse. */
const withoutSignal = <Options>(options: Options): Options => {
  if (!Predicate.hasProperty(options, "signal")) return options
  const { signal: _, ...rest } = options
  return rest as Options
}

/** Runs an Effect. A failure is thrown as it is, with no wrapper of Effect's. */
export const settle = async <A, E>(effect: Effect.Effect<A, E>, signal: AbortSignal | undefined): Promise<A> => {
  signal?.throwIfAborted()
  const exit = await Effect.runPromiseExit(effect, { signal })
  signal?.throwIfAborted()
  if (Exit.isFailure(exit)) throw Cause.squash(exit.cause)
  return exit.value
}

/** Runs an operation on its options, less their `signal`. */
export const run = async <Options extends Abortable, A, E>(
  options: Options,
  operation: (options: Options) => Effect.Effect<A, E>
): Promise<Plain<A>> => toPlain(await settle(operation(withoutSignal(options)), options?.signal ?? undefined))
