/** From an operation of `effect-garch/promise` to one of Effect 4. */
import type * as Garch from "@effect-garch/promise"
import * as Effect from "effect4/Effect"

type Name = keyof Garch.Rejections
type Arguments<N extends Name> = Parameters<(typeof Garch)[N]>
type Result<N extends Name> = Awaited<ReturnType<(typeof Garch)[N]>>

/** Every operation takes its options last. */
type OptionsIndex<Args extends ReadonlyArray<unknown>> =
  Required<Args> extends readonly [...infer Before, unknown] ? Before["length"] : never

/** An Effect is stopped by interruption, so it takes no `signal`. */
type Options<Given> = Given extends object ? Omit<Given, "signal"> : Given

type WithoutSignal<Args extends ReadonlyArray<unknown>> = {
  [Index in keyof Args]: Index extends `${OptionsIndex<Args>}` ? Options<Args[Index]> : Args[Index]
}

/** The operation of this name, with the same arguments and result, and its errors in the type. */
export type Operation<N extends Name> = (
  ...args: WithoutSignal<Arguments<N>>
) => Effect.Effect<Result<N>, Garch.Rejections[N]>

/** Options that are not an object go on as they are, for the operation to refuse. */
export const withSignal = (options: unknown, signal: AbortSignal): unknown =>
  options === undefined || typeof options === "object" ? { ...options, signal } : options

/** A tagged error is a failure, and anything else a defect. */
export const failOrDie = <N extends Name>(thrown: unknown): Effect.Effect<never, Garch.Rejections[N]> =>
  thrown instanceof Error && "_tag" in thrown ? Effect.fail(thrown as Garch.Rejections[N]) : Effect.die(thrown)

/** Nothing starts until the Effect is run, and interruption aborts the work. */
export const lift =
  <N extends Name>(operation: (typeof Garch)[N], optionsIndex: OptionsIndex<Arguments<N>>): Operation<N> =>
  (...args) =>
    Effect.tryPromise({
      try: (signal): Promise<Result<N>> => {
        const given: Array<unknown> = [...args]
        given[optionsIndex] = withSignal(given[optionsIndex], signal)
        return Reflect.apply(operation, undefined, given)
      },
      catch: (thrown) => thrown
    }).pipe(Effect.catch(failOrDie<N>))
