import type { InvalidRiskOption } from "@effect-garch/forecast/errors"
import { type Evidence, type PositionOptions, positionOf } from "@effect-garch/forecast/Position"
import type * as Effect from "effect/Effect"
import type { JoinedData } from "../join.js"

/** A position in a portfolio. The assets share their units, so the returns of all are the evidence for them. */
export const positionIn = (
  { position, units }: PositionOptions,
  data: JoinedData,
  known: () => { readonly returns: ReadonlyArray<Float64Array>; readonly periodsPerYear: number | null }
): Effect.Effect<Effect.Effect.Success<ReturnType<typeof positionOf>>, InvalidRiskOption> =>
  positionOf({ position, units: position === undefined ? undefined : units }, (): Evidence => {
    const { returns, periodsPerYear } = known()
    const all = new Float64Array(returns.length * data.n)
    for (const [i, column] of returns.entries()) all.set(column, i * data.n)
    return { ...data, returns: all, periodsPerYear }
  })
