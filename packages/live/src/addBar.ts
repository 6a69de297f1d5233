import type { InvalidRiskOption } from "@effect-garch/forecast/errors"
import * as Filter from "@effect-garch/forecast/Filter"
import { checker } from "@effect-garch/forecast/riskOptions"
import { Units } from "@effect-garch/garch-model/LastPrice"
import type { FitResult } from "@effect-garch/pipeline/FitResult"
import type { AssetFailed } from "@effect-garch/portfolio/errors"
import type { PortfolioModel } from "@effect-garch/portfolio/PortfolioModel"
import type { PortfolioUpdate } from "@effect-garch/portfolio/resume"
import type { Named } from "@effect-garch/support/Named"
import { strictOptions } from "@effect-garch/support/options"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import * as Struct from "effect/Struct"
import type { Bar, PortfolioBar } from "./Bar.js"
import type { InvalidBar, NoLastPrice, StaleBar } from "./errors.js"
import { type BarUpdate, takeBar, takeBars } from "./internal/takeBar.js"

export type { BarUpdate }

const BarOptions = Schema.Struct({
  /** What the returns are, for a model that was fitted to returns and not to prices. It remembers them. */
  units: Schema.optional(Units)
}).annotations(strictOptions("BarOptions"))
/** The options of `addBar`. */
export type BarOptions = Named<typeof BarOptions.Type>

const checkOptions = checker(BarOptions)

/** Every way in which `addBar` can fail. `AssetFailed` comes only from a portfolio. */
export type AddBarError = InvalidBar | StaleBar | NoLastPrice | Filter.FilterError | InvalidRiskOption | AssetFailed

/**
 * Takes one new price into a model, without fitting it again. The same bar twice changes nothing, a corrected last bar
 * replaces it, and an older one is refused.
 *
 * @example
 * ```ts
 * const { filter, update } = yield* addBar(model, { date: "2024-03-08", close: 101.2 })
 * ```
 */
export function addBar(
  model: FitResult | Filter.Filter,
  bar: Bar | number,
  options?: BarOptions
): Effect.Effect<{ readonly filter: Filter.Filter; readonly update: BarUpdate }, AddBarError>
/** Takes one period's prices into a portfolio's model, as in `{ date: "2024-03-08", IBM: 195.9, KO: 59.5 }`. */
export function addBar(
  model: PortfolioModel,
  bar: PortfolioBar,
  options?: BarOptions
): Effect.Effect<{ readonly model: PortfolioModel; readonly update: BarUpdate<PortfolioUpdate> }, AddBarError>
export function addBar(
  model: FitResult | Filter.Filter | PortfolioModel,
  bar: Bar | number | PortfolioBar,
  options: BarOptions = {}
): Effect.Effect<object, AddBarError> {
  return Effect.gen(function* () {
    const { units } = yield* checkOptions(options)
    // The overloads tie each kind of bar to its kind of model, and every bar is checked.
    return "assets" in model
      ? Struct.pick(yield* takeBars(model, bar as PortfolioBar, units), "model", "update")
      : Struct.pick(yield* takeBar(Filter.from(model), bar as Bar, units), "filter", "update")
  })
}
