/** A kind of work that can be sent anywhere: a name, schemas for what goes in and comes out, and a handler. */
import { span } from "@effect-garch/support/span"
import * as Effect from "effect/Effect"
import type * as ParseResult from "effect/ParseResult"
import * as Schema from "effect/Schema"
import { crashed, type Handler, type Reply } from "./internal/protocol.js"

/** A job kind of any type, as a worker serves it. */
export interface Any extends Handler {}

/** A job kind that takes an `Input`, and gives an `Output` or fails with a `Failure`. */
export interface Job<Input, Output, Failure = never> extends Any {
  readonly encodeInput: (input: Input) => Effect.Effect<unknown, ParseResult.ParseError>
  readonly decodeOutput: (output: unknown) => Effect.Effect<Output, ParseResult.ParseError>
  readonly decodeError: (error: unknown) => Effect.Effect<Failure, ParseResult.ParseError>
}

/**
 * Defines a job kind. `run` must depend on its input alone, seeds included, because a job may run twice.
 *
 * The schemas must encode to plain data: JSON values, `undefined`, any number (NaN, ±∞ and −0 survive), bigints and
 * {@link Float64s}. Values pass through them inline too, so what a schema leaves out is left out everywhere.
 *
 * @example
 * const root = Job.make({
 *   name: "root",
 *   input: Schema.Number,
 *   output: Schema.Number,
 *   error: Schema.Literal("negative"),
 *   run: (x) => (x < 0 ? Effect.fail("negative" as const) : Effect.succeed(Math.sqrt(x)))
 * })
 */
export const make = <Input, InputData, Output, OutputData, Failure, FailureData>(definition: {
  readonly name: string
  readonly input: Schema.Schema<Input, InputData>
  readonly output: Schema.Schema<Output, OutputData>
  /** `Schema.Never` for a job that cannot fail. */
  readonly error: Schema.Schema<Failure, FailureData>
  readonly run: (input: Input) => Effect.Effect<NoInfer<Output>, NoInfer<Failure>>
}): Job<Input, Output, Failure> => {
  const { name, input, output, error, run } = definition
  const decodeInput = Schema.decodeUnknown(input)
  const encodeInput = Schema.encode(input)
  const encodeOutput = Schema.encode(output)
  const decodeOutput = Schema.decodeUnknown(output)
  const inSpan = span(`job ${name}`)
  const respond = (decoded: Input): Effect.Effect<Reply, ParseResult.ParseError> =>
    Effect.matchEffect(run(decoded), {
      onSuccess: (value) => Effect.map(encodeOutput(value), (output) => ({ _tag: "Succeeded", output })),
      onFailure: (value) => Effect.map(Schema.encode(error)(value), (error) => ({ _tag: "Failed", error }))
    })
  return {
    name,
    encodeInput: (value) => encodeInput(value),
    decodeOutput: (value) => decodeOutput(value),
    decodeError: (value) => Schema.decodeUnknown(error)(value),
    handle: (encoded) =>
      inSpan(
        Effect.catchAllCause(
          Effect.suspend(() => Effect.flatMap(decodeInput(encoded), respond)),
          (cause) => Effect.succeed(crashed(cause))
        )
      )
  }
}

const Float64ArrayFromSelf = Schema.declare((value): value is Float64Array => value instanceof Float64Array, {
  identifier: "Float64Array"
})

/** A `Float64Array` that travels bit for bit, far faster than an array of numbers. The caller keeps its own. */
export const Float64s: Schema.Schema<Float64Array> = Schema.transform(Float64ArrayFromSelf, Float64ArrayFromSelf, {
  decode: (values) => values,
  // Posting a view to a thread would copy the whole buffer behind it.
  encode: (values) => values.slice()
})
