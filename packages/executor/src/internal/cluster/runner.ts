import * as Entity from "@effect/cluster/Entity"
import * as RunnerAddress from "@effect/cluster/RunnerAddress"
import * as RunnerHealth from "@effect/cluster/RunnerHealth"
import * as Runners from "@effect/cluster/Runners"
import * as SocketRunner from "@effect/cluster/SocketRunner"
import type { SocketServerError } from "@effect/platform/SocketServer"
import * as NodeClusterSocket from "@effect/platform-node/NodeClusterSocket"
import * as NodeSocketServer from "@effect/platform-node/NodeSocketServer"
import { build } from "@effect-garch/support/build"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import * as Layer from "effect/Layer"
import * as Option from "effect/Option"
import { ExecutorError } from "../../errors.js"
import { crashed, describe } from "../protocol.js"
import * as ThreadPool from "../threadPool.js"
import * as Wire from "../wire.js"
import * as Leases from "./leases.js"
import * as Membership from "./membership.js"
import type { RunnerSettings } from "./messages.js"

const role = Layer.provide(SocketRunner.layer, [
  NodeClusterSocket.layerSocketServer,
  Layer.provide(RunnerHealth.layerPing, Runners.layerRpc)
])

/** A runner announces its address before it listens, so "any port" has to be settled first. */
const settlePort = ({ host, port }: RunnerSettings) =>
  NodeSocketServer.make({ host, port }).pipe(
    Effect.map(({ address }) => (address._tag === "TcpAddress" ? address.port : port)),
    Effect.scoped
  )

const addressUnavailable = ({ host, port }: RunnerSettings, error: SocketServerError) =>
  new ExecutorError({
    reason: "AddressUnavailable",
    description: `Cannot listen on ${host}${port === 0 ? "" : `:${port}`}: ${describe(error.cause)}. Give an address of this machine and a free port.`
  })

const otherVersion = (version: string) =>
  new ExecutorError({
    reason: "OtherVersion",
    description: `A runner has effect-garch ${build}, but this client has ${version}. Install the same build everywhere.`
  })

/** Only a client that lost touch with the database lives to read this, and it sends the job again. */
const leaseLapsed = () =>
  new ExecutorError({
    reason: "DatabaseUnavailable",
    description: "The runners dropped this client's jobs, because it had lost touch with the database."
  })

const respond = (ask: ThreadPool.Ask, job: string, text: string) =>
  Either.match(Wire.decode(text), {
    onLeft: (reason) => Effect.succeed(crashed(reason)),
    onRight: (input) => ask({ job, input })
  }).pipe(Effect.map((reply) => Either.getOrElse(Wire.encode(reply), (reason) => JSON.stringify(crashed(reason)))))

const lanes = (ask: ThreadPool.Ask, abandoned: Leases.Abandoned) =>
  Membership.Lane.toLayer(
    Effect.map(Entity.CurrentAddress, ({ entityId }) => {
      const cancelled = Effect.flatMap(abandoned(entityId), leaseLapsed)
      let running = 0
      const counted = <A, E>(work: Effect.Effect<A, E>) =>
        Effect.acquireUseRelease(
          Effect.sync(() => running++),
          () => work,
          () => Effect.sync(() => running--)
        )
      return Membership.Lane.of({
        Run: ({ payload: { version, job, input } }) =>
          version === build
            ? counted(Effect.raceFirst(respond(ask, job, input), cancelled))
            : Effect.fail(otherVersion(version)),
        IsIdle: () => Effect.succeed(running === 0)
      })
    }),
    { concurrency: "unbounded" }
  )

/** Joins the cluster as a runner, which hands each job to its own threads. */
export const listen = Effect.fnUntraced(
  function* (settings: RunnerSettings) {
    const ask = yield* ThreadPool.make(new URL(settings.worker), settings.workers)
    // A worker module that cannot start should stop the runner now, not fail its first client.
    yield* ask({ job: "", input: null })

    const port = yield* settlePort(settings)
    const cluster = yield* Membership.join(role, settings.url, {
      runnerAddress: Option.some(RunnerAddress.make(settings.host, port)),
      runnerShardWeight: settings.workers
    })
    const abandoned = yield* Effect.provide(Leases.enforce, cluster)
    yield* Effect.provide(Layer.build(lanes(ask, abandoned)), cluster)
    return { port, watch: Effect.provide(Membership.watch(Membership.liveThreads(settings), settings), cluster) }
  },
  (effect, settings) => Effect.catchTag(effect, "SocketServerError", (error) => addressUnavailable(settings, error))
)
