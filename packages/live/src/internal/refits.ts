/** When a stream's model is fitted again, to which returns, and what the new model keeps of the old. */

import { InvalidRiskOption } from "@effect-garch/forecast/errors"
import * as Filter from "@effect-garch/forecast/Filter"
import { fittedSample, isAtEndOfFit } from "@effect-garch/forecast/lastBar"
import { withInputs } from "@effect-garch/forecast/parts"
import { type Checked, checkObservations, type Observations } from "@effect-garch/garch-model/Observations"
import { allRegressorNames, sameDayLists } from "@effect-garch/garch-model/sameDay"
import { calendarIn } from "@effect-garch/pipeline/calendar"
import * as FactorStates from "@effect-garch/pipeline/FactorStates"
import * as Factors from "@effect-garch/pipeline/Factors"
import type { FitConfig } from "@effect-garch/pipeline/FitConfig"
import type { FitResult } from "@effect-garch/pipeline/FitResult"
import { inputFields } from "@effect-garch/pipeline/factors/inputs"
import { fit } from "@effect-garch/pipeline/fit"
import { configOf } from "@effect-garch/pipeline/fittedSample"
import type { Warning } from "@effect-garch/pipeline/Warning"
import type { Asset } from "@effect-garch/portfolio/Asset"
import { fit as fitPortfolio } from "@effect-garch/portfolio/fit"
import { join } from "@effect-garch/portfolio/join"
import { namesOf, type PortfolioModel } from "@effect-garch/portfolio/PortfolioModel"
import * as Effect from "effect/Effect"
import * as Record from "effect/Record"
import * as Struct from "effect/Struct"
import type { StreamConfig } from "../StreamConfig.js"
import { Window } from "./Window.js"

export interface Failure {
  readonly _tag: string
  readonly message: string
}

export interface Refits<Model> {
  /** Records the last bar of a model, and says whether a refit is due. */
  readonly add: (model: Model, replaces: boolean) => boolean
  readonly refit: (model: Model) => Effect.Effect<{ readonly model: Model; problems: ReadonlyArray<Warning> }, Failure>
}

type Schedule = Pick<StreamConfig, "refitEvery" | "window" | "fit">

const refuse = (option: string, reason: string) => new InvalidRiskOption({ option, reason })

const badHistory = ({ message }: Failure) => refuse("history", `cannot be used. ${message.replace(/\.$/, "")}`)

/** A fit does not record whether its likelihood was given or chosen, so that is left to the method. */
const configLike = (fitted: FitResult): FitConfig => {
  const { model, method, confidence } = fitted
  if (method !== "penalized") return { ...configOf(model), method, confidence }
  const { varianceRegressor, seasonal = "none" } = configOf(model)
  return { model: model.variance, varianceRegressor, seasonal, ...sameDayLists(model), confidence }
}

/** A fit keeps its returns but not their dates, which these models need. */
const needsDates = ({ model, prior }: FitResult, config: FitConfig): boolean =>
  Factors.of(model).length + Factors.of(config).length > 0 || (prior !== undefined && prior.frequency !== "daily")

const findHistoryFault = ({ fit, recent }: Filter.Filter, history: Checked, config: FitConfig): string | undefined => {
  const { returns, times, regressors } = history
  if (times === null && needsDates(fit, config)) {
    return "is needed with its dates to refit this model. Give the series up to the model's last bar"
  }
  const lacking = allRegressorNames(fit.model).find((name) => regressors?.[name]?.length !== returns.length)
  if (lacking !== undefined) return `lacks the model's regressor ${JSON.stringify(lacking)}`
  const size = Math.max(...recent.map(Math.abs))
  const agrees = (back: number) => Math.abs((returns.at(-back) ?? Number.NaN) - (recent.at(-back) ?? 0)) <= 1e-3 * size
  return agrees(1) && agrees(2) ? undefined : "must end with the model's last bar, but its last returns are others"
}

/** The refits of one series: their configuration, its window of returns, and a doubt about that window. */
const planFor = Effect.fnUntraced(function* (
  filter: Filter.Filter,
  given: Observations | undefined,
  schedule: Schedule
) {
  const { window: length = filter.fit.data.n, fit: config = configLike(filter.fit) } = schedule
  const fitted = fittedSample(filter.fit)
  const history = yield* Effect.mapError(checkObservations(given ?? fitted), badHistory)
  const isWhole = given !== undefined || isAtEndOfFit(filter)
  // The last fitted return may have been corrected.
  if (given === undefined && isWhole) history.returns.set(filter.recent.slice(-1), history.returns.length - 1)
  const fault = findHistoryFault(isWhole ? filter : Filter.from(filter.fit), history, config)
  if (fault) return yield* refuse("history", fault)
  const message =
    `The refit lacks the returns that the model took in between its fit and this stream. ` +
    "Give the series up to the model's last bar as history."
  return {
    config,
    names: Factors.namesIn(given),
    window: new Window(length, filter, history),
    /** After so many new bars. */
    doubts: (count: number): Array<Warning> =>
      isWhole || count >= length ? [] : [{ _tag: "IncompleteHistory", message }]
  }
})

/**
 * A filter that has taken in the outside data of a refit's configuration, and that configuration with all the filter's.
 * Where both have some, the filter's stand, since bars may have brought later ones.
 */
const pooled = Effect.fnUntraced(function* (
  filter: Filter.Filter,
  config: FitConfig,
  names: ReadonlyArray<string>,
  alone: boolean
) {
  const dropped = Struct.keys(inputFields).filter((key) => config[key] === "none")
  const dataOf = (holder: Filter.Filter) => Struct.omit(FactorStates.dataIn(FactorStates.statesAt(holder)), ...dropped)
  const own = dataOf(filter)
  const given = Struct.pick(config, "holidays", ...Struct.keys(own))
  const old = yield* withInputs(yield* withInputs(filter, given, names, alone), own, names, alone)
  return { old, fit: { ...Factors.select(Struct.omit(config, "holidays"), names, alone), ...dataOf(old) } }
})

/** The new fit, with the calendar that a window without dates cannot tell it, and what was known of the periods to come. */
const succeeding = (old: Filter.Filter, refit: FitResult): Filter.Filter => {
  const { periodsPerYear, lastDate, sameDay } = old
  // A model keeps only the recent closes of its index, which no estimate depends on.
  const isMoot = ({ _tag }: Warning) => _tag === "IndexGaps" && old.fit.model.impliedVolatility
  const fitted = { ...refit, warnings: refit.warnings.filter((warning) => !isMoot(warning)) }
  const dated: FitResult =
    fitted.data.lastDate !== null
      ? fitted
      : {
          ...fitted,
          data: { ...fitted.data, lastDate: lastDate?.slice(0, 10) ?? null },
          ...(periodsPerYear !== null && { periodsPerYear })
        }
  const [next, calendar] = [Filter.from(dated), calendarIn(old)]
  const [factorStates, kept] = [FactorStates.statesAt(old), Struct.keys(FactorStates.statesAt(next))]
  return {
    ...next,
    ...(calendar && { calendar }),
    ...(calendar?.holidays && { formatVersion: old.formatVersion }),
    lastDate,
    ...(next.sameDay && { sameDay: Record.map(next.sameDay, (known, name) => sameDay?.[name] ?? known) }),
    ...(kept.includes("impliedVolatility") &&
      factorStates.impliedVolatility && { factorStates: Struct.pick(factorStates, "impliedVolatility") })
  }
}

/** The returns to fit, how to fit them, and the filter that the new fit succeeds. */
type Refit = Asset & { readonly fit: FitConfig; readonly old: Filter.Filter }

const refitsOf = Effect.fnUntraced(function* <Model>(
  start: Model,
  { refitEvery, ...schedule }: Schedule,
  kind: {
    readonly filtersOf: (model: Model) => ReadonlyArray<Filter.Filter>
    readonly histories: Effect.Effect<ReadonlyArray<Observations>, InvalidRiskOption> | undefined
    readonly refit: (model: Model, windows: ReadonlyArray<Refit>) => Effect.Effect<Model, Failure>
  }
): Effect.fn.Return<Refits<Model> | undefined, InvalidRiskOption> {
  if (refitEvery === undefined) {
    const option = kind.histories ? "history" : (["window", "fit"] as const).find((key) => schedule[key] !== undefined)
    return option === undefined ? undefined : yield* refuse(option, "applies only with refitEvery")
  }
  const histories = kind.histories && (yield* kind.histories)
  const plans = yield* Effect.forEach(kind.filtersOf(start), (filter, i) => planFor(filter, histories?.[i], schedule))
  let count = 0
  return {
    add: (model, replaces) => {
      for (const [i, filter] of kind.filtersOf(model).entries()) plans[i].window.add(filter, replaces)
      return !replaces && ++count % refitEvery === 0
    },
    refit: Effect.fnUntraced(function* (model) {
      const windows: Array<Refit> = []
      for (const [i, filter] of kind.filtersOf(model).entries()) {
        const { window, config, names } = plans[i]
        windows.push({
          name: "",
          ...window.series(filter),
          ...(yield* pooled(filter, config, names, plans.length === 1))
        })
      }
      return { model: yield* kind.refit(model, windows), problems: plans[0].doubts(count) }
    })
  }
})

export const seriesRefits = (start: Filter.Filter, history: Observations | undefined, schedule: Schedule) =>
  refitsOf(start, schedule, {
    filtersOf: (filter) => [filter],
    histories: history && Effect.succeed([history]),
    refit: (_, [{ old, ...series }]) => Effect.map(fit(series, series.fit), (fitted) => succeeding(old, fitted))
  })

const joinedAs = (model: PortfolioModel, history: ReadonlyArray<Asset>) => {
  const held = namesOf(model).flatMap(
    (name) => (Array.isArray(history) && history.find((asset) => asset?.name === name)) || []
  )
  return held.length < model.assets.length
    ? refuse("history", "must be a list with each of the model's assets, as { name, ...series }")
    : Effect.mapBoth(join(held, { sameUnits: true }), { onFailure: badHistory, onSuccess: ({ assets }) => assets })
}

const refitPortfolio = (old: PortfolioModel, windows: ReadonlyArray<Refit>) => {
  const { weights, units, correlation, data } = old
  const assets = windows.map((window, i) => ({ ...Struct.omit(window, "old"), name: old.assets[i].name }))
  const dynamics =
    correlation.g !== undefined ? "asymmetric" : correlation.a + correlation.b > 0 ? "dynamic" : "constant"
  return Effect.map(fitPortfolio(assets, { weights, units, correlation: dynamics }), (model) => ({
    ...model,
    // The holidays are in the calendars that the assets keep, and not in the new fits.
    ...(windows.some(({ old }) => calendarIn(old)?.holidays) && { formatVersion: 3 as const }),
    data: { ...model.data, kind: data.kind, lastDate: old.assets[0].filter.lastDate },
    assets: model.assets.map(({ name, filter }) => ({
      name,
      filter: succeeding(windows[namesOf(old).indexOf(name)].old, filter.fit)
    }))
  }))
}

export const portfolioRefits = (start: PortfolioModel, history: ReadonlyArray<Asset> | undefined, schedule: Schedule) =>
  refitsOf<PortfolioModel>(start, schedule, {
    filtersOf: ({ assets }) => assets.map(({ filter }) => filter),
    histories: history && joinedAs(start, history),
    refit: refitPortfolio
  })
