import * as Executor from "@effect-garch/executor/Executor"
import type { ExecutorError } from "@effect-garch/executor/errors"
import * as Progress from "@effect-garch/executor/Progress"
import { holdsCode } from "@effect-garch/forecast/backtest"
import type { InvalidRiskOption } from "@effect-garch/forecast/errors"
import * as Filter from "@effect-garch/forecast/Filter"
import { checker } from "@effect-garch/forecast/riskOptions"
import { checkObservations, slice } from "@effect-garch/garch-model/Observations"
import { needsTimes } from "@effect-garch/pipeline/auto"
import * as Factors from "@effect-garch/pipeline/Factors"
import type { FitConfig, InvalidConfig } from "@effect-garch/pipeline/FitConfig"
import { methodOf } from "@effect-garch/pipeline/methods/registry"
import * as Settings from "@effect-garch/pipeline/Settings"
import { withObservations } from "@effect-garch/pipeline/withObservations"
import { sliceTimes, toDate } from "@effect-garch/time/Times"
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import type { Asset } from "./Asset.js"
import { assetJob } from "./assetJob.js"
import { blame, type CollinearAssets, type UnknownAsset } from "./errors.js"
import { namesHeld, valueHeld } from "./Holdings.js"
import { fitCorrelation } from "./internal/correlation/fitCorrelation.js"
import { shareHolidays } from "./internal/join/sharedHolidays.js"
import { checkNames, type JoinError, type Joined, type JoinedAsset, join } from "./join.js"
import { PortfolioConfig } from "./PortfolioConfig.js"
import { type PortfolioModel, residualsOf } from "./PortfolioModel.js"
import type { PortfolioWarning } from "./PortfolioWarning.js"
import { checkWeights, isHeld, ridgeFor } from "./Weights.js"

/** Every way in which a portfolio's `fit` can fail. */
export type FitError = InvalidRiskOption | InvalidConfig | UnknownAsset | JoinError | CollinearAssets | ExecutorError

const fitAsset = Effect.fnUntraced(function* (asset: JoinedAsset, common: FitConfig) {
  const { name, dates, fit = common } = asset
  const config = Factors.select(fit, [name], false)
  const input = { ...slice(asset, 0), dates: dates && needsTimes(config) ? sliceTimes(dates, 0) : null }
  const job = Executor.runOne(assetJob, { ...input, config })
  // Functions cannot be sent to a worker.
  const outcome = yield* holdsCode(config) ? Effect.provide(job, Executor.layerInline) : job
  const fitted = yield* Effect.mapError(
    Effect.zipWith(outcome, checkObservations(asset), (result, data) => withObservations(result, data, config)),
    blame(name, "fit")
  )
  return { name, filter: Filter.from(fitted) }
})

/** The assets that the weights hold, on their common dates, once every option is known to be valid. */
export const joinHeld = Effect.fnUntraced(function* (
  assets: ReadonlyArray<Asset>,
  config: PortfolioConfig,
  otherFits: ReadonlyArray<FitConfig> = []
) {
  const [weights, { units }] = [namesHeld(config), config]
  yield* checkNames(assets)
  yield* checkWeights(
    weights,
    assets.map(({ name }) => name)
  )
  const held = assets.filter(({ name }) => isHeld(weights, name))
  for (const asset of held) if (asset.fit !== undefined) yield* Settings.check(asset.fit)
  const fits = [...held.map(({ fit = config.fit ?? {} }) => fit), ...otherFits]
  return yield* join(held, { sameUnits: units !== undefined, fits })
})

/** A list without symbols, such as a central bank's, is likely to move the assets together. */
const sharedEvents = (assets: PortfolioModel["assets"]): Array<PortfolioWarning> => {
  const count = assets.filter(({ filter: { fit } }) => fit.event?.dates.length && !fit.event.symbol).length
  const message = `The events name no symbol, so ${count} assets take them. They raise each one's own variance only, which understates the risk of an event that moves the whole market.`
  return count > 1 ? [{ _tag: "SharedEvents", message, count }] : []
}

export const fitJoined = Effect.fnUntraced(function* (joined: Joined, config: PortfolioConfig) {
  const { holdings, units } = config
  const { weights } = yield* valueHeld(config, joined.assets, joined.data)
  const [...assets] = yield* Executor.inOrder(joined.assets, (asset) => fitAsset(asset, config.fit ?? {})).pipe(
    Progress.track({ unit: "assets", total: joined.assets.length }),
    Stream.runCollect
  )
  const names = assets.map(({ name }) => name)
  const choosesRidge =
    config.shrinkage === undefined && assets.every(({ filter }) => methodOf(filter.fit).choosesFromData)
  const ridge = choosesRidge ? ridgeFor(assets.length) : 0
  const { warnings, ...dcc } = yield* fitCorrelation(names, residualsOf({ assets }), config, ridge)
  const times = joined.assets[0].dates
  const model: PortfolioModel = {
    formatVersion: holdings || "negativeTarget" in dcc || assets.some(({ filter }) => filter.formatVersion > 2) ? 3 : 2,
    data: joined.data,
    ...(times && { dates: Array.from(times.milliseconds, (time) => toDate(time, times.intraday)) }),
    assets: shareHolidays(assets),
    weights,
    ...(holdings && { holdings }),
    ...(units && { units }),
    ...dcc,
    warnings: [...joined.warnings, ...(config.fit?.events ? sharedEvents(assets) : []), ...warnings]
  }
  return model
})

/**
 * Joins the assets on their dates, fits each on the executor in use, and then estimates how their correlations move.
 *
 * @example
 * ```ts
 * const model = Portfolio.fit([{ name: "IBM", ...ibm }, { name: "KO", ...ko }], { weights: { IBM: 0.6, KO: 0.4 } })
 * ```
 */
export const fit = Effect.fn("Portfolio.fit")(function* (
  assets: ReadonlyArray<Asset>,
  config: PortfolioConfig = {}
): Effect.fn.Return<PortfolioModel, FitError> {
  yield* Settings.check(config?.fit ?? {})
  yield* checker(PortfolioConfig)(config)
  return yield* fitJoined(yield* joinHeld(assets, config), config)
})
