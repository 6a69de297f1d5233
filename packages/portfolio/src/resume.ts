import type { Filter } from "@effect-garch/forecast/Filter"
import { withInputs } from "@effect-garch/forecast/parts"
import { catchUp, Update } from "@effect-garch/forecast/resume"
import type { InvalidConfig } from "@effect-garch/pipeline/FitConfig"
import type { Inputs } from "@effect-garch/pipeline/factors/inputs"
import type { Named } from "@effect-garch/support/Named"
import * as Work from "@effect-garch/support/Work"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import * as Struct from "effect/Struct"
import type { Asset } from "./Asset.js"
import { blame, gatherWarnings, MixedUnits, NoCommonDates, quote, UnknownAsset } from "./errors.js"
import { type Residuals, run } from "./internal/correlation/dcc.js"
import { contentOf } from "./internal/join/compatibility.js"
import { shareHolidays } from "./internal/join/sharedHolidays.js"
import { checkNames, type JoinError, join } from "./join.js"
import { dccOf, namesOf, type PortfolioModel, residualsOf } from "./PortfolioModel.js"

/** What `resume` did with the days that it was given. */
export const PortfolioUpdate = Schema.Struct({
  ...Update.fields,
  /** The days that were new to the model. */
  applied: Schema.Array(Schema.Struct({ date: Schema.NullOr(Schema.String) })),
  /** The dates that the join lost, old ones included. */
  lostDays: Schema.Int
})
export type PortfolioUpdate = Named<typeof PortfolioUpdate.Type>

/** Every way in which a portfolio's `resume` can fail. */
export type ResumeError = UnknownAsset | JoinError

type Resumed = { readonly model: PortfolioModel; readonly update: PortfolioUpdate }

/** A model whose assets have each taken their own part of further outside data. */
export const withAssetInputs = (model: PortfolioModel, inputs: Inputs): Effect.Effect<PortfolioModel, InvalidConfig> =>
  Effect.forEach(model.assets, ({ name, filter }) =>
    Effect.map(withInputs(filter, inputs, [name], false), (filter) => ({ name, filter }))
  ).pipe(
    Effect.map((assets) => ({
      ...model,
      ...(assets.some(({ filter }) => filter.formatVersion > 2) && { formatVersion: 3 as const }),
      assets
    }))
  )

/** The model once each asset has taken in the same periods: after its last, from its start, or in place of its last. */
export const moveOn = Effect.fnUntraced(function* (
  model: PortfolioModel,
  taken: ReadonlyArray<{ readonly filter: Filter; readonly residuals: Float64Array }>,
  action: Update["action"] | "replaced"
): Effect.fn.Return<PortfolioModel> {
  const assets = shareHolidays(taken.map(({ filter }, i) => ({ name: model.assets[i].name, filter })))
  const residuals = taken.map((asset) => asset.residuals)
  // New holidays may have raised an asset's format.
  const formatVersion = assets.some(({ filter }) => filter.formatVersion > 2) ? 3 : model.formatVersion
  if (residuals[0].length === 0) return { ...model, formatVersion, assets }
  const through = (start: Float64Array, all: Residuals, from: number, to?: number) =>
    Work.run(() =>
      run(
        dccOf(model),
        start,
        all.map((z) => z.subarray(from, to))
      )
    )
  const start =
    action === "replaced"
      ? (model.stateBeforeLast ?? (yield* through(model.target, residualsOf(model), 0, -1)))
      : model[action === "continued" ? "state" : "target"]
  const stateBeforeLast = yield* through(start, residuals, 0, -1)
  return {
    ...Struct.omit(model, "stateBeforeLast"),
    formatVersion,
    state: yield* through(stateBeforeLast, residuals, -1),
    ...(taken.every(({ filter }) => filter.lastPrice) && { stateBeforeLast }),
    assets,
    // That warning is about the origin, which has moved.
    warnings: model.warnings.filter(({ _tag }) => _tag !== "EndsEarly" || action === "replaced")
  }
})

const takeDays = Effect.fn("Portfolio.resume")(function* (
  model: PortfolioModel,
  assets: ReadonlyArray<Asset>
): Effect.fn.Return<Resumed, ResumeError> {
  yield* checkNames(assets)
  const names = namesOf(model)
  const held = yield* Effect.forEach(names, (name) =>
    Effect.orElseFail(
      Effect.fromNullable(assets.find((asset) => asset.name === name)),
      () => new UnknownAsset({ asset: name, known: assets.map((asset) => asset.name) })
    )
  )
  // Each asset's units are checked against its own past, which says more than the other assets do.
  const joined = yield* join(held, { sameUnits: true, fits: model.assets.map(({ filter }) => filter.fit.model) })
  if (held[0].kind !== undefined && contentOf(joined.data) !== contentOf(model.data)) {
    const reason = `the model was fitted to ${contentOf(model.data)}, but the new days are ${contentOf(joined.data)}`
    return yield* new MixedUnits({ assets: names, reason })
  }
  const resumed = yield* Effect.forEach(joined.assets, (asset, i) =>
    Effect.mapError(catchUp(model.assets[i].filter, asset), blame(asset.name, "update"))
  )
  // An asset whose past was revised starts afresh. The correlations do so only if every asset does.
  const continued = resumed.filter(({ update }) => update.action === "continued")
  const { action, skipped, applied } = (continued[0] ?? resumed[0]).update
  const astray = resumed.findIndex(({ update }) => update.action === "continued" && update.skipped !== skipped)
  if (astray >= 0) {
    const reason = `the new returns of ${quote(names[astray])} begin at another row than the rest's. Give every asset its dates`
    return yield* new NoCommonDates({ reason })
  }
  const taken = resumed.map(({ filter, residuals }) => ({
    filter,
    residuals: residuals.subarray(residuals.length - applied.length)
  }))
  const warnings = gatherWarnings(
    resumed.map(({ update }, i) => ({ name: names[i], warnings: [...(held[i].warnings ?? []), ...update.warnings] }))
  )
  return {
    model: yield* moveOn(model, taken, action),
    update: {
      action,
      skipped,
      applied: applied.map(({ date }) => ({ date })),
      lostDays: joined.data.lostDays,
      warnings: [...joined.warnings, ...warnings]
    }
  }
})

/**
 * Brings a portfolio's model up to date without fitting it again. Each of its assets must be given, and others are
 * ignored. The days may continue, overlap or contain those that it has seen, as for one series.
 * `inputs` gives it further events or closes of its index first.
 */
export function resume(
  model: PortfolioModel,
  assets: ReadonlyArray<Asset>,
  inputs: Inputs
): Effect.Effect<Resumed, ResumeError | InvalidConfig>
export function resume(model: PortfolioModel, assets: ReadonlyArray<Asset>): Effect.Effect<Resumed, ResumeError>
export function resume(model: PortfolioModel, assets: ReadonlyArray<Asset>, inputs?: Inputs) {
  // `Effect.forEach` and the like pass an index here.
  return typeof inputs === "object"
    ? Effect.flatMap(withAssetInputs(model, inputs), (start) => takeDays(start, assets))
    : takeDays(model, assets)
}
