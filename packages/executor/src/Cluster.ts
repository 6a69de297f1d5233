/** An executor on `@effect/cluster`, with PostgreSQL holding the jobs under way. Those load only when it is used. */

import { availableParallelism } from "node:os"
import { wholeNumber, withRule } from "@effect-garch/support/options"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import * as Layer from "effect/Layer"
import * as Redacted from "effect/Redacted"
import * as Schema from "effect/Schema"
import { Executor } from "./Executor.js"
import { checkOptions, ExecutorError, invalidOption } from "./errors.js"
import type { Answer, Calls, Question } from "./internal/cluster/messages.js"
import { crashed } from "./internal/protocol.js"
import * as Thread from "./internal/thread.js"
import * as ThreadPool from "./internal/threadPool.js"
import * as Wire from "./internal/wire.js"
import type * as Threads from "./Threads.js"

const SECONDS_TO_LEAVE = 3

const stopped = (reason: string): ExecutorError =>
  new ExecutorError({ reason: "WorkerUnavailable", description: `The cluster's thread stopped: ${reason}.` })

/** Starts the gateway thread, and gives the function that calls it. */
const startGateway = Effect.fnUntraced(function* (module: URL) {
  const ask = yield* Effect.mapError(Thread.start<Question, Answer>(module), stopped)
  const call = <Name extends keyof Calls>(name: Name, argument: Calls[Name]["takes"]) =>
    Effect.flatMap(Effect.mapError(ask({ name, argument }), stopped), (answer) =>
      "error" in answer ? new ExecutorError(answer.error) : Effect.succeed(answer.value as Calls[Name]["gives"])
    )
  yield* Effect.addFinalizer(() =>
    call("leave", null).pipe(Effect.interruptible, Effect.timeout(`${SECONDS_TO_LEAVE} seconds`), Effect.ignore)
  )
  return call
})

/** How to reach a cluster. */
export interface Options {
  /** `postgres://user:password@host:port/database`. The password may come from `PGPASSWORD` instead. */
  readonly url: Redacted.Redacted<string>
  /** How long the database, or every runner, may be gone before that is an error: 30 for a client, 60 for a runner. */
  readonly patienceSeconds?: number | undefined
}

/** How to be one of a cluster's runners. */
export interface RunnerOptions extends Options, Threads.Options {
  /** The address to listen on, by which others reach this machine. It is 127.0.0.1 by default. */
  readonly host?: string | undefined
  /** Any free port by default. */
  readonly port?: number | undefined
  /** Runs once the runner is listening. */
  readonly onReady?: (runner: { host: string; port: number; workers: number }) => Effect.Effect<void>
}

const Options = Schema.Struct({
  // Checked by `reveal`, because a schema's message would quote a URL that was passed bare.
  url: Schema.Unknown,
  patienceSeconds: Schema.optional(Schema.Number.pipe(Schema.between(1, 86_400), withRule("must be from 1 to 86400")))
})

const Host = Schema.NonEmptyString.pipe(
  Schema.filter((host) => !/^[0.:]+$/.test(host)),
  withRule("must be this machine's own address, by which others reach it")
)

const RunnerOptions = Schema.Struct({
  ...Options.fields,
  ...ThreadPool.Options.fields,
  host: Schema.optional(Host),
  port: Schema.optional(wholeNumber(0, 65_535))
})

const reveal = (url: Redacted.Redacted<string>): Effect.Effect<string, ExecutorError> => {
  if (!Redacted.isRedacted(url))
    return invalidOption("url", "must be wrapped in Redacted.make, which keeps it out of logs")
  const text = Redacted.value(url)
  // With a bare "/", "?" or "#" in the password, part of it would be taken for the host or database, and shown.
  const sound = /^postgres(ql)?:\/\/([^/?#]*@)?[^@]*$/.test(text) && URL.canParse(text)
  return sound
    ? Effect.succeed(text)
    : new ExecutorError({
        reason: "InvalidOptions",
        description:
          "The cluster's URL must look like postgres://user:password@host:5432/database, with any / ? # @ in its parts percent-encoded."
      })
}

/** This path holds from `dist/executor/` and from the bundled binary in `dist/bin/`. */
const gateway = () => startGateway(new URL("../bin/gateway.js", import.meta.url))

/**
 * Runs jobs on the cluster's runners. The jobs of a runner that dies go to the others, and each gives one outcome.
 *
 * @example
 * Effect.provide(program, Cluster.layer({ url: Redacted.make("postgres://garch@db.internal/garch") }))
 */
export const layer = (options: Options): Layer.Layer<Executor, ExecutorError> =>
  Layer.scoped(
    Executor,
    Effect.gen(function* () {
      yield* checkOptions(Options, options)
      const { patienceSeconds = 30 } = options
      const url = yield* reveal(options.url)
      const call = yield* gateway()
      const capacity = yield* call("connect", { url, patienceSeconds })
      return Executor.of({
        capacity,
        submit: (job, input) =>
          Either.match(Wire.encode(input), {
            onLeft: (reason) => Effect.succeed(crashed(reason)),
            onRight: (input) =>
              Effect.map(call("run", { job: job.name, input }), (text) =>
                Either.getOrElse(Wire.decodeReply(text), crashed)
              )
          })
      })
    }).pipe(Effect.withSpan("Cluster.connect"))
  )

/**
 * Serves the job kinds of a worker module to the cluster until interrupted. A client can only name one of those
 * kinds and give it data, which its schema checks. There is no authentication: listen on a trusted network only.
 */
export const serve = ({ onReady, ...options }: RunnerOptions): Effect.Effect<never, ExecutorError> =>
  Effect.gen(function* () {
    yield* checkOptions(RunnerOptions, options)
    const { worker, workers = availableParallelism(), host = "127.0.0.1", patienceSeconds = 60 } = options
    const url = yield* reveal(options.url)
    const call = yield* gateway()
    const port = yield* call("listen", {
      url,
      patienceSeconds,
      worker: worker.href,
      workers,
      host,
      port: options.port ?? 0
    })
    if (onReady) yield* onReady({ host, port, workers })
    return yield* call("watch", null)
  }).pipe(Effect.scoped)
