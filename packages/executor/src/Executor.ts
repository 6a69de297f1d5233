/** Runs independent jobs wherever the provided layer says, with the same results everywhere. */
import { pause } from "@effect-garch/support/Work"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import * as Layer from "effect/Layer"
import * as Option from "effect/Option"
import type * as ParseResult from "effect/ParseResult"
import * as Predicate from "effect/Predicate"
import * as Stream from "effect/Stream"
import { type ExecutorError, JobCrashed } from "./errors.js"
import { Listener, type Progress } from "./internal/listener.js"
import * as Ordered from "./internal/ordered.js"
import { describe, type Reply, unknownJob } from "./internal/protocol.js"
import type * as Job from "./Job.js"

const isStream = <A, E, R>(items: Iterable<A> | Stream.Stream<A, E, R>): items is Stream.Stream<A, E, R> =>
  Predicate.hasProperty(items, Stream.StreamTypeId)

/** Draws from an iterable one item at a time, where `Stream.fromIterable` would take thousands from a generator. */
const toStream = <A, E, R>(items: Iterable<A> | Stream.Stream<A, E, R>): Stream.Stream<A, E, R> =>
  isStream(items)
    ? items
    : Stream.suspend(() =>
        Stream.unfold(items[Symbol.iterator](), (iterator) => {
          const next = iterator.next()
          return next.done ? Option.none() : Option.some([next.value, iterator])
        })
      )

/** The interface that an executor's layer provides. */
export interface Service {
  /** How many jobs may be submitted and not yet consumed. This bounds memory. */
  readonly capacity: number
  /** Runs one job on an encoded input. */
  readonly submit: (job: Job.Any, input: unknown) => Effect.Effect<Reply, ExecutorError>
  /** Whether jobs should still be submitted one at a time, whatever the capacity. Once false, it must stay false. */
  readonly staysInline?: () => boolean
  /** Receives the progress of the work that submits the jobs. */
  readonly onProgress?: (progress: Progress) => void
}

/** How one job ended. */
export type Outcome<Output, Failure> = Either.Either<Output, Failure | JobCrashed>

const MILLISECONDS_BETWEEN_PAUSES = 50

const makeInline = (): Service => {
  let lastPause = Date.now()
  // Effect yields through microtasks, which would keep timers, signals and I/O waiting behind a long run of jobs.
  const pauseIfDue = Effect.suspend(() => {
    if (Date.now() - lastPause < MILLISECONDS_BETWEEN_PAUSES) return Effect.void
    lastPause = Date.now()
    return pause
  })
  const inline: Service = {
    capacity: 1,
    // As on a thread, a job's own jobs run inline and its progress is not heard.
    submit: (job, input) => Effect.mapInputContext(Effect.zipRight(pauseIfDue, job.handle(input)), withinJob)
  }
  const withinJob = Context.merge(Context.add(Context.make(Executor, inline), Listener, Listener.defaultValue()))
  return inline
}

/** The executor in use. Jobs run inline when no layer is provided, so it is never a requirement. */
export class Executor extends Context.Reference<Executor>()("effect-garch/Executor", { defaultValue: makeInline }) {}

/** Runs jobs one after another on the calling thread. */
export const layerInline: Layer.Layer<Executor> = Layer.sync(Executor, makeInline)

/** Runs `job` on one input. */
export const runOne = <Input, Output, Failure>(
  job: Job.Job<Input, Output, Failure>,
  input: NoInfer<Input>
): Effect.Effect<Outcome<Output, Failure>, ExecutorError> => {
  const crash = (reason: string) => Effect.succeed(Either.left(new JobCrashed({ job: job.name, reason })))
  const decode = (reply: Reply): Effect.Effect<Outcome<Output, Failure>, ExecutorError | ParseResult.ParseError> => {
    switch (reply._tag) {
      case "Succeeded":
        return Effect.map(job.decodeOutput(reply.output), Either.right)
      case "Failed":
        return Effect.map(job.decodeError(reply.error), Either.left)
      case "Crashed":
        return crash(reply.reason)
      case "UnknownJob":
        return unknownJob(job.name, reply.served)
    }
  }
  const reply = Effect.flatMap(job.encodeInput(input), (encoded) =>
    Effect.flatMap(Executor, (executor) => executor.submit(job, encoded))
  )
  return Effect.catchAll(Effect.flatMap(reply, decode), (error) =>
    error._tag === "ParseError" ? crash(describe(error)) : Effect.fail(error)
  )
}

/**
 * Runs an Effect for each item, and gives the results in input order. Use it in place of `run` for steps that do more
 * than call {@link runOne}, or do not always call it.
 */
export const inOrder = <Item, Result, StepError, E = never, R = never>(
  items: Iterable<Item> | Stream.Stream<Item, E, R>,
  step: (item: Item) => Effect.Effect<Result, StepError>
): Stream.Stream<Result, StepError | E, R> =>
  Stream.unwrap(
    Effect.map(Executor, ({ capacity, staysInline = () => capacity === 1 }) =>
      Ordered.inOrder(toStream(items), step, capacity, staysInline)
    )
  )

/**
 * Runs `job` on each input and gives the outcomes in input order. Inputs are drawn only as there is room for them,
 * and a job that fails stops no other.
 *
 * @example
 * Executor.run(root, [4, -1, 9]).pipe(Stream.runCollect) // Right(2), Left("negative"), Right(3)
 */
export const run = <Input, Output, Failure, E = never, R = never>(
  job: Job.Job<Input, Output, Failure>,
  inputs: Iterable<NoInfer<Input>> | Stream.Stream<NoInfer<Input>, E, R>
): Stream.Stream<Outcome<Output, Failure>, ExecutorError | E, R> => inOrder(inputs, (input) => runOne(job, input))
