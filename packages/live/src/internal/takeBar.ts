/** One bar into one filter, and one for each asset into a portfolio. */
import { knownAfterRows } from "@effect-garch/forecast/coming"
import type * as Filter from "@effect-garch/forecast/Filter"
import { type PricedRows, repeatsLast, replaceLast, runPriced } from "@effect-garch/forecast/lastBar"
import { withInputs } from "@effect-garch/forecast/parts"
import { appliedIn, type Update } from "@effect-garch/forecast/resume"
import type { Units } from "@effect-garch/garch-model/LastPrice"
import { type Inputs, inputFields } from "@effect-garch/pipeline/factors/inputs"
import { blame, gatherWarnings, listed, quote } from "@effect-garch/portfolio/errors"
import { namesOf, type PortfolioModel } from "@effect-garch/portfolio/PortfolioModel"
import { moveOn, type PortfolioUpdate } from "@effect-garch/portfolio/resume"
import { toDate } from "@effect-garch/time/Times"
import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
import * as Struct from "effect/Struct"
import type { Bar, PortfolioBar } from "../Bar.js"
import { InvalidBar, NoLastPrice } from "../errors.js"
import { type ReadBar, readBar } from "./readBar.js"

/** What `addBar` did with a bar, in the form of the `Update` of `resume`. One that the model had seen is `skipped`. */
export type BarUpdate<Of = Update> = Of & {
  /** Set if the bar was a correction, and took the place of the model's last. */
  readonly replaced?: true
}

const inputKeys = Struct.keys(inputFields)

/** The outside data that came with a bar, such as the day's implied volatility. */
const inputsOf = (bar: Bar, { dates }: PricedRows): Inputs | undefined => {
  // A feed has null for a day on which the index did not close.
  const given = inputKeys.filter((key) => Predicate.isNotNullable(bar[key]))
  if (given.length === 0) return undefined
  const { impliedVolatility: index, ...others } = Struct.pick(bar, ...given)
  const day = dates ? toDate(dates.milliseconds[0]) : ""
  return { ...others, impliedVolatility: typeof index === "number" ? [{ date: day, value: index }] : index }
}

/** Reads a bar, and gives it with the filter that has taken in its outside data. An asset has its `name`. */
const prepare = (filter: Filter.Filter, given: Bar | number, units: Units | undefined, name?: string) => {
  const bar = typeof given === "number" ? { close: given } : given
  return Effect.flatMap(readBar(filter, bar, units), (read) => {
    const inputs = inputsOf(bar, read.row)
    if (inputs === undefined) return Effect.succeed({ filter, ...read })
    return Effect.mapBoth(withInputs(filter, inputs, [name ?? String(filter.fit.data.column)], name === undefined), {
      onFailure: ({ option, reason }) => new InvalidBar({ reason: `its ${option} ${reason}` }),
      onSuccess: (informed) => ({ filter: informed, ...read })
    })
  })
}

type Prepared = ReadBar & { readonly filter: Filter.Filter }

const isRepeat = ({ filter, row, replaces }: Prepared): boolean => replaces && repeatsLast(filter, row)

const unchanged = { action: "continued", skipped: 1, applied: [], warnings: [] } as const

/** From its own last bar, a model learns only a last price that it lacks, and any coming values. */
const afterRepeat = ({ filter, row: { lastPrice, coming } }: Prepared): Filter.Filter =>
  filter.lastPrice && !coming ? filter : { lastPrice, ...filter, ...knownAfterRows(filter, { coming }) }

const cannotGoBack = () =>
  new NoLastPrice({
    reason: "does not remember where it stood before its last bar, so that bar cannot be corrected. Fit it again"
  })

const apply = ({ filter: before, row, replaces, warnings }: Prepared) => {
  const run: Effect.Effect<
    Effect.Effect.Success<ReturnType<typeof Filter.run>>,
    Filter.FilterError | NoLastPrice
  > = replaces ? (replaceLast(before, row) ?? cannotGoBack()) : runPriced(before, row)
  return Effect.map(run, (outcome) => {
    const { warnings: doubts = [], ...filter } = outcome.filter
    const update: BarUpdate = {
      action: "continued",
      skipped: 0,
      applied: appliedIn(filter.fit, row.returns, outcome, () => filter.lastDate),
      warnings: [...warnings, ...doubts],
      ...(replaces && { replaced: true })
    }
    return { filter, update, residuals: outcome.residuals }
  })
}

type Taken = { readonly filter: Filter.Filter; readonly update: BarUpdate }

export const takeBar = (filter: Filter.Filter, bar: Bar | number, units: Units | undefined) =>
  Effect.flatMap(
    prepare(filter, bar, units),
    (prepared): Effect.Effect<Taken, Filter.FilterError | NoLastPrice> =>
      isRepeat(prepared) ? Effect.succeed({ filter: afterRepeat(prepared), update: unchanged }) : apply(prepared)
  )

const barsByName = (bar: PortfolioBar): Readonly<Record<string, unknown>> =>
  Array.isArray(bar) ? Object.fromEntries(bar.map((each) => [each?.name, each])) : Predicate.isRecord(bar) ? bar : {}

/** Daily bars are matched by their own day, and intraday ones as instants. */
const periodOf = ({ row: { dates, lastPrice } }: Prepared): string | number | null =>
  dates && (dates.intraday ? dates.milliseconds[0] - (lastPrice.offset ?? 0) : toDate(dates.milliseconds[0]))

/** The same for a portfolio. It takes the bars of all its assets, or of none. */
export const takeBars = Effect.fnUntraced(function* (
  model: PortfolioModel,
  bar: PortfolioBar,
  units: Units | undefined
) {
  const [names, given] = [namesOf(model), barsByName(bar)]
  const missing = names.filter((name) => !Object.hasOwn(given, name) || Predicate.isNullable(given[name]))
  if (missing.length > 0) {
    const reason = `it has no price for ${listed(missing)}. A portfolio needs one for each asset, so leave out a day on which a market is closed`
    return yield* new InvalidBar({ reason })
  }
  const shared = Struct.pick(given, "date", "regressors", "coming", ...inputKeys)
  const ownUnits = units ?? (model.data.kind === "prices" ? undefined : model.units)
  const assets = yield* Effect.forEach(model.assets, ({ name, filter }) => {
    const own = Predicate.isRecord(given[name]) ? given[name] : { close: given[name] }
    // Every key is checked when it is read.
    return Effect.mapError(prepare(filter, { ...shared, ...own } as Bar, ownUnits, name), (error) =>
      error._tag === "InvalidBar" ? new InvalidBar({ reason: `for ${quote(name)}, ${error.reason}` }) : error
    )
  })
  const astray = assets.findIndex((asset) => periodOf(asset) !== periodOf(assets[0]))
  if (astray >= 0) {
    return yield* new InvalidBar({ reason: `${quote(names[astray])} is for another date than ${quote(names[0])}` })
  }
  if (assets.every(isRepeat)) {
    const update: BarUpdate<PortfolioUpdate> = { ...unchanged, lostDays: 0 }
    const kept = assets.map((asset) => ({ filter: afterRepeat(asset), residuals: new Float64Array() }))
    return { model: yield* moveOn(model, kept, "continued"), update }
  }
  const taken = yield* Effect.forEach(assets, (asset, i) => Effect.mapError(apply(asset), blame(names[i], "update")))
  const update: BarUpdate<PortfolioUpdate> = {
    ...taken[0].update,
    applied: taken[0].update.applied.map(({ date }) => ({ date })),
    lostDays: 0,
    warnings: gatherWarnings(taken.map(({ update }, i) => ({ name: names[i], warnings: update.warnings })))
  }
  return { model: yield* moveOn(model, taken, assets[0].replaces ? "replaced" : "continued"), update }
})
