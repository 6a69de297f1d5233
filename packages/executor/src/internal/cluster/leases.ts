/**
 * Which clients still want their jobs. A client holds a lease, a row that it renews while it lives and deletes when it
 * leaves. Runners stop the jobs, and delete the rows, of any client without one.
 *
 * A lease that lapses by mistake, as when a laptop sleeps, costs only time: the client renews it and sends its jobs again.
 */
import { randomUUID } from "node:crypto"
import { PgClient } from "@effect/sql-pg/PgClient"
import * as Deferred from "effect/Deferred"
import * as Effect from "effect/Effect"
import * as Schedule from "effect/Schedule"

const SECONDS_OF_A_LEASE = 15
const BETWEEN_RENEWALS = "3 seconds"
const BETWEEN_CHECKS = "300 millis"
const BETWEEN_COLLECTIONS = "10 seconds"

/** A lane's id starts with its client's. */
const clientOf = (lane: string): string => lane.split(":")[0]

export const createTable = Effect.flatMap(
  PgClient,
  (sql) => sql`CREATE TABLE IF NOT EXISTS effect_garch_clients (id TEXT PRIMARY KEY, expires TIMESTAMPTZ NOT NULL)`
)

/** A failure only misses a turn. Whether the database is gone for good is for `Membership.watch` to say. */
const inBackground = <A, E, R>(task: Effect.Effect<A, E, R>, interval: `${number} ${"seconds" | "millis"}`) =>
  Effect.exit(task).pipe(Effect.repeat(Schedule.spaced(interval)), Effect.interruptible, Effect.forkScoped)

/** Deletes all that belongs to no living client. */
const collect = Effect.gen(function* () {
  const sql = yield* PgClient
  yield* sql`DELETE FROM effect_garch_clients WHERE expires < now()`
  yield* sql`DELETE FROM effect_garch_messages WHERE split_part(entity_id, ':', 1) NOT IN (SELECT id FROM effect_garch_clients)`
  yield* sql`DELETE FROM effect_garch_replies WHERE NOT EXISTS
    (SELECT FROM effect_garch_messages WHERE effect_garch_messages.id = effect_garch_replies.request_id)`
})

/** Holds a lease until the scope closes, and gives the function that names the client's lanes. */
export const hold = Effect.gen(function* () {
  const sql = yield* PgClient
  const id = randomUUID()
  // The database's clock is the only one that all machines share.
  const renew = sql`INSERT INTO effect_garch_clients VALUES (${id}, now() + make_interval(secs => ${SECONDS_OF_A_LEASE}))
    ON CONFLICT (id) DO UPDATE SET expires = excluded.expires`
  yield* renew
  yield* Effect.addFinalizer(() =>
    Effect.ignore(Effect.zipRight(sql`DELETE FROM effect_garch_clients WHERE id = ${id}`, collect))
  )
  yield* inBackground(renew, BETWEEN_RENEWALS)
  return (lane: number): string => `${id}:${lane}`
})

/** Waits until the client of a lane has gone. */
export type Abandoned = (lane: string) => Effect.Effect<void>

/** A runner's side: watches the leases of the clients that it works for, and clears up after the dead. */
export const enforce = Effect.gen(function* () {
  const sql = yield* PgClient
  const waiting = new Map<Deferred.Deferred<void>, string>()
  const check = Effect.gen(function* () {
    // Taken before the query, so that a client that joins meanwhile is not thought to have gone.
    const jobs = [...waiting]
    if (jobs.length === 0) return
    const rows = yield* sql<{ id: string }>`SELECT id FROM effect_garch_clients WHERE expires >= now()`
    const living = new Set(rows.map(({ id }) => id))
    for (const [gone, client] of jobs) if (!living.has(client)) yield* Deferred.succeed(gone, undefined)
  })
  yield* inBackground(check, BETWEEN_CHECKS)
  yield* inBackground(collect, BETWEEN_COLLECTIONS)
  const abandoned: Abandoned = (lane) =>
    Effect.acquireUseRelease(
      Effect.tap(Deferred.make<void>(), (gone) => waiting.set(gone, clientOf(lane))),
      Deferred.await,
      (gone) => Effect.sync(() => waiting.delete(gone))
    )
  return abandoned
})
