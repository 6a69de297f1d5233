/** The flags that name a file of outside data, such as `--events`, and how each file is read. */
import { AmbiguousColumn, type ReadError } from "@effect-garch/market-data/errors"
import { type EventOptions, parseEvents } from "@effect-garch/market-data/events"
import { parseSeries, parseTable } from "@effect-garch/market-data/read"
import { type Inputs, inputFields } from "@effect-garch/pipeline/factors/inputs"
import * as Effect from "effect/Effect"
import * as Record from "effect/Record"
import { CommandFailed } from "../errors.js"
import * as Files from "../Files.js"
import * as Flag from "../Flag.js"

export const outsideFlags = Flag.fromFields(inputFields)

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

const readers: {
  readonly [Key in keyof Inputs]-?: (bytes: Uint8Array, options: EventOptions) => Effect.Effect<Inputs[Key], ReadError>
} = { events: parseEvents, impliedVolatility: parseCloses, holidays: parseEvents }

/** The flags for reading apply to the series' own file, so the reader's advice to pass one would mislead. */
const explain = (error: ReadError): string => {
  if (error._tag === "AmbiguousColumn") return "It has several columns of numbers. Keep the dates and the index alone."
  return error.message
}

type Values = Flag.Values<typeof outsideFlags> & Pick<EventOptions, "dateOrder">

const readInput = Effect.fnUntraced(function* (key: keyof Inputs, path: string, { dateOrder }: Values) {
  const bytes = yield* Files.readBytes(path)
  const parse = (options: EventOptions): Effect.Effect<Inputs[keyof Inputs], ReadError> => readers[key](bytes, options)
  return yield* parse({}).pipe(
    // The order that was given for the series settles only what the file itself leaves open.
    Effect.catchTag("AmbiguousFormat", (error) => (dateOrder ? parse({ dateOrder }) : error)),
    Effect.mapError(
      (error) => new CommandFailed({ message: `${Flag.nameOf(key)} cannot use "${path}". ${explain(error)}` })
    )
  )
})

/** The data in the files that the flags name. The path `none` leaves out those of `--config`. */
export const readInputs = Effect.fnUntraced(function* (values: Values) {
  const inputs: Inputs = {}
  for (const key of Record.keys(readers)) {
    const path = values[key]
    if (path !== undefined)
      Object.assign(inputs, { [key]: path === "none" ? path : yield* readInput(key, path, values) })
  }
  return inputs
})
