/** A fit together with what only its file can tell. */
import { FitResult } from "@effect-garch/pipeline/FitResult"
import * as Schema from "effect/Schema"

export { withSource } from "@effect-garch/batch/internal/withSource"

/** The JSON form of a fit. */
export const encode = Schema.encodeSync(FitResult)
