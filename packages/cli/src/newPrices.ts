/** Joins the prices of a file to the last price of a saved model. */
import type { BarUpdate } from "@effect-garch/live/addBar"
import * as Effect from "effect/Effect"

interface Update {
  readonly action: "continued" | "restarted"
  readonly skipped: number
  readonly applied: ReadonlyArray<unknown>
  readonly warnings: BarUpdate["warnings"]
}

interface Moved<Model, Own> {
  readonly model: Model
  readonly update: BarUpdate<Own>
}

const followsDirectly = ({ update }: Moved<unknown, Update>): boolean =>
  update.skipped === 0 && !update.replaced && update.warnings.every(({ _tag }) => _tag !== "Gap")

/**
 * A file's first price gives no return of its own. If it is the one that follows the model's last, `first` has taken it
 * in, and the file's returns go on from there.
 */
export const resumeFromFirstPrice = <Model, Own extends Update, E>(
  model: Model,
  first: Effect.Effect<Moved<Model, Own>, unknown> | undefined,
  resume: (model: Model) => Effect.Effect<Moved<Model, Own>, E>
): Effect.Effect<Moved<Model, Own>, E> =>
  Effect.matchEffect(Effect.filterOrFail(first ?? Effect.fail(undefined), followsDirectly), {
    onFailure: () => resume(model),
    onSuccess: (start) =>
      Effect.map(resume(start.model), ({ model, update }) => ({
        model,
        update: {
          ...update,
          applied: [...start.update.applied, ...update.applied],
          warnings: [...start.update.warnings, ...update.warnings]
        }
      }))
  })
