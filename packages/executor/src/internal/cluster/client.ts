import { EntityAddress } from "@effect/cluster/EntityAddress"
import * as EntityId from "@effect/cluster/EntityId"
import { MessageStorage } from "@effect/cluster/MessageStorage"
import * as SocketRunner from "@effect/cluster/SocketRunner"
import { build } from "@effect-garch/support/build"
import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import * as Queue from "effect/Queue"
import * as Schedule from "effect/Schedule"
import { ExecutorError } from "../../errors.js"
import * as Database from "./database.js"
import * as Leases from "./leases.js"
import * as Membership from "./membership.js"
import type { Calls, ClientSettings } from "./messages.js"

/** The cluster never deletes a message, so each lane clears its own from time to time. */
const JOBS_BETWEEN_CLEARINGS = 16
const BETWEEN_INQUIRIES = "4 seconds"

type Lane = Effect.Effect.Success<ReturnType<typeof openLane>>

/** A client's end of one lane. */
const openLane = Effect.fnUntraced(function* (id: string) {
  const storage = yield* MessageStorage
  const entityId = EntityId.make(id)
  const shardId = yield* Membership.Lane.getShardId(entityId)
  const client = (yield* Membership.Lane.client)(entityId)
  const address = new EntityAddress({ entityType: Membership.Lane.type, entityId, shardId })
  const clear = Effect.ignore(storage.clearAddress(address))
  let sent = 0

  // A runner that cannot store a reply within a second drops it, and the cluster would wait for it for ever. A time
  // limit cannot tell that from a long job, so the runner is asked.
  const seenIdle = client.IsIdle().pipe(
    Effect.timeout(BETWEEN_INQUIRIES),
    Effect.orElseSucceed(() => false),
    Effect.delay(BETWEEN_INQUIRIES)
  )
  const replyLost = Effect.if(seenIdle, { onTrue: () => seenIdle, onFalse: () => Effect.succeed(false) }).pipe(
    Effect.repeat({ until: (lost) => lost }),
    Effect.zipRight(Effect.fail("a runner could not store a reply"))
  )
  return (request: Calls["run"]["takes"]) =>
    Effect.zipRight(
      Effect.when(clear, () => ++sent % JOBS_BETWEEN_CLEARINGS === 0),
      Effect.raceFirst(client.Run({ ...request, version: build }), replyLost)
    )
})

/** Lanes fall on runners by hash, so there must be enough for every thread to get some. */
const LANES_PER_THREAD = 4
const LANES_AT_LEAST = 32
/** At the start there is no work to lose, and most likely no runner was started. */
const SECONDS_TO_FIND_A_RUNNER = 10

const threadsInService = (settings: ClientSettings) =>
  Effect.filterOrFail(
    Membership.liveThreads(settings),
    (threads) => threads > 0,
    () =>
      new ExecutorError({
        reason: "NoRunner",
        description: `No runner has been alive on ${Database.nameOf(settings.url)} for ${settings.patienceSeconds} seconds. Start one with "garch runner --cluster URL".`
      })
  )

const open = Effect.fnUntraced(function* (settings: ClientSettings) {
  const atStart = { ...settings, patienceSeconds: Math.min(settings.patienceSeconds, SECONDS_TO_FIND_A_RUNNER) }
  const threads = yield* Membership.patiently(threadsInService(atStart), atStart)
  const laneId = yield* Effect.catchAllCause(Leases.hold, (cause) => Database.unavailable(settings.url, cause))
  const lanes = yield* Effect.all(
    Array.from({ length: Math.max(LANES_AT_LEAST, LANES_PER_THREAD * threads) }, (_, i) => openLane(laneId(i)))
  )
  const free = yield* Queue.unbounded<Lane>()
  yield* Queue.offerAll(free, lanes)
  const watch = yield* Effect.forkScoped(Membership.watch(threadsInService(settings), settings))

  const send = (request: Calls["run"]["takes"]) =>
    Effect.flatMap(Queue.take(free), (lane) => Effect.ensuring(lane(request), Queue.offer(free, lane))).pipe(
      Effect.catchAllCause((cause) => {
        const error = Cause.squash(cause)
        return error instanceof ExecutorError ? error : Database.unavailable(settings.url, cause)
      }),
      // Sending a job again is harmless, and rides out a short loss of the database.
      Effect.retry({
        while: (error) => error.reason === "DatabaseUnavailable",
        schedule: Schedule.upTo(Schedule.spaced("500 millis"), `${settings.patienceSeconds} seconds`)
      })
    )
  return {
    capacity: 2 * lanes.length,
    run: (request: Calls["run"]["takes"]) => Effect.raceFirst(Effect.disconnect(send(request)), Fiber.join(watch))
  }
})

/** Joins the cluster as a client once a runner is alive. */
export const connect = (settings: ClientSettings) =>
  Effect.flatMap(Membership.join(SocketRunner.layerClientOnly, settings.url), (cluster) =>
    Effect.provide(open(settings), cluster)
  )
