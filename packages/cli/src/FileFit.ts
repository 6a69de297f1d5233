import { FitResult } from "@effect-garch/pipeline/FitResult"
import * as Schema from "effect/Schema"

/** The JSON form of a fit. */
export const encode = Schema.encodeSync(FitResult)
