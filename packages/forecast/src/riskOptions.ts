import { firstFault, wholeNumber, withRule } from "@effect-garch/support/options"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { InvalidRiskOption } from "./errors.js"

export const Level = Schema.Number.pipe(
  Schema.between(1e-6, 0.5),
  withRule("must be the chance of a breach, from 0.000001 to 0.5 (0.01 for a 99% value at risk)")
)

export const Levels = Schema.Array(Level).pipe(
  Schema.minItems(1),
  withRule("must list one or more chances of a breach, each from 0.000001 to 0.5")
)

export const Horizon = wholeNumber(1, 10_000)

export const Seed = wholeNumber(0, Number.MAX_SAFE_INTEGER)

/** What `level` or `levels` asks for, or else the defaults. */
export const levelsOf = (
  { level, levels }: { readonly level?: number | undefined; readonly levels?: ReadonlyArray<number> | undefined },
  defaults: ReadonlyArray<number>
): Effect.Effect<ReadonlyArray<number>, InvalidRiskOption> => {
  if (level === undefined) return Effect.succeed(levels ?? defaults)
  return levels === undefined
    ? Effect.succeed([level])
    : new InvalidRiskOption({ option: "level", reason: "cannot be given with levels" })
}

/** A check of options against their schema, which names the first that is unknown or wrong. */
export const checker = <A, I>(schema: Schema.Schema<A, I>) => {
  const findFault = firstFault(schema)
  return (options: A): Effect.Effect<A, InvalidRiskOption> => {
    const fault = findFault(options)
    return fault === undefined ? Effect.succeed(options) : Effect.fail(new InvalidRiskOption(fault))
  }
}
