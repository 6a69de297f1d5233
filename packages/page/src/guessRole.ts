/** What a file holds, to judge by its content and then by its name. The page shows the guess, and the user can change it. */
import type { TableError } from "@effect-garch/market-data/errors"
import { type EventOptions, parseEvents } from "@effect-garch/market-data/events"
import { type Holdings, parseHoldings } from "@effect-garch/market-data/holdings"
import { parseTable } from "@effect-garch/market-data/read"
import type { Table } from "@effect-garch/market-data/Series"
import { DAY, toMilliseconds } from "@effect-garch/time/Times"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import type { Role } from "./messages.js"

const words = {
  holdings: /holding|weight|position|allocation|quantity|shares/i,
  events: /earning|event|announce|fomc|(?<![a-z])eps/i,
  holidays: /holiday|closed|closure|christmas/i,
  impliedVolatility: /(?<![a-z])(vix(cls)?|vxn|vxd|rvx|vdax|vstoxx|v2x|implied)(?![a-z])/i
}

/** No list of holdings or dates is as large, and trying it as one would be slow. */
const LARGEST_LIST_BYTES = 20_000_000
const HEAD_BYTES = 300
/** Fewer rows than this show no rhythm, and are too few to be prices. */
const FEW_ROWS = 20
/** Prices come at least monthly, as a rule, and scheduled events less often. */
const MONTH = 31 * DAY
/** Dates that are closer than this, as a rule, are those of prices even where no price can be read. */
const WEEKEND = 3 * DAY

const comeWithin = (gap: number, times: ArrayLike<number>): boolean => {
  const gaps = Array.from(times, (time, i) => Math.abs(time - times[i - 1])).slice(1)
  return gaps.length >= FEW_ROWS && gaps.filter((each) => each <= gap).length > gaps.length / 2
}

const holdsFrequentSeries = ({ detected, assets }: Table): Effect.Effect<boolean> =>
  Effect.match((detected ?? assets[0]).series, {
    onFailure: () => false,
    onSuccess: ({ dates }) => dates !== null && comeWithin(MONTH, dates.milliseconds)
  })

/** A series can be read as holdings too, but its names are then dates, the numbers of rows, or one ticker many times. */
const namesAssets = ({ lines }: Holdings, isCalledHoldings: boolean): boolean => {
  const names = lines.map(({ name }) => name)
  if (names.some((name) => /^\d+[-/. ]\w+[-/. ]\d+/.test(name))) return false
  if (lines.length < FEW_ROWS || isCalledHoldings) return true
  return new Set(names.filter((name) => /^[^\d-]/.test(name) || /\d\.[A-Z]/.test(name))).size > lines.length / 5
}

/** Which of day and month comes first is asked later. */
const inEitherOrder = <A>(parse: (options: EventOptions) => Effect.Effect<A, TableError>) =>
  Effect.catchTag(parse({}), "AmbiguousFormat", () => parse({ dateOrder: "dmy" }))

export const guessRole = Effect.fnUntraced(function* (name: string, bytes: Uint8Array): Effect.fn.Return<Role> {
  const ofSeries = words.impliedVolatility.test(name) ? "impliedVolatility" : "prices"
  if (bytes.length > LARGEST_LIST_BYTES) return ofSeries
  const table = yield* Effect.either(inEitherOrder((options) => parseTable(bytes, options)))
  if (Either.isRight(table) && (yield* holdsFrequentSeries(table.right))) return ofSeries

  const headers = Either.isRight(table) ? table.right.columns.map((column) => column.name) : []
  const clues = [name, new TextDecoder().decode(bytes.subarray(0, HEAD_BYTES)), ...headers].join(" ")
  const says = (role: keyof typeof words): boolean => words[role].test(clues)
  const ofDates = says("holidays") ? "holidays" : "events"
  const events = yield* inEitherOrder((options) => parseEvents(bytes, options)).pipe(
    Effect.orElseSucceed(() => undefined)
  )
  if (events && says(ofDates) && !says("holdings")) return ofDates
  const holdings = yield* Effect.orElseSucceed(parseHoldings(bytes), () => undefined)
  if (holdings && namesAssets(holdings, says("holdings"))) return "holdings"
  if (events && Either.isLeft(table)) {
    const ofOneSymbol = events.filter(({ symbol }) => symbol === events[0].symbol)
    const times = ofOneSymbol.map(({ date }) => toMilliseconds(date))
    return comeWithin(WEEKEND, times) ? ofSeries : ofDates
  }
  // A faulty list gets the error of its own reader.
  if (events || holdings) return ofSeries
  return says("holdings") ? "holdings" : says(ofDates) ? ofDates : ofSeries
})
