import * as Promises from "@effect-garch/promise"
import * as Cause from "effect4/Cause"
import * as Context from "effect4/Context"
import * as Deferred from "effect4/Deferred"
import * as Effect from "effect4/Effect"
import * as Fiber from "effect4/Fiber"
import * as Stream from "effect4/Stream"
import { describe, expect, it } from "vitest"
import * as Garch from "../src/index.js"

const barsOf = async (seed) => {
  const { returns } = await Promises.simulate({ omega: 0.05, alpha: [0.1], beta: [0.85] }, { n: 405, seed })
  let close = 100
  return returns.map((value, day) => {
    close *= Math.exp(value / 100)
    return { date: new Date(Date.UTC(2020, 0, 1 + day)).toISOString().slice(0, 10), close }
  })
}

const [bars, others] = [await barsOf(1), await barsOf(2)]
const series = await Promises.fromPrices(bars.slice(0, 400))
const model = await Promises.fit(series)
const later = bars.slice(400)

const collect = (stream) => Effect.runPromise(Stream.runCollect(stream))

it("adds a bar, and fails on an older one", async () => {
  expect(await Effect.runPromise(Garch.addBar(model, later[0]))).toEqual(await Promises.addBar(model, later[0]))
  expect(await Effect.runPromise(Effect.flip(Garch.addBar(model, bars[5])))).toMatchObject({ _tag: "StaleBar" })
})

it("follows a portfolio, by bar and by stream", async () => {
  const assets = [
    { name: "A", ...series },
    { name: "B", ...(await Promises.fromPrices(others.slice(0, 400))) }
  ]
  const portfolio = await Effect.runPromise(Garch.fitPortfolio(assets))
  const bar = { date: later[0].date, A: later[0].close, B: others[400].close }
  const added = await Effect.runPromise(Garch.addBar(portfolio, bar))
  const [step] = await collect(Garch.forecastStream(portfolio, Stream.make(bar)))
  expect(step.problems).toEqual([])
  expect(step.model).toEqual(added.model)
})

describe("the stream of forecasts", () => {
  it("gives the steps of the async iterable, each time that it is run", async () => {
    const options = { level: 0.01, refitEvery: 3 }
    const expected = []
    for await (const step of Promises.forecastStream(model, later, options)) expected.push(step)
    const stream = Garch.forecastStream(model, Stream.fromIterable(later), options)
    expect(expected).toHaveLength(5)
    expect(await collect(stream)).toEqual(expected)
    expect(await collect(stream)).toEqual(expected)
  })

  it("gives its source the program's services", async () => {
    const Feed = Context.Service("Feed")
    const stream = Garch.forecastStream(model, Stream.unwrap(Feed.useSync(Stream.fromIterable)))
    expect(await collect(Stream.provideService(stream, Feed, later))).toHaveLength(5)
  })

  it("fails with a tagged error on wrong options", async () => {
    const stream = Garch.forecastStream(model, Stream.fromIterable(later), { horizon: 0 })
    expect(await Effect.runPromise(Effect.flip(Stream.runDrain(stream)))).toMatchObject({ _tag: "InvalidRiskOption" })
  })

  it("passes on its source's failure as a failure, and its defect as a defect", async () => {
    const endingIn = (end) => Garch.forecastStream(model, Stream.concat(Stream.make(later[0]), end))
    expect(await Effect.runPromise(Effect.flip(Stream.runDrain(endingIn(Stream.fail("offline")))))).toBe("offline")
    const tagged = Object.assign(new Error("a bug"), { _tag: "Bug" })
    const { cause } = await Effect.runPromiseExit(Stream.runDrain(endingIn(Stream.die(tagged))))
    expect([Cause.hasFails(cause), Cause.squash(cause)]).toEqual([false, tagged])
  })

  /** A feed that gives one bar, says that it is waiting, and stays silent. It takes a moment to close. */
  const silentFeed = () => {
    const feed = { waiting: Deferred.makeUnsafe(), closed: false }
    const silence = Stream.fromEffect(Effect.andThen(Deferred.succeed(feed.waiting, true), Effect.never))
    const close = Effect.delay(
      Effect.sync(() => Object.assign(feed, { closed: true })),
      5
    )
    return Object.assign(feed, { bars: Stream.make(later[0]).pipe(Stream.concat(silence), Stream.ensuring(close)) })
  }

  it("releases its source when the consumer has had enough", async () => {
    const feed = silentFeed()
    expect(await collect(Stream.take(Garch.forecastStream(model, feed.bars), 1))).toHaveLength(1)
    expect(feed.closed).toBe(true)
  })

  it("releases its source when it is interrupted while the source is silent", async () => {
    const feed = silentFeed()
    const fiber = Effect.runFork(Stream.runDrain(Garch.forecastStream(model, feed.bars)))
    await Effect.runPromise(Effect.andThen(Deferred.await(feed.waiting), Fiber.interrupt(fiber)))
    expect(feed.closed).toBe(true)
  })
})

describe("bars from ticks", () => {
  const ticks = Stream.make(
    { date: "2024-03-07 10:00", price: 100 },
    { date: "2024-03-07 15:00", price: 102 },
    { date: "2024-03-08 10:00", price: 101 }
  )

  it("are one for each day", async () => {
    expect(await collect(Garch.barsFromTicks(ticks))).toMatchObject([
      { date: "2024-03-07", open: 100, close: 102 },
      { date: "2024-03-08", close: 101 }
    ])
  })

  it("leave out the unfinished one if the ticks fail", async () => {
    const stream = Garch.barsFromTicks(Stream.concat(ticks, Stream.fail("offline")))
    expect(await collect(Stream.catch(stream, Stream.succeed))).toMatchObject([{ date: "2024-03-07" }, "offline"])
  })
})
