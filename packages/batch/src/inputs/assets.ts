/** The assets in some files: those of a panel by their tickers, and any other file by its name. */

import { type NamedSeries, withoutEmpty } from "@effect-garch/market-data/assets"
import { OnePrice } from "@effect-garch/market-data/Bar"
import type { Holdings } from "@effect-garch/market-data/holdings"
import type { ReadOptions } from "@effect-garch/market-data/ReadOptions"
import { blame, RepeatedAsset, UnknownAsset } from "@effect-garch/portfolio/errors"
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import { readNamedBy } from "../readSources.js"
import type { Source } from "../Source.js"
import { type Held, heldOf } from "./held.js"

/** Vendors write one ticker as BRK.B, BRK-B or BRK/B. */
const folded = (name: string): string => name.toLowerCase().replace(/[-./ ]/g, "-")

/** Ways to tell that a name means a source, the strictest first. */
const matchers: ReadonlyArray<(name: string, source: Source) => boolean> = [
  (name, source) => source.name === name,
  (name, source) => source.name.endsWith(`:${name}`),
  (name, source) => folded(source.name) === folded(name),
  (name, source) => name.replace(/^.*[\\/]/, "").replace(/\.\w+(\.gz)?$/i, "") === source.name,
  (name, source) => "series" in source && String(source.series.column) === name,
  (name, source) => folded(source.ticker ?? source.name.replace(/^.*:/, "")) === folded(name)
]

const matches = (name: string, sources: ReadonlyArray<Source>): Array<Source> =>
  matchers.map((matcher) => sources.filter((source) => matcher(name, source))).find(({ length }) => length > 0) ?? []

const toAsset = (source: Source, name: string): Effect.Effect<NamedSeries, ReturnType<ReturnType<typeof blame>>> =>
  "series" in source
    ? Effect.succeed({ ...source.series, name })
    : "error" in source
      ? blame(name, "read")(source.error)
      : Effect.dieMessage("Files give series or errors")

/** A panel's columns without values are left out. A file without any is an error, since it was asked for. */
const everyAsset = Effect.fnUntraced(function* (sources: ReadonlyArray<Source>, files: ReadonlyArray<string>) {
  const isOfPanel = ({ name }: Source) => (files.length === 1 || name.includes(":")) && !files.includes(name)
  const isEmpty = (source: Source) => "error" in source && source.error._tag === "NoSeries" && isOfPanel(source)
  const empty = sources.every(isEmpty) ? [] : sources.filter(isEmpty)
  const filled = sources.filter((source) => !empty.includes(source))
  const assets = yield* Effect.forEach(filled, (source) => toAsset(source, source.name))
  return withoutEmpty(
    assets,
    empty.map(({ name }) => name)
  )
})

/** The sources with the `wanted` names, in that order, or else all. An `optional` one is taken only under that exact name. */
const findSources = Effect.fnUntraced(function* (
  files: ReadonlyArray<string>,
  options: ReadOptions,
  wanted?: ReadonlyArray<string>,
  optional: ReadonlyArray<string> = []
) {
  const read = (allColumns: boolean) =>
    Effect.map(Stream.runCollect(readNamedBy("ticker", files, { ...options, allColumns })), (all) => [...all])
  let sources = yield* read(false)
  // In a file where one column stands out as the price, the others can still be asked for by name.
  const isMissing = (name: string) => !optional.includes(name) && matches(name, sources).length === 0
  if (wanted?.some(isMissing) && files.length === 1 && files[0] !== "-" && "series" in sources[0]) {
    const columns = yield* read(true)
    const foundIn = (some: ReadonlyArray<Source>) => wanted.filter((name) => matches(name, some).length > 0).length
    // Where neither has the asset, the error lists the columns only if those may be assets.
    const mayBePanel = sources[0].series.warnings.some(({ _tag }) => _tag === "UnreadColumns")
    const needed = sources.length > 1 ? wanted.length : foundIn(sources) + (mayBePanel ? 0 : 1)
    if (foundIn(columns) >= needed) sources = columns
  }
  if (wanted === undefined) return sources

  const taken = new Set<Source>()
  const isThere = (name: string) => sources.some((source) => source.name === name || source.name.endsWith(`:${name}`))
  const names = wanted.filter((name) => !optional.includes(name) || isThere(name))
  return yield* Effect.forEach(names, (name) =>
    Effect.gen(function* () {
      const [source, ...others] = matches(name, sources)
      if (source === undefined) {
        // A file that could not be opened may be where the asset is.
        if (sources.length === files.length) yield* Effect.forEach(sources, (each) => toAsset(each, each.name))
        return yield* new UnknownAsset({ asset: name, known: sources.map((each) => each.name) })
      }
      if (others.length > 0 || taken.has(source)) return yield* new RepeatedAsset({ asset: name })
      taken.add(source)
      return { ...source, name }
    })
  )
})

/** The names by which weights may ask for the assets in some files. */
export const readAssetNames = (files: ReadonlyArray<string>, options: ReadOptions) =>
  Effect.map(findSources(files, options), (sources) => sources.map(({ name }) => name))

const toAssets = (sources: ReadonlyArray<Source>) => Effect.forEach(sources, (source) => toAsset(source, source.name))

/** What is new of a saved portfolio's assets: a bar for each, if each has only one price, and otherwise their series. */
export const readNewDays = Effect.fnUntraced(function* (
  files: ReadonlyArray<string>,
  options: ReadOptions,
  names: ReadonlyArray<string>
) {
  const sources = yield* findSources(files, options, names)
  const bars = sources.flatMap((source) =>
    "error" in source && source.error instanceof OnePrice ? [{ ...source.error.bar, name: source.name }] : []
  )
  return bars.length === sources.length ? { bars, assets: [] } : { bars: undefined, assets: yield* toAssets(sources) }
})

const MOST_NOTES = 6

/** What the reader assumed: once where it holds for every asset, and otherwise under the asset's name. */
export const assumptionsOf = (assets: ReadonlyArray<NamedSeries>): Array<string> => {
  const holders = new Map<string, Array<string>>()
  for (const { name, column, assumptions } of assets) {
    for (const assumption of assumptions) {
      const text = assumption.replace(`column ${JSON.stringify(column)}`, String(column) === name ? "the column" : "$&")
      holders.set(text, [...(holders.get(text) ?? []), name])
    }
  }
  const notes = Array.from(holders, ([text, [first, ...others]]) =>
    others.length + 1 === assets.length
      ? text
      : `${first}${others.length > 0 ? ` and ${others.length} more` : ""}: ${text}`
  )
  const more = notes.length - MOST_NOTES
  return more > 1
    ? [...notes.slice(0, MOST_NOTES), `There are ${more} more notes, which each asset's own report gives.`]
    : notes
}

/** Prices move, but seldom by more than this between a statement and the end of a file. */
const LARGEST_GAP = 1.5

/** Options, prices in pence and other currencies all show as shares that are not worth their stated value. */
const checkValue = (asset: NamedSeries, { measure, lines }: Holdings): NamedSeries => {
  const line = lines.find(({ name }) => name === asset.name)
  if (measure !== "shares" || !line?.value || !asset.lastPrice) return asset
  const ratio = (line.amount * asset.lastPrice.close) / line.value
  if (ratio < LARGEST_GAP && ratio > 1 / LARGEST_GAP) return asset
  const message = `At the last price, its shares are worth ${ratio.toPrecision(2)} times the market value in the table of holdings. Check the date, the currency and any contract size, or give the values alone.`
  return { ...asset, warnings: [...asset.warnings, { _tag: "DoubtfulKind", message }] }
}

/** The assets that are held, and any other to compare them `against`, with the portfolio's option for what is held. */
export const readHeldAssets = Effect.fnUntraced(function* (
  files: ReadonlyArray<string>,
  options: ReadOptions,
  given: Held,
  against?: string
) {
  const lines = typeof given === "string" ? undefined : given.lines
  const wanted = lines && [...new Set([...lines.map(({ name }) => name), ...(against ? [against] : [])])]
  const optional = lines?.flatMap(({ name, mayBeCash }) => (mayBeCash ? name : []))
  const sources = yield* findSources(files, options, wanted, optional)
  const read = yield* wanted ? toAssets(sources) : everyAsset(sources, files)
  const assets = typeof given === "string" ? read : read.map((asset) => checkValue(asset, given))
  const { held, notes } = heldOf(
    given,
    assets.map(({ name }) => name)
  )
  return { assets, held, assumptions: [...assumptionsOf(assets), ...notes] }
})
