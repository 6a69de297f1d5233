import type { Series } from "@effect-garch/market-data/Series"
import * as Effect from "effect/Effect"
import * as Output from "./Output.js"

/** Says how a file was read, which often explains why it could not be used. */
export const explainReading = ({ assumptions, warnings }: Series): Effect.Effect<void> =>
  Effect.andThen(Effect.forEach(assumptions, Output.note), Output.warnings(warnings))
