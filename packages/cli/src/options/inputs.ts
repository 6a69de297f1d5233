/** The flags that name a file of outside data, such as `--events`. */

import type { EventOptions } from "@effect-garch/market-data/events"
import { explainOutsideError, parseOutsideData } from "@effect-garch/market-data/outsideData"
import { type Inputs, inputFields } from "@effect-garch/pipeline/factors/inputs"
import * as Effect from "effect/Effect"
import * as Record from "effect/Record"
import { CommandFailed } from "../errors.js"
import * as Files from "../Files.js"
import * as Flag from "../Flag.js"

export const outsideFlags = Flag.fromFields(inputFields)

type Values = Flag.Values<typeof outsideFlags> & Pick<EventOptions, "dateOrder">

const readInput = Effect.fnUntraced(function* (key: keyof Inputs, path: string, values: Values) {
  return yield* Effect.mapError(
    parseOutsideData(key, yield* Files.readBytes(path), values),
    (error) => new CommandFailed({ message: `${Flag.nameOf(key)} cannot use "${path}". ${explainOutsideError(error)}` })
  )
})

/** The data in the files that the flags name. The path `none` leaves out those of `--config`. */
export const readInputs = Effect.fnUntraced(function* (values: Values) {
  const inputs: Inputs = {}
  for (const key of Record.keys(inputFields)) {
    const path = values[key]
    if (path !== undefined)
      Object.assign(inputs, { [key]: path === "none" ? path : yield* readInput(key, path, values) })
  }
  return inputs
})
