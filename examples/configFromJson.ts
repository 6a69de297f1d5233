/** A configuration from JSON, and a result back to it. Run with `npx tsx examples/configFromJson.ts`. */
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { FitConfig, FitResult, fit } from "effect-garch"
import { sampleReturns } from "./prices.js"

const decodeConfig = Schema.decode(Schema.parseJson(FitConfig))

const program = Effect.gen(function* () {
  const config = yield* decodeConfig('{ "model": "gjr", "likelihood": { "family": "student-t", "shape": 7 } }')
  const saved = yield* Schema.encode(FitResult)(yield* fit(yield* sampleReturns, config))
  console.log(JSON.stringify(saved.parameters.gamma, null, 2))

  // A misspelt key is an error that names it.
  console.log((yield* Effect.flip(decodeConfig('{ "modle": "gjr" }'))).message.split("\n").slice(-2).join("\n"))
})

await Effect.runPromise(program)
