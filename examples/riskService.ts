/**
 * An HTTP service that keeps a model, takes a bar at a time and publishes the risk. `POST /bars` takes a bar as JSON,
 * and `GET /risk` gives the latest forecast. The model lives in a file, so a restart gives the same figures.
 */
import { createServer } from "node:http"
import { parseArgs } from "node:util"
import { FileSystem } from "@effect/platform/FileSystem"
import * as HttpRouter from "@effect/platform/HttpRouter"
import * as HttpServer from "@effect/platform/HttpServer"
import * as HttpServerRequest from "@effect/platform/HttpServerRequest"
import * as HttpServerResponse from "@effect/platform/HttpServerResponse"
import * as NodeFileSystem from "@effect/platform-node/NodeFileSystem"
import * as NodeHttpServer from "@effect/platform-node/NodeHttpServer"
import * as NodeRuntime from "@effect/platform-node/NodeRuntime"
import * as Console from "effect/Console"
import * as Data from "effect/Data"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import * as Predicate from "effect/Predicate"
import * as SynchronizedRef from "effect/SynchronizedRef"
import { fit } from "effect-garch"
import { Filter, forecast, loadModel, saveModel } from "effect-garch/forecast"
import { addBar, type Bar } from "effect-garch/live"
import { readSeries } from "effect-garch/market-data"

const USAGE = "Usage: npx tsx riskService.ts STATE_FILE [--prices FILE] [--port 8080] [--host 127.0.0.1]"
const MAXIMUM_BYTES = 16_384

const { positionals, values: options } = parseArgs({
  allowPositionals: true,
  options: { prices: { type: "string" }, port: { type: "string" }, host: { type: "string" } }
})
const [stateFile] = positionals

/** A request that changed nothing, and why. */
class Refusal extends Data.TaggedError("Refusal")<{ status: number; error: string; message: string }> {}

const refuse = (status: number) => (cause: { readonly _tag: string; readonly message: string }) =>
  new Refusal({ status, error: cause._tag, message: cause.message })

/** The saved model. Only when there is no such file is one fitted, so a damaged file stops the service. */
const openModel = Effect.gen(function* () {
  if (yield* (yield* FileSystem).exists(stateFile)) return yield* loadModel(stateFile)
  if (options.prices === undefined) {
    return yield* Effect.fail(new Error(`There is no ${stateFile} yet. Pass --prices FILE to fit a first model.`))
  }
  const series = yield* readSeries(options.prices)
  yield* Effect.forEach(series.warnings, ({ message }) => Console.warn(message))
  const filter = Filter.from(yield* fit(series, { model: "auto" }))
  yield* saveModel(stateFile, filter)
  return filter
})

/** What the service publishes: the next period's volatility, VaR and expected shortfall. */
const riskOf = (filter: Filter.Filter) =>
  Effect.map(forecast(filter, { horizon: 1 }), ({ origin, steps, risk, warnings }) => ({
    origin,
    volatility: steps[0].volatility,
    risk,
    warnings: [...filter.fit.warnings, ...warnings]
  }))

const readBar = Effect.gen(function* () {
  const { headers, json } = yield* HttpServerRequest.HttpServerRequest
  // A page on another site can post plain text to a local port, but not JSON.
  if (!/^application\/json\b/i.test(headers["content-type"] ?? "")) {
    return yield* new Refusal({ status: 415, error: "NotJson", message: "Send Content-Type: application/json." })
  }
  if (Number(headers["content-length"]) > MAXIMUM_BYTES) {
    return yield* new Refusal({ status: 413, error: "TooLarge", message: `Send at most ${MAXIMUM_BYTES} bytes.` })
  }
  // A body that does not declare its length is cut off at the same limit.
  const body = yield* json.pipe(
    HttpServerRequest.withMaxBodySize(Option.some(MAXIMUM_BYTES)),
    Effect.orElseSucceed(() => undefined)
  )
  // Without a date, a post that is sent twice would count as two periods.
  if (!Predicate.hasProperty(body, "date")) {
    const message = 'Send one bar as JSON, such as {"date": "2024-03-08", "close": 101.2}.'
    return yield* new Refusal({ status: 400, error: "InvalidBar", message })
  }
  // addBar checks every field.
  return body as Bar
})

const service = Effect.gen(function* () {
  const filter = yield* openModel
  const state = yield* SynchronizedRef.make({ filter, published: yield* riskOf(filter) })

  // Bars are taken one at a time, and each is on disk before it is published. A client that hangs up cannot interrupt
  // this, which could leave the file ahead of the memory.
  const takeBar = (bar: Bar) =>
    SynchronizedRef.modifyEffect(state, (before) =>
      Effect.gen(function* () {
        const { filter, update } = yield* Effect.mapError(addBar(before.filter, bar), refuse(400))
        const published = yield* Effect.mapError(riskOf(filter), refuse(400))
        yield* Effect.mapError(saveModel(stateFile, filter), refuse(500))
        return [
          { ...published, update },
          { filter, published }
        ] as const
      })
    ).pipe(Effect.uninterruptible)

  yield* HttpRouter.empty.pipe(
    HttpRouter.get(
      "/risk",
      Effect.flatMap(state, ({ published }) => HttpServerResponse.json(published))
    ),
    HttpRouter.post("/bars", readBar.pipe(Effect.flatMap(takeBar), Effect.flatMap(HttpServerResponse.json))),
    Effect.catchTag("Refusal", ({ status, error, message }) => HttpServerResponse.json({ error, message }, { status })),
    HttpServer.serveEffect()
  )
  yield* HttpServer.addressFormattedWith((address) => Console.log(`Listening on ${address}`))
  return yield* Effect.never
})

if (stateFile === undefined) console.log(USAGE)
else {
  // An empty host would mean every interface.
  const address = { host: options.host || "127.0.0.1", port: Number(options.port ?? 8080) }
  service.pipe(
    Effect.scoped,
    Effect.provide([NodeHttpServer.layer(createServer, address), NodeFileSystem.layer]),
    NodeRuntime.runMain
  )
}
