/**
 * What a bar and its one-day forecast cost in `forecastStream`, beside `resume` and `forecast` on the same bars, and the
 * heap over a million bars. Give the root of another build, such as a release, to time its `resume` and `forecast`.
 */
import { readFileSync } from "node:fs"
import { resolve } from "node:path"
import { pathToFileURL } from "node:url"
import type { Bar } from "@effect-garch/live"
import type { FitConfig } from "@effect-garch/pipeline"
import type { Model } from "@effect-garch/promise"
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"

const load = (name: string, root = ".") => import(pathToFileURL(resolve(root, "dist", name, "index.js")).href)
const { fit }: typeof import("@effect-garch/pipeline") = await load("pipeline")
const { forecastStream, fromPrices }: typeof import("@effect-garch/live") = await load("live")
const Promises: typeof import("@effect-garch/promise") = await load("promise")
const other: typeof import("@effect-garch/forecast") = await load("forecast", process.argv[2])
const otherPromises: typeof Promises = await load("promise", process.argv[2])

const bars: Array<Bar & { date: string }> = readFileSync("node_modules/vega-datasets/data/sp500-2000.csv", "utf8")
  .trim()
  .split("\n")
  .slice(1)
  .map((line) => line.split(","))
  .map(([date, open, high, low, close]) => ({ date, open: +open, high: +high, low: +low, close: +close }))

const BARS = 1000
const ROUNDS = 2

/** The least CPU time of some rounds, in microseconds a bar, and the last round's values at risk. */
const measure = async (round: () => Promise<Array<number>>) => {
  let [least, risks] = [Number.POSITIVE_INFINITY, [] as Array<number>]
  for (let i = 0; i <= ROUNDS; i++) {
    const before = process.cpuUsage()
    risks = await round()
    const { user, system } = process.cpuUsage(before)
    least = Math.min(least, (user + system) / risks.length)
  }
  return { cost: least, risks }
}

const compare = async (config: FitConfig, n: number) => {
  const { lastPrice, ...whole } = await Effect.runPromise(fromPrices(bars.slice(0, n + 1 + BARS)))
  const model = await Effect.runPromise(Effect.flatMap(fromPrices(bars.slice(0, n + 1)), (s) => fit(s, config)))
  const more = bars.slice(n + 1, n + 1 + BARS)
  const days = more.map(({ date }, t) => ({
    returns: [whole.returns[n + t]],
    dates: [date],
    ...(model.model.regressors && { regressors: { range: [whole.range?.[n + t] ?? 0] } })
  }))
  const stream = forecastStream(model, Stream.fromIterable(more)).pipe(
    Stream.map(({ forecast }) => forecast.risk[0].valueAtRisk),
    Stream.runCollect
  )
  const calls = Effect.gen(function* () {
    let filter = other.Filter.from(model)
    const risks = []
    for (const day of days.slice(0, BARS / 4)) {
      filter = (yield* other.resume(filter, day)).filter
      risks.push((yield* other.forecast(filter, { horizon: 1 })).risk[0].valueAtRisk)
    }
    return risks
  })
  const iterate = async () => {
    const risks = []
    for await (const { forecast } of Promises.forecastStream(model, more)) risks.push(forecast.risk[0].valueAtRisk)
    return risks
  }
  const awaitCalls = async () => {
    let filter: Model = model
    const risks = []
    for (const day of days.slice(0, BARS / 50)) {
      filter = (await otherPromises.resume(filter, day)).filter
      risks.push((await otherPromises.forecast(filter, { horizon: 1 })).risk[0].valueAtRisk)
    }
    return risks
  }
  const pairs = [
    [await measure(async () => [...(await Effect.runPromise(stream))]), await measure(() => Effect.runPromise(calls))],
    [await measure(iterate), await measure(awaitCalls)]
  ]
  const gaps = pairs.flatMap(([own, theirs]) => theirs.risks.map((risk, t) => Math.abs(own.risks[t] / risk - 1)))
  const cells = pairs.map(
    ([own, { cost }]) => `${own.cost.toFixed(0)} / ${cost.toFixed(0)} = ${(own.cost / cost).toFixed(3)}`
  )
  console.log(`| ${config.model} | ${n} | ${cells.join(" | ")} | ${Math.max(...gaps).toExponential(0)} |`)
}

console.log("| Model | Returns fitted | Effects: stream / calls, µs | Promises | Largest relative gap in VaR |")
console.log("| --- | --- | --- | --- | --- |")
await compare({ model: "garch" }, 1000)
await compare({ model: "auto" }, 4000)

/** The real closes, forwards and backwards without end, an hour apart. */
function* hourly(from: number, to: number): Generator<Bar> {
  for (let t = from; t < to; t++) {
    const turn = t % (2 * bars.length - 2)
    yield { date: Date.UTC(1990, 0, 1, t), close: bars[Math.min(turn, 2 * bars.length - 2 - turn)].close }
  }
}

const heap = () => {
  globalThis.gc?.()
  return process.memoryUsage().heapUsed / 1e6
}

/** A quicker run may take fewer. */
const MILLION = Number(process.env.BARS ?? 1e6)
const start = await Effect.runPromise(Effect.flatMap(fromPrices(hourly(0, 1000)), (series) => fit(series)))
const heaps: Array<number> = []
let [count, refits] = [0, 0]
await forecastStream(start, Stream.fromIterable(hourly(1000, 1000 + MILLION)), { refitEvery: 10_000 }).pipe(
  Stream.runForEach(({ refitted, problems }) =>
    Effect.sync(() => {
      if (problems.length > 0) throw new Error(problems[0].message)
      refits += Number(refitted)
      if (++count % (MILLION / 10) === 0) heaps.push(heap())
    })
  ),
  Effect.runPromise
)
console.log(
  `\nThe heap in MB after each tenth of ${count} bars, with ${refits} refits: ${heaps.map((size) => size.toFixed(1)).join(", ")}`
)
console.log(`The last over the first: ${(heaps[heaps.length - 1] / heaps[0]).toFixed(3)}`)
