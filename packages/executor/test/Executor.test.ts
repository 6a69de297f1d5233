import { readFileSync } from "node:fs"
import { join } from "node:path"
import { assert, describe, expect, it } from "@effect/vitest"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import * as Exit from "effect/Exit"
import * as Layer from "effect/Layer"
import * as Option from "effect/Option"
import * as Schema from "effect/Schema"
import * as Scope from "effect/Scope"
import * as Stream from "effect/Stream"
import { vi } from "vitest"
import { Executor, Job, JobCrashed } from "../src/index.js"
import { Threads } from "../src/node.js"
import { block, echo, fragile, Negative, root } from "./fixtures/jobs.js"
import { bundleWorker, collect, temporaryDirectory } from "./support.js"

const directory = temporaryDirectory()
const worker = bundleWorker(directory)
const threads = Threads.layer({ worker, workers: 2 })

describe.each([
  ["inline", Executor.layerInline],
  ["on threads", threads]
])("%s", (_, layer) => {
  const run = (job, inputs) => Effect.provide(collect(Executor.run(job, inputs)), layer)

  it.live("a failure, a defect or a bad input stops no other job", () =>
    Effect.gen(function* () {
      const [four, negative, unlucky, text, nine] = yield* run(root, [4, -1, 13, "x", 9])
      expect([four.right, nine.right]).toEqual([2, 3])
      assert.instanceOf(negative.left, Negative)
      expect(unlucky.left.message).toBe(new JobCrashed({ job: "root", reason: "unlucky" }).message)
      expect(text.left.reason).toContain("Expected number")
    })
  )

  it.live("keeps input order when later jobs finish first", () =>
    Effect.gen(function* () {
      const outcomes = yield* run(block, Stream.make(300, 1, 2, 3, 4))
      expect(outcomes.map(Either.getOrThrow)).toEqual([300, 1, 2, 3, 4])
    })
  )

  it.live("carries awkward numbers exactly, and leaves the caller its array", () =>
    Effect.gen(function* () {
      const values = Float64Array.of(9, -0, Number.NaN, -Infinity, 5e-324).subarray(1)
      const [outcome] = yield* run(echo, [{ values, number: -0, text: undefined }])
      expect(outcome.right).toStrictEqual({ values, number: -0, text: undefined })
      expect(outcome.right.values.buffer.byteLength).toBe(32)
      expect(values).toHaveLength(4)
    })
  )

  it.live("gives the results before a failure of the inputs or of a step, and then the failure", () =>
    Effect.gen(function* () {
      const failing = [
        Executor.inOrder(Stream.concat(Stream.make(1, 2), Stream.fail("no")), Effect.succeed),
        Executor.inOrder(Stream.make(1, 2, 3, 4), (n) => (n === 3 ? Effect.fail("no") : Effect.succeed(n)))
      ]
      for (const stream of failing) {
        const outcomes = yield* Effect.provide(collect(Stream.either(stream)), layer)
        expect(outcomes.map(Either.merge)).toEqual([1, 2, "no"])
      }
    })
  )

  it.live("can end early where nothing may be interrupted", () =>
    Effect.gen(function* () {
      const first = Effect.uninterruptible(Stream.runHead(Executor.run(root, Array(100).fill(4))))
      expect(Option.getOrThrow(yield* Effect.provide(first, layer)).right).toBe(2)
    })
  )

  it.live("gives a result while the next input is still to come", () =>
    Effect.gen(function* () {
      const first = Stream.take(Executor.run(root, Stream.concat(Stream.make(4), Stream.never)), 1)
      expect((yield* Effect.provide(collect(first), layer)).map(Either.getOrThrow)).toEqual([2])
    })
  )

  it.live("draws inputs only as there is room for them", () =>
    Effect.gen(function* () {
      let drawn = 0
      function* endless() {
        while (true) yield drawn++
      }
      const slowly = Stream.tap(Stream.take(Executor.run(root, endless()), 10), () => Effect.sleep(10))
      yield* Effect.provide(Stream.runDrain(slowly), layer)
      expect(drawn).toBeLessThan(32)
    })
  )
})

it.live("needs no layer, and lets timers fire during a long run", () =>
  Effect.gen(function* () {
    let done = 0
    const run = Stream.runForEach(Executor.run(block, Array(500).fill(10)), () => Effect.sync(() => done++))
    yield* Effect.timeoutOption(run, 30)
    expect(done).toBeGreaterThan(0)
    expect(done).toBeLessThan(50)
  })
)

it("loses no input, however the clock jumps", async () => {
  let now = 0
  const clock = vi.spyOn(performance, "now").mockImplementation(() => (now += 1000))
  const results = await Effect.runPromise(collect(Executor.inOrder(Stream.make(1, 2, 3), Effect.succeed)))
  clock.mockRestore()
  expect(results).toEqual([1, 2, 3])
})

describe("threads", () => {
  const failure = (layer, job = root) => Effect.flip(Effect.provide(collect(Executor.run(job, [1])), layer))

  it.live("retry the job of a thread that died, then report it", () =>
    Effect.gen(function* () {
      const inputs = [2, 3, 0].map((deaths) => ({ file: join(directory, `deaths-${deaths}`), deaths }))
      const [recovered, lost, sound] = yield* collect(Executor.run(fragile, inputs))
      expect([recovered.right, sound.right]).toEqual([3, 1])
      expect(lost.left.reason).toBe("its thread died 3 times (exited with code 7)")
    }).pipe(Effect.provide(threads))
  )

  /** One thread that has found its jobs quick, so that the next travel together. */
  const afterQuickJobs = (work) =>
    Effect.zipRight(collect(Executor.run(root, Array(50).fill(1))), work).pipe(
      Effect.provide(Threads.layer({ worker, workers: 1 }))
    )

  it.live("lose no job that travelled with one that killed its thread", () =>
    Effect.gen(function* () {
      const inputs = [0, 0, 9, 0, 0, 0].map((deaths, index) => ({ file: join(directory, `grouped-${index}`), deaths }))
      const outcomes = yield* afterQuickJobs(collect(Executor.run(fragile, Stream.fromIterable(inputs))))
      expect(outcomes.map(Either.isRight)).toEqual([true, true, false, true, true, true])
      expect(readFileSync(inputs[2].file, "utf8")).toBe("...")
    })
  )

  it.live("lose no job that travelled with one that was interrupted", () =>
    Effect.gen(function* () {
      const jobs = [1, 1, 1e9, 1, 1].map((milliseconds) =>
        Effect.timeoutOption(Executor.runOne(block, milliseconds), milliseconds === 1 ? 1e6 : 200)
      )
      const outcomes = yield* afterQuickJobs(Effect.all(jobs, { concurrency: "unbounded" }))
      expect(outcomes.map((outcome) => Option.getOrNull(outcome)?.right)).toEqual([1, 1, undefined, 1, 1])
    })
  )

  it.live("stop a job that never yields, and stay usable", () =>
    Effect.gen(function* () {
      yield* collect(Executor.run(root, [1, 1]))
      const stuck = yield* Effect.timeoutOption(collect(Executor.run(block, [1e9, 1e9, 1e9])), 100)
      assert.isTrue(Option.isNone(stuck))
      expect((yield* collect(Executor.run(root, [4, 9]))).map(Either.getOrThrow)).toEqual([2, 3])
    }).pipe(Effect.provide(threads))
  )

  it.live("fail a job that is under way when their scope closes, and any that comes later", () =>
    Effect.gen(function* () {
      const scope = yield* Scope.make()
      const context = yield* Layer.buildWithScope(threads, scope)
      const fault = (job) => Effect.flip(Effect.provide(Executor.runOne(job, 1e9), context))
      const underWay = yield* Effect.fork(fault(block))
      yield* Effect.sleep(50)
      yield* Scope.close(scope, Exit.void)
      for (const error of [yield* underWay, yield* fault(root)]) expect(error.message).toContain("scope was closed")
    })
  )

  it.live("name a module that does not start, a job that is not served and a bad option", () =>
    Effect.gen(function* () {
      const missing = yield* failure(Threads.layer({ worker: new URL("missing.mjs", worker) }))
      expect(missing.message).toMatch(/missing\.mjs did not start: Cannot find module/)
      const other = Job.make({ name: "other", input: Schema.Int, output: Schema.Int, run: Effect.succeed })
      expect((yield* failure(threads, other)).message).toMatch(/do not serve "other" jobs, only: root, echo/)
      expect((yield* failure(Threads.layer({ worker, workers: 0 }))).message).toMatch(/"workers".*from 1 to 1024/)
      expect((yield* failure(Threads.layer({ worker, size: 2 }))).message).toMatch(/"size"/)
    })
  )
})
