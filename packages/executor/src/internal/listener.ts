/** What `Progress` and `Executor` both need. */
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"

/** The state of a piece of work. */
export interface Progress {
  /** What is being counted, in the plural: "series", "replications". */
  readonly unit: string
  readonly done: number
  /** `null` when it is not known in advance. */
  readonly total: number | null
  /** `null` until there is a pace to judge by. */
  readonly secondsLeft: number | null
}

/** Receives every update. By default nobody listens. */
export class Listener extends Context.Reference<Listener>()("effect-garch/Progress/Listener", {
  defaultValue: (): ((progress: Progress) => Effect.Effect<void>) => () => Effect.void
}) {}
