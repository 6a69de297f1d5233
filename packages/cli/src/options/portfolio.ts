/** The flags that make a command work on a portfolio. */
import type * as Effect from "effect/Effect"
import { checkQualifiers, UsageError } from "../errors.js"
import * as Flag from "../Flag.js"

export const portfolioFlags = Flag.group("Portfolio, of the columns or files given", {
  weights: Flag.text("WEIGHTS", "A=0.6,B=0.4, equal, minimum-variance, or a file of names and weights"),
  correlation: Flag.choice(["dynamic", "constant"], "dynamic (DCC, the default) or constant", "NAME"),
  shrinkage: Flag.number("X", "Moves correlations to their average (default 0, unless assets are many)")
})

/** Refuses, for one series, what only a portfolio takes. */
export const checkOneSeries = (
  values: Flag.Values<typeof portfolioFlags>,
  [, second]: ReadonlyArray<string>
): Effect.Effect<void, UsageError> =>
  second === undefined
    ? checkQualifiers(values, { correlation: "weights", shrinkage: "weights" })
    : new UsageError({
        message: `Unexpected argument "${second}": this command takes one FILE, or several with --weights.`
      })
