import { InvalidRiskOption } from "@effect-garch/forecast"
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

const copy = (value: unknown, fits?: Copies): unknown => {
  // JSON has no negative zero, and no NaN.
  if (value === 0) return 0
  if (Number.isNaN(value)) return null
  if (typeof value !== "object" || value === null) return value
  if (value instanceof Float64Array) return Array.from(value, (inner) => copy(inner))
  if (Array.isArray(value)) return value.map((inner) => copy(inner, fits))
  const entries: Array<[string, unknown]> = []
  for (const [key, inner] of Object.entries(value)) {
    if (inner === undefined) continue
    if (fits && key === "fit" && !fits.has(inner)) fits.set(inner, copy(inner))
    entries.push([key, fits && key === "fit" ? fits.get(inner) : copy(inner, fits)])
  }
  return Object.fromEntries(entries)
}

/** A copy that `JSON.stringify` and `JSON.parse` leave as it is. With `fits`, each `fit` in it is copied only once. */
export const toPlain = <A>(value: A, fits?: Copies): Plain<A> => copy(value, fits) as Plain<A>

/** The abort `signal`, which every operation takes beside its own options. */
export interface Abortable {
  /** Stops the work. The promise then rejects with the signal's reason. */
  readonly signal?: AbortSignal | undefined
}

/** Options that are not an object go on as they are, for the operation to refuse. */
const withoutSignal = <Options>(options: Options): Options => {
  if (!Predicate.hasProperty(options, "signal")) return options
  const { signal: _, ...rest } = options
  return rest as Options
}

/** `run`, for an operation whose only option is `signal`. Any other would be ignored, so it is refused. */
export const runWithSignal = <A, E>(options: Abortable, operation: () => Effect.Effect<A, E>): Promise<Plain<A>> =>
  run(options, (rest): Effect.Effect<A, E | InvalidRiskOption> => {
    const [option] = Object.entries(rest ?? {}).flatMap(([key, value]) => (value === undefined ? [] : [key]))
    return option === undefined
      ? operation()
      : new InvalidRiskOption({ option, reason: "is not an option. The only option here is signal" })
  })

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
