/**
 * An executor on `@effect/cluster`, with PostgreSQL holding the jobs under way. It needs the optional peers
 * `@effect/cluster` and `@effect/sql-pg`, which load only when it is used.
 */
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import * as Layer from "effect/Layer"
import * as Redacted from "effect/Redacted"
import * as Schema from "effect/Schema"
import { Executor } from "./Executor.js"
import { ExecutorError } from "./errors.js"
import { startGateway } from "./internal/cluster/startGateway.js"
import { decodeOptions } from "./internal/options.js"
import { crashed } from "./internal/protocol.js"
import * as ThreadPool from "./internal/threadPool.js"
import * as Wire from "./internal/wire.js"
import type * as Threads from "./Threads.js"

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

const clientFields = (patienceSeconds: number) => ({
  // Checked by `reveal`, because a schema's message would quote a URL that was passed bare.
  url: Schema.Unknown,
  patienceSeconds: Schema.optionalWith(Schema.Number.pipe(Schema.between(1, 86_400)), {
    default: () => patienceSeconds
  })
})

const Options = Schema.Struct(clientFields(30))

const Host = Schema.NonEmptyString.pipe(
  Schema.filter((host) => !/^[0.:]+$/.test(host) || `others cannot reach ${host}; give this machine's own address`)
)

const RunnerOptions = Schema.Struct({
  ...clientFields(60),
  ...ThreadPool.Options.fields,
  host: Schema.optionalWith(Host, { default: () => "127.0.0.1" }),
  port: Schema.optionalWith(Schema.Int.pipe(Schema.between(0, 65_535)), { default: () => 0 })
})

const reveal = (url: Redacted.Redacted<string>): Effect.Effect<string, ExecutorError> => {
  const invalid = (description: string) => new ExecutorError({ reason: "InvalidOptions", description })
  if (!Redacted.isRedacted(url)) return invalid('Option "url": wrap it in Redacted.make, which keeps it out of logs.')
  const text = Redacted.value(url)
  // With a bare "/", "?" or "#" in the password, part of it would be taken for the host or database, and shown.
  const sound = /^postgres(ql)?:\/\/([^/?#]*@)?[^@]*$/.test(text) && URL.canParse(text)
  return sound
    ? Effect.succeed(text)
    : invalid(
        "The cluster's URL must look like postgres://user:password@host:5432/database, with any / ? # @ in its parts percent-encoded."
      )
}

/** This path holds from `dist/executor/` and from the bundled binary in `dist/bin/`. */
const gateway = () => startGateway(new URL("../executor/internal/cluster/gateway.js", import.meta.url))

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
      const { patienceSeconds } = yield* decodeOptions(Options, options)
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
    const settings = yield* decodeOptions(RunnerOptions, options)
    const url = yield* reveal(options.url)
    const call = yield* gateway()
    const port = yield* call("listen", { ...settings, url, worker: settings.worker.href })
    if (onReady) yield* onReady({ host: settings.host, port, workers: settings.workers })
    return yield* call("watch", null)
  }).pipe(Effect.scoped)
