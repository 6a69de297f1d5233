/** The cluster's PostgreSQL storage, and errors about it that never hold the password. */
import * as SqlMessageStorage from "@effect/cluster/SqlMessageStorage"
import * as SqlRunnerStorage from "@effect/cluster/SqlRunnerStorage"
import * as PgClient from "@effect/sql-pg/PgClient"
import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Predicate from "effect/Predicate"
import * as Redacted from "effect/Redacted"
import * as Schedule from "effect/Schedule"
import { ExecutorError } from "../../errors.js"
import { describe } from "../protocol.js"
import * as Leases from "./leases.js"

const prefix = "effect_garch"

/** The database without its user, password or parameters. */
export const nameOf = (url: string): string => {
  const { host, pathname } = new URL(url)
  return host + pathname
}

/** The driver's own error, beneath the tagged ones that wrap it. */
const rootCause = (error: unknown): unknown => {
  if (error instanceof AggregateError) return rootCause(error.errors[0])
  const isWrapper = Predicate.hasProperty(error, "_tag") && Predicate.hasProperty(error, "cause")
  return isWrapper && error.cause !== undefined ? rootCause(error.cause) : error
}

/** The driver has no code for a missing password, only these words: the first under SCRAM, the second under MD5. */
const NO_PASSWORD = /client password must be|empty password returned/

/** The driver's messages name the host, the user and the database, but not the password. */
export const unavailable = (url: string, cause: Cause.Cause<unknown>): ExecutorError => {
  const reason = describe(rootCause(Cause.squash(cause)))
  const advice = NO_PASSWORD.test(reason)
    ? "it asks for a password, and none was given. Set PGPASSWORD, or put it in ~/.pgpass or in the URL"
    : `${reason}. Check that PostgreSQL is running there, and the URL's user, password and database`
  return new ExecutorError({
    reason: "DatabaseUnavailable",
    description: `Cannot use the database at ${nameOf(url)}: ${advice}.`
  })
}

/** Processes that start together on an empty database collide as they create its tables, and the losers try again. */
const afterCollision = Schedule.intersect(Schedule.jittered(Schedule.spaced("200 millis")), Schedule.recurs(4))

export const layer = (url: string) =>
  Layer.mergeAll(
    SqlMessageStorage.layerWith({ prefix }),
    SqlRunnerStorage.layerWith({ prefix }),
    Layer.effectDiscard(Leases.createTable)
  ).pipe(
    Layer.catchAllCause((cause) => Layer.fail(Cause.squash(cause))),
    Layer.retry(afterCollision),
    Layer.provideMerge(
      PgClient.layer({ url: Redacted.make(url), connectTimeout: "5 seconds", applicationName: "effect-garch" })
    ),
    Layer.catchAllCause((cause) => Layer.fail(unavailable(url, cause)))
  )

/** Bounds the wait for a database that has accepted a connection and then fallen silent. */
export const within =
  (url: string, seconds: number) =>
  <A, E, R>(effect: Effect.Effect<A, E, R>): Effect.Effect<A, E | ExecutorError, R> =>
    Effect.timeoutFail(Effect.disconnect(effect), {
      duration: `${seconds} seconds`,
      onTimeout: () => unavailable(url, Cause.fail(`no answer in ${seconds} seconds`))
    })
