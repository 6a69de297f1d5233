/** Every factor, and the keys that they give to options and results. */

import * as Schema from "effect/Schema"
import { dayOfWeek } from "./dayOfWeek.js"
import { events } from "./events.js"
import type { Factor } from "./Factor.js"
import { impliedVolatility } from "./impliedVolatility.js"
import { timeOfDay } from "./timeOfDay.js"

const registered = [timeOfDay, dayOfWeek, events, impliedVolatility] as const

type Registered = (typeof registered)[number]

export const factors: ReadonlyArray<Factor & Pick<Registered, "key" | "value">> = registered

/** The values of the option `seasonal`. */
export const seasonalValues = registered.flatMap((factor) => (factor.option === "seasonal" ? factor.value : []))

const fieldsOf = (schemaOf: (factor: Factor) => Schema.Schema.AnyNoContext, suffix = ""): object =>
  Object.fromEntries(factors.map((factor) => [factor.key + suffix, Schema.optional(schemaOf(factor))]))

/** What a fit holds of each of its factors, such as `timeOfDay`. */
export const fitFields = fieldsOf(({ Fitted }) => Fitted) as {
  readonly [Each in Registered as Each["key"]]: Schema.optional<Each["Fitted"]>
}

/** Each factor's state, under the same keys. */
export const stateFields = fieldsOf(({ State }) => State) as {
  readonly [Each in Registered as Each["key"]]: Schema.optional<Each["State"]>
}

/** Each factor's value in one step of a forecast, such as `timeOfDayFactor`. */
export const stepFields = fieldsOf(() => Schema.Finite, "Factor") as {
  readonly [Each in Registered as `${Each["key"]}Factor`]: Schema.optional<typeof Schema.Finite>
}
