import * as Promises from "@effect-garch/promise"
import * as Cause from "effect4/Cause"
import * as Effect from "effect4/Effect"
import * as Fiber from "effect4/Fiber"
import { expect, it } from "vitest"
import * as Garch from "../src/index.js"
import { lift } from "../src/lift.js"

const { returns } = await Promises.simulate({ omega: 0.05, alpha: [0.1], beta: [0.85] }, { n: 500 })

it("has all that the Promises have", () => {
  expect(Object.keys(Garch).sort()).toEqual(Object.keys(Promises).sort())
})

it("gives the Promises' results, with options or without", async () => {
  const model = await Effect.runPromise(Garch.fit(returns))
  expect(model).toEqual(await Promises.fit(returns))
  const config = { horizon: 2, levels: [0.05] }
  expect(await Effect.runPromise(Garch.forecast(model, config))).toEqual(await Promises.forecast(model, config))
})

it("passes the signal after an argument that was left out", async () => {
  expect(await Effect.runPromise(Garch.selectOrder(returns))).toEqual(await Promises.selectOrder(returns))
})

it("fails with the tagged error, which catchTag catches", async () => {
  const found = Effect.catchTag(Garch.fit([0.1, -0.2]), "TooFewObservations", ({ found }) => Effect.succeed(found))
  expect(await Effect.runPromise(found)).toBe(2)
  expect(await Effect.runPromise(Effect.flip(Garch.forecast({})))).toMatchObject({ _tag: "ModelFileError" })
})

it("refuses options that are not an object", async () => {
  expect(await Effect.runPromise(Effect.flip(Garch.fit(returns, 5)))).toMatchObject({ _tag: "InvalidConfig" })
})

it("takes an error without a tag as a defect", async () => {
  const { cause } = await Effect.runPromiseExit(lift(() => Promise.reject(new TypeError("a bug")), 0)())
  expect([Cause.hasDies(cause), Cause.hasFails(cause)]).toEqual([true, false])
})

it("starts only when it is run, and stops the work when it is interrupted", async () => {
  const started = []
  const watched = (...args) => {
    started.push(Promises.bootstrap(...args))
    return started.at(-1)
  }
  const work = lift(watched, 2)(returns, {}, { replications: 100_000 })
  expect(started).toEqual([])
  const fiber = Effect.runFork(work)
  await Effect.runPromise(Effect.andThen(Effect.sleep(30), Fiber.interrupt(fiber)))
  await expect(started[0]).rejects.toMatchObject({ name: "AbortError" })
  expect(Cause.hasInterruptsOnly((await Effect.runPromise(Fiber.await(fiber))).cause)).toBe(true)
})
