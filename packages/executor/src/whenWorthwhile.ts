/** Runs jobs on the calling thread until the work that is left repays starting threads. */
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import { Executor, layerInline, type Service } from "./Executor.js"

// These were measured with `npm run bench -- threads`.

/** The seconds that a new thread loses in loading the code, and in running it before V8 has optimised it. */
const START_SECONDS = 2
/** The seconds that it takes to send a job to a thread and to receive its result. */
const MESSAGE_SECONDS = 0.0003
/** What each further thread adds to the speed of the first. They share the cores with V8's compiler and the caller. */
const FURTHER_THREAD = 0.3
/** The first jobs can take a hundred times as long as later ones, so the pace counts only after this much work. */
const TRIAL_SECONDS = 0.5
/** After this much work, threads that turn out to be needless cost no more than a twentieth. */
const LONG_SECONDS = 20 * START_SECONDS

/** What has been seen of one piece of work, on the calling thread. */
interface Seen {
  readonly jobs: number
  /** The time within jobs. Reading and writing stay on the calling thread, so they gain nothing. */
  readonly jobSeconds: number
  readonly elapsedSeconds: number
  readonly secondsLeft: number
}

const secondsSaved = ({ jobs, jobSeconds, elapsedSeconds, secondsLeft }: Seen, threads: number): number => {
  const jobSecondsLeft = secondsLeft * Math.min(1, jobSeconds / elapsedSeconds)
  const jobsLeft = (jobs * jobSecondsLeft) / jobSeconds
  const speed = 1 + FURTHER_THREAD * Math.max(0, Math.min(threads, jobsLeft) - 1)
  // The calling thread is slow at first too, so an early estimate of the time that is left is too long.
  const warmShare = jobSeconds / (jobSeconds + START_SECONDS / 2)
  return warmShare * jobSecondsLeft * (1 - 1 / speed) - jobsLeft * MESSAGE_SECONDS
}

const make = Effect.fnUntraced(function* (threads: number) {
  const beneath = yield* Executor
  const inline = yield* Effect.provide(Executor, layerInline)
  const clock = yield* Effect.clock
  const now = () => clock.unsafeCurrentTimeMillis() / 1000
  let isInline = true
  let allJobSeconds = 0
  let work = { began: now(), jobs: 0, jobSeconds: 0 }

  const submitInline: Service["submit"] = (job, input) => {
    const began = now()
    return Effect.map(inline.submit(job, input), (reply) => {
      const seconds = now() - began
      work.jobs++
      work.jobSeconds += seconds
      allJobSeconds += seconds
      // Work of unknown length, or many short pieces of work, would otherwise never move.
      if (allJobSeconds > LONG_SECONDS) isInline = false
      return reply
    })
  }

  return Executor.of({
    capacity: beneath.capacity,
    submit: (job, input) => Effect.suspend(() => (isInline ? submitInline : beneath.submit)(job, input)),
    staysInline: () => isInline,
    onProgress: ({ done, secondsLeft }) => {
      if (done === 0) work = { began: now(), jobs: 0, jobSeconds: 0 }
      if (secondsLeft === null || work.jobSeconds < TRIAL_SECONDS) return
      const { jobs, jobSeconds, began } = work
      const seen = { jobs, jobSeconds, elapsedSeconds: now() - began, secondsLeft }
      if (secondsSaved(seen, threads) > START_SECONDS) isInline = false
    }
  })
})

/** Goes over the layer of that many threads, which start only when they are given a job. */
export const whenWorthwhile = (threads: number): Layer.Layer<Executor> =>
  threads === 1 ? layerInline : Layer.effect(Executor, make(threads))
