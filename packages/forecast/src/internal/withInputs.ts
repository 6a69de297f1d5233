import { calendarIn, followsTradingDays, withHolidays } from "@effect-garch/pipeline/calendar"
import * as FactorStates from "@effect-garch/pipeline/FactorStates"
import { checkOptions, InvalidConfig } from "@effect-garch/pipeline/FitConfig"
import { type Inputs, inputFields } from "@effect-garch/pipeline/factors/inputs"
import { newestFormat } from "@effect-garch/pipeline/formatVersion"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import type { Filter } from "../Filter.js"

const Given = Schema.Struct(inputFields)

const takeHolidays = (filter: Filter, holidays: Inputs["holidays"]): Effect.Effect<Filter, InvalidConfig> => {
  const { lastDate, periodsPerYear } = filter
  if (holidays === undefined) return Effect.succeed(filter)
  if (lastDate === null || !followsTradingDays(periodsPerYear)) {
    return new InvalidConfig({
      option: "holidays",
      reason: "needs a model of daily or intraday returns with their dates"
    })
  }
  const calendar = withHolidays(calendarIn(filter) ?? { lastDate: lastDate.slice(0, 10), traded: "" }, holidays)
  return Effect.succeed({ ...filter, calendar, ...(calendar.holidays && { formatVersion: newestFormat }) })
}

/** A filter that has taken in further outside data. `names` are its series', which is `alone` or one of several assets. */
export const withInputs = Effect.fnUntraced(function* (
  filter: Filter,
  inputs: Inputs,
  names: ReadonlyArray<string>,
  alone = true
): Effect.fn.Return<Filter, InvalidConfig> {
  yield* checkOptions(Given, inputs)
  const changed = yield* FactorStates.take(FactorStates.statesAt(filter), inputs, names, alone)
  const factorStates = Object.keys(changed).length > 0 && { factorStates: { ...filter.factorStates, ...changed } }
  // A correction of the last bar goes on from the states before it, and must not lose these data.
  const { beforeLast } = filter
  const earlier =
    beforeLast?.state &&
    (yield* FactorStates.take(
      FactorStates.statesAt({ ...filter, factorStates: beforeLast.factorStates }),
      inputs,
      names,
      alone
    ))
  const kept = factorStates &&
    beforeLast &&
    earlier && { beforeLast: { ...beforeLast, factorStates: { ...beforeLast.factorStates, ...earlier } } }
  return yield* takeHolidays({ ...filter, ...factorStates, ...kept }, inputs.holidays)
})
