import { appendFileSync, readFileSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import * as NodeFileSystem from "@effect/platform-node/NodeFileSystem"
import { expect, it } from "@effect/vitest"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Schema from "effect/Schema"
import { Executor, Job } from "../src/index.js"
import * as Wire from "../src/internal/wire.js"
import { Checkpoint, Threads } from "../src/node.js"
import { echo, Negative, root } from "./fixtures/jobs.js"
import { bundleWorker, collect, temporaryDirectory } from "./support.js"

const directory = temporaryDirectory()
const identity = { data: Float64Array.of(1, 2), settings: { p: 1 } }
let files = 0
const newFile = () => join(directory, `checkpoint-${files++}`)

const checkpoint = (file, options) =>
  Layer.provide(Checkpoint.layer({ file, identity, ...options }), NodeFileSystem.layer)

/** Gives the outcomes, and the inputs that really ran. */
const resume = (file, inputs, options) => {
  const ran = []
  const job = Job.make({
    name: "négation",
    input: Schema.Number,
    output: Schema.Tuple(Schema.String, Schema.Number),
    error: Negative,
    run: (value) => {
      ran.push(value)
      if (value === 13) return Effect.die("unlucky")
      return value < 0 ? new Negative({ value }) : Effect.succeed(["é\n", -value])
    }
  })
  return collect(Executor.run(job, inputs)).pipe(
    Effect.provide(checkpoint(file, options)),
    Effect.map((outcomes) => ({ outcomes: outcomes.map((outcome) => outcome.right ?? { ...outcome.left }), ran }))
  )
}

it.live("cut at any byte, a rerun does only what is missing and gives the same outcomes", () =>
  Effect.gen(function* () {
    const file = newFile()
    const inputs = [0, -1]
    const whole = yield* resume(file, inputs)
    const bytes = readFileSync(file)
    for (let length = 0; length <= bytes.length; length++) {
      writeFileSync(file, bytes.subarray(0, length))
      const finished = Math.max(bytes.subarray(0, length).filter((byte) => byte === 10).length - 1, 0)
      expect(yield* resume(file, inputs)).toEqual({ outcomes: whole.outcomes, ran: inputs.slice(finished) })
      if (length % 10 === 0) expect(yield* resume(file, inputs)).toEqual({ outcomes: whole.outcomes, ran: [] })
    }
  })
)

it.live("a damaged line, or a crashed job, runs again", () =>
  Effect.gen(function* () {
    const file = newFile()
    const whole = yield* resume(file, [7, 13, 8])
    writeFileSync(file, readFileSync(file, "utf8").replace(",-7]", ",-9]"))
    expect(yield* resume(file, [7, 13, 8])).toEqual({ outcomes: whole.outcomes, ran: [7, 13] })
  })
)

it.live("what threads stored, in lines longer than a read, is found inline", () =>
  Effect.gen(function* () {
    const file = newFile()
    const inputs = [1, 2, 3].map((number) => ({ values: new Float64Array(20_000).fill(number), number, text: "~" }))
    const threads = Threads.layer({ worker: bundleWorker(directory), workers: 2 })
    yield* Effect.provide(collect(Executor.run(echo, inputs)), Layer.provide(checkpoint(file), threads))
    const idle = { ...echo, handle: root.handle }
    const outcomes = yield* Effect.provide(collect(Executor.run(idle, inputs)), checkpoint(file))
    expect(outcomes.map((outcome) => outcome.right)).toEqual(inputs)
  })
)

const refusal = (file, options) =>
  Effect.gen(function* () {
    const before = readFileSync(file, "utf8")
    const error = yield* Effect.flip(resume(file, [1], options))
    expect(readFileSync(file, "utf8")).toBe(before)
    return error.message
  })

it.live("other data, other settings and a newer format are refused by name", () =>
  Effect.gen(function* () {
    const file = newFile()
    yield* resume(file, [1])
    const other = (changes) => refusal(file, { identity: { ...identity, ...changes } })
    expect(yield* other({ data: Float64Array.of(1, 3) })).toContain("different data.")
    expect(yield* other({ settings: { p: 2 } })).toContain("different settings.")
    writeFileSync(file, '{"format":"effect-garch checkpoint","formatVersion":2}\n')
    expect(yield* refusal(file)).toContain("formatVersion 2")
  })
)

it.live("a file that is not a checkpoint is left alone", () =>
  Effect.gen(function* () {
    for (const content of ["Date,Close\n2020-01-02,1\n", '{"formatVersion":1}', "\n", "\0\0"]) {
      const file = newFile()
      writeFileSync(file, content)
      expect(yield* refusal(file)).toContain("is not a checkpoint")
    }
    expect((yield* Effect.flip(resume(directory, [1]))).message).toContain("is not a checkpoint")
    expect((yield* Effect.flip(resume(join(directory, "no/such"), [1]))).reason).toBe("CheckpointUnavailable")
  })
)

it.live("keeps and counts another build's results, but runs again one that the job's schema no longer accepts", () =>
  Effect.gen(function* () {
    const file = newFile()
    yield* resume(file, [1])
    const storeAsOther = (input, output) => {
      const key = Wire.digestOf(["négation", input]).right
      const text = JSON.stringify({ _tag: "Succeeded", output, build: "0.1.9+other" })
      appendFileSync(file, `${key} ${Wire.digest(key + text)} ${text}\n`)
    }
    storeAsOther(2, ["old", -2])
    storeAsOther(3, "another shape")
    const counts = []
    const { outcomes, ran } = yield* resume(file, [1, 2, 3], {
      onClose: (reused) => Effect.sync(() => counts.push(reused))
    })
    expect(outcomes.map(([text]) => text)).toEqual(["é\n", "old", "é\n"])
    expect({ ran, counts }).toEqual({ ran: [3], counts: [{ jobs: 2, fromOtherBuilds: 1 }] })
  })
)
