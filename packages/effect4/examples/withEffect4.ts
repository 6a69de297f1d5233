/** From prices to risk in Effect 4. Run with `npx tsx node_modules/effect-garch-effect4/examples/withEffect4.ts`. */
import * as Console from "effect/Console"
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import * as Garch from "effect-garch-effect4"

/** Made-up daily closes, in place of a feed. */
const simulateBars = Effect.gen(function* () {
  const { returns } = yield* Garch.simulate({ omega: 0.05, alpha: [0.1], beta: [0.85] }, { n: 1003 })
  let close = 100
  return returns.map((percent, day): Garch.Bar => {
    close *= Math.exp(percent / 100)
    return { date: new Date(Date.UTC(2020, 0, 1 + day)), close }
  })
})

const followRisk = (history: ReadonlyArray<Garch.Bar>, feed: Stream.Stream<Garch.Bar>) =>
  Effect.gen(function* () {
    const model = yield* Garch.fit(yield* Garch.fromPrices(history), { model: "gjr" })
    yield* Stream.runForEach(Garch.forecastStream(model, feed, { level: 0.01, refitEvery: 20 }), ({ forecast }) =>
      Console.log(`${forecast.origin}: the 1% value at risk is ${forecast.risk[0].valueAtRisk.toFixed(2)}.`)
    )
  }).pipe(
    Effect.catchTag("TooFewObservations", ({ found, needed }) =>
      Console.log(`${needed - found} more returns are needed.`)
    )
  )

const program = Effect.gen(function* () {
  const bars = yield* simulateBars
  yield* followRisk(bars.slice(0, 1000), Stream.fromIterable(bars.slice(1000)))
  yield* followRisk(bars.slice(0, 10), Stream.empty)
})

await Effect.runPromise(program)
