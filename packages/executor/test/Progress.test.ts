import { expect, it } from "@effect/vitest"
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import * as TestClock from "effect/TestClock"
import { Progress } from "../src/index.js"

const updates = (total, milliseconds) =>
  Effect.gen(function* () {
    const seen = []
    yield* Stream.fromIterable(milliseconds).pipe(
      Stream.tap((duration) => TestClock.adjust(duration)),
      Progress.track({ unit: "steps", total }),
      Stream.runDrain,
      Effect.provide(Progress.layer((progress) => Effect.sync(() => seen.push(progress))))
    )
    return seen
  })

it.effect("counts down at a steady pace", () =>
  Effect.gen(function* () {
    const seen = yield* updates(3, [2000, 2000, 2000])
    expect(seen.map(({ done }) => done)).toEqual([0, 1, 2, 3])
    expect(seen.map(({ secondsLeft }) => secondsLeft)).toEqual([null, 4, 2, 0])
  })
)

it.effect("is not misled by results that were already there", () =>
  Effect.gen(function* () {
    const seen = yield* updates(100, [...Array(50).fill(1), ...Array(10).fill(1000)])
    expect(seen.at(-1).secondsLeft).toBeCloseTo(40)
  })
)

it.effect("gives no time left without a total", () =>
  Effect.gen(function* () {
    expect((yield* updates(null, [5, 5])).at(-1)).toEqual({ unit: "steps", done: 2, total: null, secondsLeft: null })
  })
)
