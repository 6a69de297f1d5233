import { expect, it } from "@effect/vitest"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import * as Exit from "effect/Exit"
import * as Layer from "effect/Layer"
import * as Schema from "effect/Schema"
import * as Stream from "effect/Stream"
import { Executor, Job, Progress } from "../src/index.js"
import { whenWorthwhile } from "../src/whenWorthwhile.js"

/** Work on a clock that only the work moves. The stand-in for threads records the jobs that it is given. */
const simulate = ({ cores = 2, jobMilliseconds, firstMilliseconds = jobMilliseconds, otherMilliseconds = 0 }) => {
  let time = 0
  const clock = { currentTimeMillis: Effect.sync(() => time), unsafeCurrentTimeMillis: () => time }
  const pass = (milliseconds) =>
    Effect.sync(() => {
      time += milliseconds
    })
  const job = Job.make({
    name: "echo",
    input: Schema.Number,
    output: Schema.Number,
    error: Schema.Never,
    run: (index) => Effect.as(pass(index === 0 ? firstMilliseconds : jobMilliseconds), index)
  })
  const state = { sent: [], underWay: 0, mostUnderWay: 0 }
  const submit = Effect.fnUntraced(function* (job, input) {
    state.sent.push(input)
    state.mostUnderWay = Math.max(state.mostUnderWay, ++state.underWay)
    for (let turn = 0; turn < 5 - (input % 5); turn++) yield* Effect.yieldNow()
    state.underWay--
    return yield* job.handle(input)
  })
  const layer = Layer.provide(whenWorthwhile(cores), Layer.succeed(Executor.Executor, { capacity: 8, submit }))
  const outputs = (inputs, total) =>
    Executor.run(job, inputs).pipe(
      Stream.map(Either.getOrThrow),
      Stream.tap(() => pass(otherMilliseconds)),
      Progress.track({ unit: "jobs", total })
    )
  const run = (effect) => Effect.runPromise(Effect.withClock(Effect.provide(effect, layer), clock))
  return { state, outputs, run }
}

const indices = (length) => Array.from({ length }, (_, index) => index)

/** How many of the jobs stay on the calling thread. Each must run once, and give its result in order. */
const keptInline = async ({ jobs, total = jobs, ...settings }) => {
  const { state, outputs, run } = simulate(settings)
  expect([...(await run(Stream.runCollect(outputs(indices(jobs), total))))]).toEqual(indices(jobs))
  const kept = jobs - state.sent.length
  expect(state.sent).toEqual(indices(jobs).slice(kept))
  if (state.sent.length > 8) expect(state.mostUnderWay).toBeGreaterThan(1)
  return kept
}

it.each([
  ["short work", { jobs: 200, jobMilliseconds: 10 }],
  ["short work on many cores", { jobs: 200, jobMilliseconds: 10, cores: 64 }],
  ["many quick jobs after a slow first one", { jobs: 5000, jobMilliseconds: 1, firstMilliseconds: 100 }],
  ["work on one core", { jobs: 100, jobMilliseconds: 1000, cores: 1 }],
  ["work that is mostly reading", { jobs: 200, jobMilliseconds: 10, otherMilliseconds: 500 }],
  ["a last long job", { jobs: 2, jobMilliseconds: 15_000, cores: 8 }]
])("starts no thread for %s", async (_, work) => {
  expect(await keptInline(work)).toBe(work.jobs)
})

it("moves long work early, and the sooner the more cores there are", async () => {
  const work = { jobs: 400, jobMilliseconds: 50 }
  const onTwo = await keptInline(work)
  expect(onTwo).toBeLessThan(40)
  expect(await keptInline({ ...work, cores: 16 })).toBeLessThan(onTwo)
  expect(await keptInline({ jobs: 20, jobMilliseconds: 5000 })).toBe(1)
})

it("moves work of unknown length once it has gone on for long", async () => {
  expect(await keptInline({ jobs: 100, total: null, jobMilliseconds: 1000 })).toBe(41)
})

it("keeps every input, a later failure and the source's finalizer through the move", async () => {
  const { state, outputs, run } = simulate({ jobMilliseconds: 1000 })
  const seen = []
  const inputs = Stream.concat(Stream.fromIterable(indices(30)), Stream.fail("offline"))
  const source = Stream.ensuring(
    inputs,
    Effect.sync(() => {
      state.isClosed = true
    })
  )
  const watched = Stream.tap(outputs(Stream.rechunk(source, 10), 100), (index) => Effect.sync(() => seen.push(index)))
  expect(await run(Effect.exit(Stream.runDrain(watched)))).toEqual(Exit.fail("offline"))
  expect([seen, state.isClosed, state.sent.at(-1)]).toEqual([indices(30), true, 29])
})

it("stops drawing inputs when the consumer stops after the move", async () => {
  const { state, outputs, run } = simulate({ jobMilliseconds: 1000 })
  expect([...(await run(Stream.runCollect(Stream.take(outputs(indices(1000), 1000), 20))))]).toEqual(indices(20))
  expect(state.sent.length).toBeGreaterThan(10)
  expect(state.sent.length).toBeLessThan(30)
})
