import type { Warning } from "@effect-garch/pipeline/Warning"
import * as Effect from "effect/Effect"
import * as Output from "./Output.js"

/**
 * Puts a result's warnings on stderr: `all` beside JSON, and beside a summary those `shown` in it, unless stderr leads
 * to the same place and would show them twice.
 */
export const printWarnings = (
  { json }: { readonly json?: boolean },
  all: ReadonlyArray<Warning>,
  shown: ReadonlyArray<Warning>
): Effect.Effect<void> =>
  json ? Output.warnings(all) : Effect.flatMap(Output.isMerged, (isMerged) => Output.warnings(isMerged ? [] : shown))
