/** A client's end of one lane. */
import { EntityAddress } from "@effect/cluster/EntityAddress"
import * as EntityId from "@effect/cluster/EntityId"
import { MessageStorage } from "@effect/cluster/MessageStorage"
import { build } from "@effect-garch/support/build"
import * as Effect from "effect/Effect"
import * as Membership from "./membership.js"
import type { Calls } from "./messages.js"

/** The cluster never deletes a message, so each lane clears its own from time to time. */
const JOBS_BETWEEN_CLEARINGS = 16
const BETWEEN_INQUIRIES = "4 seconds"

export type Lane = Effect.Effect.Success<ReturnType<typeof open>>

export const open = Effect.fnUntraced(function* (id: string) {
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
