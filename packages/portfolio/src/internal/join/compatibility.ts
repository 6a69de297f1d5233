/** Whether assets can stand in one portfolio. */
import { mention } from "@effect-garch/support/mention"
import { medianOf } from "@effect-garch/support/vectors"
import { DAY, sortedSteps, type Times } from "@effect-garch/time/Times"
import type { Asset } from "../../Asset.js"
import { MixedFrequencies, MixedUnits, quote } from "../../errors.js"

/** The items with the least and the greatest measure. Those whose measure is not positive say nothing. */
const extremesOf = <Item>(items: ReadonlyArray<Item>, measure: (item: Item) => number) => {
  const ranked = items
    .map((item) => ({ item, value: measure(item) }))
    .filter(({ value }) => value > 0)
    .sort((a, b) => a.value - b.value)
  return ranked.length < 2 ? undefined : { least: ranked[0], greatest: ranked[ranked.length - 1] }
}

/** What an asset's numbers are, as the end of a sentence. */
export const contentOf = ({ kind, differenced }: Pick<Asset, "kind" | "differenced">): string =>
  differenced ? "levels" : kind === "prices" ? "prices" : "returns"

export const findMixedKinds = ([first, ...others]: ReadonlyArray<Asset>): MixedUnits | undefined => {
  const other = others.find((asset) => contentOf(asset) !== contentOf(first))
  const reason = other && `${quote(first.name)} holds ${contentOf(first)}, but ${quote(other.name)} ${contentOf(other)}`
  return (
    other && new MixedUnits({ assets: [first.name, other.name], reason: `${reason}. Give all as one or the other` })
  )
}

/** Percent and decimals are 100 apart, while a bond fund and a wild stock are seldom more than this. */
const OTHER_UNITS = 25

const typicalSize = ({ returns }: Asset): number =>
  medianOf(Float64Array.from(returns, Math.abs).filter((size) => size > 0))

/** Returns that were given as such may be percent for one asset and decimals for another. */
export const findMixedSizes = (assets: ReadonlyArray<Asset>): MixedUnits | undefined => {
  const found = contentOf(assets[0]) === "prices" ? undefined : extremesOf(assets, typicalSize)
  if (found === undefined || found.greatest.value < OTHER_UNITS * found.least.value) return undefined
  const [large, small] = [found.greatest.item.name, found.least.item.name]
  const ratio = Number((found.greatest.value / found.least.value).toPrecision(2))
  return new MixedUnits({
    assets: [large, small],
    reason:
      `the returns of ${quote(large)} are about ${ratio} times the size of those of ${quote(small)}, as percent are of ` +
      `decimals. Rescale one of them. If they are in the same units after all, name those with the option units (${mention("units")})`
  })
}

/** The nearest usual frequencies are a factor of 2 apart, while calendars of one frequency share their median gap. */
const OTHER_FREQUENCY = 1.8

/** With fewer gaps than this, a weekend could be the median. */
const FEWEST_GAPS = 5

const usualGap = (times: Times): number => (times.milliseconds.length <= FEWEST_GAPS ? 0 : medianOf(sortedSteps(times)))

const describeGap = (gap: number): string => {
  const [size, unit] = gap >= DAY ? [DAY, "day"] : gap >= 3_600_000 ? [3_600_000, "hour"] : [60_000, "minute"]
  const count = Number((gap / size).toPrecision(3))
  return `${count} ${unit}${count === 1 ? "" : "s"}`
}

export const findMixedFrequencies = (
  assets: ReadonlyArray<{ readonly name: string; readonly times: Times }>
): MixedFrequencies | undefined => {
  const found = extremesOf(assets, ({ times }) => usualGap(times))
  if (found === undefined || found.greatest.value < OTHER_FREQUENCY * found.least.value) return undefined
  const [finest, coarsest] = [found.least, found.greatest].map(({ item, value }) => ({
    asset: item.name,
    spacing: describeGap(value)
  }))
  return new MixedFrequencies({ finest, coarsest })
}
