import * as Effect from "effect/Effect"
import { ExecutorError } from "../../errors.js"
import * as Thread from "../thread.js"
import type { Answer, Calls, Question } from "./messages.js"

const SECONDS_TO_LEAVE = 3

const stopped = (reason: string): ExecutorError =>
  new ExecutorError({ reason: "WorkerUnavailable", description: `The cluster's thread stopped: ${reason}.` })

/** Starts the gateway thread, and gives the function that calls it. */
export const startGateway = Effect.fnUntraced(function* (module: URL) {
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
