import type { Warning } from "@effect-garch/pipeline/Warning"
import * as Arr from "effect/Array"
import * as Schema from "effect/Schema"

const MOST_LISTED = 12

export const quote = (name: string): string => JSON.stringify(name)

/** The first few names, and how many more there are. */
export const listed = (names: ReadonlyArray<string>): string =>
  names.slice(0, MOST_LISTED).map(quote).join(", ") +
  (names.length > MOST_LISTED ? ` and ${names.length - MOST_LISTED} more` : "")

/** A weight or a saved model names an asset that is not in the data. `known` lists the names that can be used. */
export class UnknownAsset extends Schema.TaggedError<UnknownAsset>()("UnknownAsset", {
  asset: Schema.String,
  known: Schema.Array(Schema.String)
}) {
  override get message(): string {
    return `There is no asset ${quote(this.asset)}. The assets are ${listed(this.known)}.`
  }
}

/** Two assets or two weights have the same name. Give each asset once, under a name of its own. */
export class RepeatedAsset extends Schema.TaggedError<RepeatedAsset>()("RepeatedAsset", { asset: Schema.String }) {
  override get message(): string {
    return `The asset ${quote(this.asset)} is given more than once. Give each asset once, under a name of its own.`
  }
}

/** The assets are not a list of named series. Give each as `{ name, returns }`. */
export class InvalidAssets extends Schema.TaggedError<InvalidAssets>()("InvalidAssets", { reason: Schema.String }) {
  override get message(): string {
    return `The assets are not valid: ${this.reason}.`
  }
}

/** The assets share no period, or cannot be matched because they lack dates. Give dated series that overlap. */
export class NoCommonDates extends Schema.TaggedError<NoCommonDates>()("NoCommonDates", { reason: Schema.String }) {
  override get message(): string {
    return `The assets have no common dates: ${this.reason}.`
  }
}

const Spacing = Schema.Struct({ asset: Schema.String, spacing: Schema.String })

/**
 * The assets have different frequencies: the median gaps between their dates differ by a factor of 1.8 or more. Give
 * every asset at the same frequency.
 */
export class MixedFrequencies extends Schema.TaggedError<MixedFrequencies>()("MixedFrequencies", {
  finest: Spacing,
  coarsest: Spacing
}) {
  override get message(): string {
    const { finest, coarsest } = this
    return (
      `The assets have mixed frequencies: the returns of ${quote(finest.asset)} are ${finest.spacing} apart, and those ` +
      `of ${quote(coarsest.asset)} ${coarsest.spacing}. Give every asset at one frequency.`
    )
  }
}

/**
 * The assets are not in the same units: prices stand beside returns, or the returns differ in size by a factor of 25 or
 * more. Rescale them. If the difference in size is real, confirm the units with the option `units`.
 */
export class MixedUnits extends Schema.TaggedError<MixedUnits>()("MixedUnits", {
  assets: Schema.Array(Schema.String),
  reason: Schema.String
}) {
  override get message(): string {
    return `The assets have mixed units: ${this.reason}.`
  }
}

/**
 * One asset could not be read, fitted, updated or forecast. `failure` is that asset's own error. Correct the asset, or
 * leave it out.
 */
export class AssetFailed extends Schema.TaggedError<AssetFailed>()("AssetFailed", {
  asset: Schema.String,
  action: Schema.Literal("read", "fit", "update", "forecast"),
  failure: Schema.Struct({ _tag: Schema.String, message: Schema.String })
}) {
  override get message(): string {
    return `Cannot ${this.action} the asset ${quote(this.asset)}. ${this.failure.message}`
  }
}

/** For `Effect.mapError`. */
export const blame =
  (asset: string, action: AssetFailed["action"]) =>
  ({ _tag, message }: AssetFailed["failure"]): AssetFailed =>
    new AssetFailed({ asset, action, failure: { _tag, message } })

/**
 * The correlation matrix is singular. If two `assets` are identical but for scale or sign, keep one of them. Otherwise
 * use fewer assets, more days or more `shrinkage`.
 */
export class CollinearAssets extends Schema.TaggedError<CollinearAssets>()("CollinearAssets", {
  /** Two that are perfectly correlated, or none if it takes more. */
  assets: Schema.Array(Schema.String)
}) {
  override get message(): string {
    return this.assets.length > 0
      ? `The assets ${this.assets.map(quote).join(" and ")} are identical but for scale or sign, so their correlation matrix is singular. Keep one, and give it the weight of both.`
      : "The correlation matrix is singular: there are too many assets for the days, or some are combinations of others. Use fewer assets, more days or more shrinkage."
  }
}

/** The assets' warnings, one for each tag: the first asset's, with the names of the others that have it. */
export const gatherWarnings = (
  assets: ReadonlyArray<{ readonly name: string; readonly warnings: ReadonlyArray<Warning> }>
): Array<Warning> => {
  const all = assets.flatMap(({ name, warnings }) => warnings.map((warning) => ({ name, warning })))
  return Object.values(Arr.groupBy(all, ({ warning }) => warning._tag)).map((alike) => {
    const [first, ...others] = new Set(alike.map(({ name }) => name))
    const { _tag, message } = alike[0].warning
    const likewise = others.length === 0 ? "" : ` Likewise ${listed(others)}.`
    return { _tag, message: `${quote(first)}: ${message}${likewise}`, count: others.length + 1 }
  })
}
