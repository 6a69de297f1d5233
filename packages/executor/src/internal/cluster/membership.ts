/** What clients and runners share: the entity that takes jobs, the cluster's timings, and the watch on its health. */
import * as ClusterSchema from "@effect/cluster/ClusterSchema"
import * as Entity from "@effect/cluster/Entity"
import { RunnerStorage } from "@effect/cluster/RunnerStorage"
import * as ShardingConfig from "@effect/cluster/ShardingConfig"
import * as NodeClusterSocket from "@effect/platform-node/NodeClusterSocket"
import * as Rpc from "@effect/rpc/Rpc"
import * as RpcSerialization from "@effect/rpc/RpcSerialization"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Schedule from "effect/Schedule"
import * as Schema from "effect/Schema"
import { ExecutorError } from "../../errors.js"
import * as Database from "./database.js"
import type { ClientSettings } from "./messages.js"

/**
 * An address to which a client sends one job at a time; the cluster decides which runner it lives on. Messages have no
 * primary key, so a reply stored for one request is never given to another.
 */
export const Lane = Entity.make("Lane", [
  Rpc.make("Run", {
    // Another build may give other numbers, so a runner refuses any `version` but its own.
    payload: { version: Schema.String, job: Schema.String, input: Schema.String },
    success: Schema.String,
    error: ExecutorError
  }),
  Rpc.make("IsIdle", { success: Schema.Boolean })
])
  .annotateRpcs(ClusterSchema.Persisted, true)
  .annotateRpcs(ClusterSchema.Uninterruptible, "client")

type Config = Partial<ShardingConfig.ShardingConfig["Type"]>

const timings: Config = {
  // An advisory lock outlives a machine that loses power, until TCP gives up on it. A row in a table expires.
  shardLockDisableAdvisory: true,
  shardLockExpiration: "9 seconds",
  refreshAssignmentsInterval: "500 millis",
  entityMessagePollInterval: "500 millis",
  entityReplyPollInterval: "100 millis",
  entityTerminationTimeout: "1 second"
}

const MESSAGE_BYTES_AT_MOST = 2 ** 28
const SECONDS_TO_JOIN = 15
const SECONDS_TO_ANSWER = 5

/**
 * Takes up a role in the cluster until the scope closes. `NodeClusterSocket.layer` would put the same parts together,
 * but it reads HOST, PORT and more from the environment, where they mean something else.
 */
export const join = <A, E, R>(role: Layer.Layer<A, E, R>, url: string, config: Config = {}) =>
  role.pipe(
    Layer.provide(NodeClusterSocket.layerClientProtocol),
    Layer.provide(RpcSerialization.layerNdjsonWith({ maxBufferSize: MESSAGE_BYTES_AT_MOST })),
    Layer.provideMerge(Database.layer(url)),
    Layer.provide(ShardingConfig.layer({ ...timings, ...config })),
    Layer.build,
    Database.within(url, SECONDS_TO_JOIN)
  )

/** The number of threads on runners whose heartbeat is recent. */
export const liveThreads = ({ url }: ClientSettings) =>
  RunnerStorage.pipe(
    Effect.flatMap((storage) => storage.getRunners),
    Effect.map((runners) => runners.reduce((sum, [runner, healthy]) => sum + (healthy ? runner.weight : 0), 0)),
    Effect.catchAllCause((cause) => Database.unavailable(url, cause)),
    Database.within(url, SECONDS_TO_ANSWER)
  )

/** Repeats a check that fails until the settings' patience runs out. */
export const patiently = <A, R>(check: Effect.Effect<A, ExecutorError, R>, { patienceSeconds }: ClientSettings) =>
  Effect.retry(check, Schedule.upTo(Schedule.spaced("250 millis"), `${patienceSeconds} seconds`))

/** Fails once `check` has kept failing for too long. */
export const watch = <A, R>(check: Effect.Effect<A, ExecutorError, R>, settings: ClientSettings) =>
  Effect.forever(Effect.delay(patiently(check, settings), "1 second"))
