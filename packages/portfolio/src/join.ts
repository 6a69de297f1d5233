import { checkObservations, slice } from "@effect-garch/garch-model/Observations"
import { findRegressorFault } from "@effect-garch/garch-model/regressors"
import { namesUnder, type SameDayNames, sameDayNames } from "@effect-garch/garch-model/sameDay"
import type { Warning } from "@effect-garch/pipeline/Warning"
import { groupDigits } from "@effect-garch/support/groupDigits"
import type { Named } from "@effect-garch/support/Named"
import { DAY, dateAt, sliceTimes, type Times } from "@effect-garch/time/Times"
import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
import * as Schema from "effect/Schema"
import type { Asset } from "./Asset.js"
import {
  type AssetFailed,
  blame,
  InvalidAssets,
  type MixedFrequencies,
  type MixedUnits,
  NoCommonDates,
  quote,
  RepeatedAsset
} from "./errors.js"
import { onCommonDates, shareZone, zoneWarnings } from "./internal/join/commonDates.js"
import { contentOf, findMixedFrequencies, findMixedKinds, findMixedSizes } from "./internal/join/compatibility.js"
import type { PortfolioWarning } from "./PortfolioWarning.js"

/** What the assets have in common after the join. */
export const JoinedData = Schema.Struct({
  n: Schema.Int,
  kind: Schema.Literal("prices", "returns"),
  differenced: Schema.optional(Schema.Literal(true)),
  firstDate: Schema.NullOr(Schema.String),
  lastDate: Schema.NullOr(Schema.String),
  /** How many of the dates on which some asset has a return were lost, because another has none. */
  lostDays: Schema.Int
})
export type JoinedData = Named<typeof JoinedData.Type>

/** An asset whose returns are checked, and stand on the same days as the others'. */
export interface JoinedAsset extends Asset {
  readonly returns: Float64Array
  readonly dates: Times | null
}

/** Assets that `join` has aligned on their common dates. */
export interface Joined {
  readonly assets: ReadonlyArray<JoinedAsset>
  readonly data: JoinedData
  readonly warnings: ReadonlyArray<Warning>
}

/** Rows `from` to `to` of an asset, without what its file said of all of them. */
export const rowsOf = (asset: JoinedAsset, from: number, to: number): JoinedAsset => {
  const { name, dates, fit } = asset
  return { name, fit, ...slice(asset, from, to), dates: dates && sliceTimes(dates, from, to) }
}

/** Every way in which `join` can fail. */
export type JoinError = InvalidAssets | RepeatedAsset | AssetFailed | NoCommonDates | MixedFrequencies | MixedUnits

export const checkNames = (assets: ReadonlyArray<Asset>): Effect.Effect<void, InvalidAssets | RepeatedAsset> => {
  const isNamed = (asset: unknown) =>
    Predicate.hasProperty(asset, "returns") && "name" in asset && typeof asset.name === "string"
  if (!Array.isArray(assets) || assets.length === 0 || !assets.every(isNamed)) {
    return new InvalidAssets({ reason: "they must be a list of one or more of { name, returns }" })
  }
  const seen = new Set<string>()
  const repeated = assets.find(({ name }) => seen.size === seen.add(name).size)
  return repeated === undefined ? Effect.void : new RepeatedAsset({ asset: repeated.name })
}

const checkAsset = Effect.fnUntraced(function* (asset: Asset, sameDay: ReadonlyArray<string>) {
  const refuse = blame(asset.name, "read")
  const { returns, times, regressors, optionalRegressors, lastPrice } = yield* Effect.mapError(
    checkObservations(asset),
    refuse
  )
  if (returns.length === 0) return yield* refuse({ _tag: "TooFewObservations", message: "It has no returns." })
  const [variances, signed] = Arr.partition(Object.keys(regressors ?? {}), (name) => sameDay.includes(name))
  const fault =
    findRegressorFault(variances, regressors, returns.length) ??
    findRegressorFault(signed, regressors, returns.length, "varianceFactor")
  if (fault === undefined)
    return {
      ...asset,
      returns,
      dates: times,
      ...("lastPrice" in asset && { lastPrice }),
      ...(regressors && { regressors }),
      ...(optionalRegressors && { optionalRegressors })
    } satisfies JoinedAsset
  return yield* refuse({ _tag: "InvalidRegressor", message: `Its regressor ${quote(fault.name)} ${fault.reason}.` })
})

/** Without dates, only position can match returns, and only if no asset has lost a row. */
const findUnmatched = (assets: ReadonlyArray<JoinedAsset>): NoCommonDates | undefined => {
  const [first] = assets
  const undated = assets.find(({ dates }) => dates === null) ?? first
  const other = assets.find(({ returns }) => returns.length !== first.returns.length)
  const gapped = assets.find(({ skipped }) => skipped && skipped.missing + skipped.unreadable.length > 0)
  const cause = assets.some(({ dates }) => dates !== null)
    ? `${quote(undated.name)} has none, while others are dated`
    : other
      ? `none are dated, and ${quote(first.name)} has ${first.returns.length} returns where ${quote(other.name)} has ${other.returns.length}`
      : gapped &&
        `none are dated, and ${quote(gapped.name)} has rows without a value, so positions cannot stand for them`
  return cause === undefined ? undefined : new NoCommonDates({ reason: `${cause}. Give every asset its dates` })
}

/** A clock that shows an hour twice needs the join too, which keeps one row for each time. */
const haveSameTimes = (one: Times, other: Times): boolean =>
  one.milliseconds.length === other.milliseconds.length &&
  Array.prototype.every.call(
    one.milliseconds,
    (time, t) => time === other.milliseconds[t] && !(time <= one.milliseconds[t - 1])
  )

/** Holidays cost two markets a few percent of their days. A greater loss shortens or thins the sample. */
const MANY_LOST = 0.1

const lossWarnings = (given: ReadonlyArray<JoinedAsset>, { n, lostDays }: JoinedData): Array<PortfolioWarning> => {
  if (lostDays <= MANY_LOST * (n + lostDays)) return []
  const shortest = given.reduce((least, asset) => (asset.returns.length < least.returns.length ? asset : least))
  const message =
    `The join lost ${groupDigits(lostDays)} of ${groupDigits(n + lostDays)} dates, on which some asset has no value. ` +
    `${quote(shortest.name)} has the fewest returns, ${groupDigits(shortest.returns.length)}.`
  return [{ _tag: "DaysLost", message, count: lostDays }]
}

/** The joined sample ends where the first asset does, so a forecast is for a period that the others have seen already. */
const endWarnings = (
  given: ReadonlyArray<JoinedAsset>,
  joined: ReadonlyArray<JoinedAsset>
): Array<PortfolioWarning> => {
  const timesOf = ({ dates }: JoinedAsset) => Array.from(dates?.milliseconds ?? [])
  const later = given.map((asset, i) => {
    const last = timesOf(joined[i]).at(-1) ?? 0
    return timesOf(asset).filter((time) => (asset.dates?.intraday ? time > last : time >= last + DAY)).length
  })
  const [early, late] = [Math.min(...later), Math.max(...later)].map((count) => given[later.indexOf(count)])
  const count = Math.max(...later)
  if (count === 0) return []
  const endOf = ({ dates, returns }: JoinedAsset) => dateAt(dates, returns.length - 1)
  const message =
    `${quote(early.name)} ends on ${endOf(early)}, but ${quote(late.name)} runs to ${endOf(late)}. The portfolio stops at the ` +
    `last common date, ${endOf(joined[0])}, and leaves out ${groupDigits(count)} later return${count === 1 ? "" : "s"}. Bring that asset up to date, or leave it out.`
  return [{ _tag: "EndsEarly", message, count }]
}

const datedAmong = (assets: ReadonlyArray<JoinedAsset>) =>
  assets.flatMap((asset) => (asset.dates === null ? [] : { ...asset, times: asset.dates }))

const describe = (given: ReadonlyArray<JoinedAsset>, assets: ReadonlyArray<JoinedAsset>, lostDays: number): Joined => {
  const [first] = assets
  const n = first.returns.length
  const data: JoinedData = {
    n,
    kind: contentOf(first) === "prices" ? "prices" : "returns",
    ...(first.differenced && { differenced: true }),
    firstDate: dateAt(first.dates, 0),
    lastDate: dateAt(first.dates, n - 1),
    lostDays
  }
  return {
    assets,
    data,
    warnings: [
      ...lossWarnings(given, data),
      ...(given === assets ? [] : endWarnings(given, assets)),
      ...zoneWarnings(datedAmong(given))
    ]
  }
}

/**
 * Aligns the assets on the dates that all of them have. Prices are joined before returns are taken, so that a holiday
 * in one market misaligns nothing. Intraday times are matched as instants where their zones are known. `fit`, `resume`
 * and `backtest` do this themselves. With `sameUnits`, returns of very different sizes are taken on trust. `fits` are
 * the configurations or models that name any same-day regressors.
 */
export const join = Effect.fn("Portfolio.join")(function* (
  assets: ReadonlyArray<Asset>,
  {
    sameUnits = false,
    fits = []
  }: { readonly sameUnits?: boolean | undefined; readonly fits?: ReadonlyArray<SameDayNames> | undefined } = {}
): Effect.fn.Return<Joined, JoinError> {
  yield* checkNames(assets)
  const given: ReadonlyArray<JoinedAsset> = yield* Effect.forEach(assets, (asset) =>
    checkAsset(asset, fits.flatMap(sameDayNames))
  )
  if (given.length === 1) return describe(given, given, 0)
  const dated = datedAmong(given)
  const isAligned =
    shareZone(dated) &&
    dated.every(
      ({ times, firstPriceTime }) => haveSameTimes(times, dated[0].times) && firstPriceTime === dated[0].firstPriceTime
    )
  const fault =
    findMixedKinds(given) ??
    (dated.length < given.length ? findUnmatched(given) : isAligned ? undefined : findMixedFrequencies(dated)) ??
    (sameUnits ? undefined : findMixedSizes(given))
  if (fault !== undefined) return yield* fault
  if (isAligned) return describe(given, given, 0)

  const common = onCommonDates(
    dated,
    fits.flatMap((fit) => [...namesUnder(fit, "varianceFactor"), ...namesUnder(fit, "varianceShift")])
  )
  if (common instanceof NoCommonDates) return yield* common
  const joined = common.assets.map(({ times, ...asset }) => ({ ...asset, dates: times }))
  return describe(given, joined, common.lostDays)
})
