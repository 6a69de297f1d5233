/** The flags that make a command work on a portfolio. */

import { PortfolioConfig } from "@effect-garch/portfolio/PortfolioConfig"
import type * as Effect from "effect/Effect"
import * as Record from "effect/Record"
import { checkQualifiers, UsageError } from "../errors.js"
import * as Flag from "../Flag.js"

export const portfolioFlags = Flag.group(
  "Portfolio, of the columns or files given",
  Flag.fromFields(PortfolioConfig.fields)
)

/** Refuses, for one series, what only a portfolio takes. */
export const checkOneSeries = (
  values: Flag.Values<typeof portfolioFlags>,
  [, second]: ReadonlyArray<string>
): Effect.Effect<void, UsageError> =>
  second === undefined
    ? checkQualifiers(
        values,
        Record.map(portfolioFlags, () => "weights" as const)
      )
    : new UsageError({
        message: `Unexpected argument "${second}": this command takes one FILE, or several with --weights.`
      })
