import * as Factors from "@effect-garch/pipeline/Factors"
import { checkOptions, type InvalidConfig } from "@effect-garch/pipeline/FitConfig"
import { type Inputs, inputFields } from "@effect-garch/pipeline/factors/inputs"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import type { Filter } from "../../Filter.js"

const Given = Schema.Struct(inputFields)

/** A filter that has taken in further outside data. `names` are its series', which is `alone` or one of several assets. */
export const withInputs = Effect.fnUntraced(function* (
  filter: Filter,
  inputs: Inputs,
  names: ReadonlyArray<string>,
  alone = true
): Effect.fn.Return<Filter, InvalidConfig> {
  yield* checkOptions(Given, inputs)
  const changed = yield* Factors.take(Factors.statesAt(filter), inputs, names, alone)
  return Object.keys(changed).length === 0
    ? filter
    : { ...filter, factorStates: { ...filter.factorStates, ...changed } }
})
