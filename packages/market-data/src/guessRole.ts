/** What a file holds, to judge by its content and then by its name. The page shows the guess, and the user can change it. */

import type { ScheduledEvent } from "@effect-garch/time/Events"
import { DAY, toMilliseconds } from "@effect-garch/time/Times"
import * as Effect from "effect/Effect"
import type { TableError } from "./errors.js"
import { type EventOptions, parseEvents } from "./events.js"
import { type Holdings, parseHoldings } from "./holdings.js"
import { cellsOf, filledWidth } from "./internal/cells/Grid.js"
import { openGrid } from "./internal/formats/openGrid.js"
import { range } from "./internal/samples.js"
import { parseTable } from "./read.js"
import type { Table } from "./Series.js"

/** What a file may hold. The last three are options of a fit. */
export type Role = "prices" | "holdings" | "events" | "impliedVolatility" | "holidays"

const words = {
  holdings: /holding|weight|position|allocation|quantity|shares/i,
  events: /earning|event|announce|fomc|(?<![a-z])eps/i,
  holidays: /holiday|closed|closure|christmas/i,
  impliedVolatility: /(?<![a-z])(vix(cls)?|vxn|vxd|rvx|vdax|vstoxx|v2x|implied)(?![a-z])/i
}

/** No list of holdings or dates is as large, and trying it as one would be slow. */
const LARGEST_LIST_BYTES = 20_000_000
/** A title and the headers are within these. */
const HEAD_ROWS = 5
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

const comeDaily = (events: ReadonlyArray<ScheduledEvent>): boolean => {
  const dates = new Set(events.filter(({ symbol }) => symbol === events[0].symbol).map(({ date }) => date))
  return comeWithin(WEEKEND, Array.from(dates, toMilliseconds))
}

/** A series can be read as holdings too, but its names are then dates, the numbers of rows, or one ticker many times. */
const namesAssets = ({ lines }: Holdings, isCalledHoldings: boolean): boolean => {
  const names = lines.map(({ name }) => name)
  if (names.some((name) => /^\d+[-/. ]\w+[-/. ]\d+/.test(name))) return false
  if (lines.length < FEW_ROWS || isCalledHoldings) return true
  return new Set(names.filter((name) => /^[^\d-]/.test(name) || /\d\.[A-Z]/.test(name))).size > lines.length / 5
}

/** What was parsed, if it could be. Which of day and month comes first is asked later. */
const inEitherOrder = <A>(parse: (options: EventOptions) => Effect.Effect<A, TableError>) =>
  parse({}).pipe(
    Effect.catchTag("AmbiguousFormat", () => parse({ dateOrder: "dmy" })),
    Effect.orElseSucceed(() => undefined)
  )

const headOf = (bytes: Uint8Array): Effect.Effect<string> =>
  Effect.match(openGrid(bytes, {}), {
    onFailure: () => "",
    onSuccess: ({ grid }) =>
      range(0, Math.min(HEAD_ROWS, grid.rows))
        .flatMap((row) => cellsOf(grid, row, filledWidth(grid, row)))
        .join(" ")
  })

export const guessRole = Effect.fnUntraced(function* (name: string, bytes: Uint8Array): Effect.fn.Return<Role> {
  const ofSeries = words.impliedVolatility.test(name) ? "impliedVolatility" : "prices"
  if (bytes.length > LARGEST_LIST_BYTES) return ofSeries
  const table = yield* inEitherOrder((options) => parseTable(bytes, options))
  if (table && (yield* holdsFrequentSeries(table))) return ofSeries
  const events = yield* inEitherOrder((options) => parseEvents(bytes, options))
  const clues = `${name} ${yield* headOf(bytes)}`
  const says = (role: keyof typeof words): boolean => words[role].test(clues)
  if (events && comeDaily(events) && !says("holidays") && !words.events.test(name)) return ofSeries
  const ofDates = says("holidays") ? "holidays" : "events"
  if (events && says(ofDates) && !says("holdings")) return ofDates
  const holdings = yield* Effect.orElseSucceed(parseHoldings(bytes), () => undefined)
  if (holdings && namesAssets(holdings, says("holdings"))) return "holdings"
  if (events && !table) return ofDates
  if (holdings) return ofSeries
  // A faulty list gets the error of its own reader.
  return says("holdings") ? "holdings" : says(ofDates) ? ofDates : ofSeries
})
