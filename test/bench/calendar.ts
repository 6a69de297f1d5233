/**
 * `auto` with earnings dates and an index of implied volatility, against `auto` alone, out of sample.
 *
 * Usage: npm run bench:calendar -- STOCKS EVENTS INDEX [--half tuning|other] [--horizon 10] [--closes] [--only NAME,...]
 *
 * STOCKS is a folder of daily bars, each file named by its symbol. The constants were tuned on the first, third, fifth
 * and so on of its files.
 */
import { readdirSync, readFileSync } from "node:fs"
import { join, parse } from "node:path"
import { parseArgs } from "node:util"
import * as RandomStream from "@effect-garch/distributions/RandomStream"
import type { BacktestResult } from "@effect-garch/forecast/BacktestResult"
import { backtest } from "@effect-garch/forecast/backtest"
import { parseEvents } from "@effect-garch/market-data/events"
import { parseSeries } from "@effect-garch/market-data/read"
import type { FitConfig } from "@effect-garch/pipeline/FitConfig"
import { eventSpans } from "@effect-garch/pipeline/factors/events"
import { fit } from "@effect-garch/pipeline/fit"
import * as Text from "@effect-garch/report/text/Text"
import { meanOf } from "@effect-garch/support/vectors"
import { DAY, toDate, toMilliseconds } from "@effect-garch/time/Times"
import * as Effect from "effect/Effect"

const text = { type: "string" } as const
const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: { half: text, horizon: text, only: text, closes: { type: "boolean" } }
})
const [folder, eventsFile, indexFile] = positionals
const schedule = { window: 1000, refitEvery: 250, horizon: Number(values.horizon ?? 1) }

const files = readdirSync(folder)
  .sort()
  .filter((_, i) => values.half === undefined || i % 2 === (values.half === "tuning" ? 0 : 1))
const calendar = await Effect.runPromise(parseEvents(readFileSync(eventsFile)))
const impliedVolatility = await Effect.runPromise(parseSeries(readFileSync(indexFile), { input: "prices" }))

type Days = BacktestResult["forecasts"]

const score = Effect.fnUntraced(function* (file: string, seed: number) {
  const series = yield* parseSeries(readFileSync(join(folder, file)))
  const times = series.dates ?? { milliseconds: new Float64Array(), intraday: false }
  const events = calendar.filter(({ symbol }) => symbol === parse(file).name)
  const random = RandomStream.make(seed)
  const randomDates = events.map(() => toDate(times.milliseconds[Math.floor(random.uniform() * series.returns.length)]))
  const lateDates = events.map(({ date }) => toDate(toMilliseconds(date) + DAY))
  const contenders: Array<[string, FitConfig]> = [
    ["auto", {}],
    ["earnings", { events }],
    ["both", { events, impliedVolatility }],
    ["index", { impliedVolatility }],
    ["random", { events: randomDates }],
    ["late", { events: lateDates }]
  ]
  const chosen = contenders.filter(([name]) => name === "auto" || (values.only?.split(",").includes(name) ?? true))
  const reportDays = new Set(eventSpans(events, times).flat())
  return yield* Effect.forEach(chosen, ([name, inputs]) =>
    Effect.gen(function* () {
      const config = { model: "auto", ...(values.closes && { varianceRegressor: "none" }), ...inputs } as const
      const { forecasts, evaluation } = yield* backtest(series, { ...schedule, fit: config })
      const { warnings } = yield* fit(series, config)
      return {
        name,
        qlike: evaluation.qlike,
        all: forecasts,
        reports: forecasts.filter(({ index }) => reportDays.has(index)),
        crash: forecasts.filter(({ date }) => /^2020-0[234]/.test(date ?? "")),
        warned: warnings.some(({ _tag }) => _tag === "EventsOffDate" || _tag === "Event")
      }
    })
  )
})

const stocks = await Effect.runPromise(Effect.forEach(files, score))

const breaches = (days: Days): string => Text.percent(meanOf(days.map(({ breach }) => Number(breach))), 2)

const rows = stocks[0].map(({ name }, i) => {
  const runs = stocks.map((each) => each[i])
  const gains = stocks.map((each) => each[0].qlike - each[i].qlike).sort((a, b) => a - b)
  return [
    name,
    ((gains[gains.length >> 1] + gains[(gains.length - 1) >> 1]) / 2).toFixed(4),
    meanOf(gains).toFixed(4),
    gains[0].toFixed(4),
    String(gains.filter((gain) => gain > 0).length),
    ...(["all", "reports", "crash"] as const).map((days) => breaches(runs.flatMap((run) => run[days]))),
    String(runs.filter(({ warned }) => warned).length)
  ]
})
const header = [
  "",
  "Median gain",
  "Mean",
  "Least",
  "Wins",
  "Breaches",
  "On report days",
  "February to April 2020",
  "Warned"
]
console.log(`${files.length} stocks, ${JSON.stringify(schedule)}\n${Text.table([header, ...rows])}`)
