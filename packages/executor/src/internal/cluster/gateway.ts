/**
 * The entry of the thread in which all cluster code runs. A thread of its own means that:
 * - it is bundled with its own Effect, `@effect/cluster` and PostgreSQL driver, which never meet a program's copies;
 * - stopping it closes every socket, so the process exits even when the database has stopped answering;
 * - heartbeats go on however busy the main thread is.
 */
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Logger from "effect/Logger"
import * as LogLevel from "effect/LogLevel"
import * as Scope from "effect/Scope"
import type { ExecutorError } from "../../errors.js"
import * as Thread from "../thread.js"
import { connect } from "./client.js"
import type { Answer, Calls, Question } from "./messages.js"
import { listen } from "./runner.js"

type Handlers = {
  -readonly [Name in keyof Calls]: (
    argument: Calls[Name]["takes"]
  ) => Effect.Effect<Calls[Name]["gives"], ExecutorError, Scope.Scope>
}

const scope = Effect.runSync(Scope.make())
const tooEarly = () => Effect.dieMessage("the gateway has not joined a cluster")

const handlers: Handlers = {
  connect: (settings) =>
    Effect.map(connect(settings), ({ capacity, run }) => {
      handlers.run = run
      return capacity
    }),
  listen: (settings) =>
    Effect.map(listen(settings), ({ port, watch }) => {
      handlers.watch = () => watch
      return port
    }),
  run: tooEarly,
  watch: tooEarly,
  leave: () => Effect.as(Scope.close(scope, Exit.void), null)
}

const answer = <Name extends keyof Calls>({ name, argument }: Question<Name>): Effect.Effect<Answer> =>
  handlers[name](argument).pipe(
    Scope.extend(scope),
    Effect.match({
      onSuccess: (value) => ({ value }),
      onFailure: ({ reason, description }) => ({ error: { reason, description } })
    }),
    // The libraries log to standard output, and their causes may quote the connection's settings.
    Logger.withMinimumLogLevel(LogLevel.None)
  )

// The cluster queues its queries on one connection, which the driver warns of. No user can act on that.
process.noDeprecation = true

await Thread.serve<Question, Answer>(answer)
