/** How each file of outside data is read: events, implied volatility and holidays. */

import * as Effect from "effect/Effect"
import { AmbiguousColumn, type ReadError } from "./errors.js"
import { type EventOptions, parseEvents } from "./events.js"
import { parseSeries, parseTable } from "./read.js"

/** The column that would be read as prices, with its values as they stand. */
const parseCloses = Effect.fnUntraced(function* (bytes: Uint8Array, options: EventOptions) {
  const { detected, columns } = yield* parseTable(bytes, { ...options, input: "prices" })
  if (detected === null) return yield* new AmbiguousColumn({ columns: columns.map(({ name }) => name) })
  const { dates, returns } = yield* parseSeries(bytes, { ...options, column: detected.name, input: "returns" })
  return {
    dates: { milliseconds: Array.from(dates?.milliseconds ?? []), intraday: false },
    values: Array.from(returns)
  }
})

/** By the option of a fit that takes the data. */
const readers = { events: parseEvents, impliedVolatility: parseCloses, holidays: parseEvents }
type Key = keyof typeof readers
type OutsideData = Effect.Effect.Success<ReturnType<(typeof readers)[Key]>>

/** The options for reading apply to the series' own file, so the reader's advice to give one would mislead. */
export const explainOutsideError = (error: ReadError): string =>
  error._tag === "AmbiguousColumn"
    ? "It has several columns of numbers. Keep the dates and the index alone."
    : error.message

/** The value of the option `key`. The `dateOrder` that was given for the series settles only what the file leaves open. */
export const parseOutsideData = (key: Key, bytes: Uint8Array, { dateOrder }: Pick<EventOptions, "dateOrder">) => {
  const parse = (options: EventOptions): Effect.Effect<OutsideData, ReadError> => readers[key](bytes, options)
  return Effect.catchTag(parse({}), "AmbiguousFormat", (error) => (dateOrder ? parse({ dateOrder }) : error))
}
