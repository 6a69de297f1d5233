import * as Effect from "effect/Effect"
import * as ParseResult from "effect/ParseResult"
import * as Schema from "effect/Schema"
import { ExecutorError } from "../errors.js"

/** Checks a layer's options, naming the first that is wrong or unknown. */
export const decodeOptions = <A, I>(schema: Schema.Schema<A, I>, options: I): Effect.Effect<A, ExecutorError> =>
  Schema.decode(schema, { onExcessProperty: "error" })(options).pipe(
    Effect.mapError((error) => {
      const [{ path, message }] = ParseResult.ArrayFormatter.formatErrorSync(error)
      return new ExecutorError({ reason: "InvalidOptions", description: `Option "${path.join(".")}": ${message}.` })
    })
  )
