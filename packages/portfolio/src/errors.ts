import type { Warning } from "@effect-garch/pipeline/Warning"
import * as Arr from "effect/Array"
import * as Schema from "effect/Schema"

const MOST_LISTED = 12

export const quote = (name: string): string => JSON.stringify(name)

/** The first few names, and how many more there are. */
export const listed = (names: ReadonlyArray<string>): string =>
  names.slice(0, MOST_LISTED).map(quote).join(", ") +
  (names.length > MOST_LISTED ? ` and ${names.length - MOST_LISTED} more` : "")

/** A weight, or a saved model, names an asset that is not there. */
export class UnknownAsset extends Schema.TaggedError<UnknownAsset>()("UnknownAsset", {
  asset: Schema.String,
  known: Schema.Array(Schema.String)
}) {
  override get message(): string {
    return `There is no asset ${quote(this.asset)}. The assets are ${listed(this.known)}.`
  }
}

/** Two assets, or two weights, have one name. */
export class RepeatedAsset extends Schema.TaggedError<RepeatedAsset>()("RepeatedAsset", { asset: Schema.String }) {
  override get message(): string {
    return `The asset ${quote(this.asset)} is given more than once. Give each asset once, under a name of its own.`
  }
}

/** What was given as the assets is not a list of named returns. */
export class InvalidAssets extends Schema.TaggedError<InvalidAssets>()("InvalidAssets", { reason: Schema.String }) {
  override get message(): string {
    return `The assets are not valid: ${this.reason}.`
  }
}

/** The assets' returns cannot be matched day by day. */
export class NoCommonDates extends Schema.TaggedError<NoCommonDates>()("NoCommonDates", { reason: Schema.String }) {
  override get message(): string {
    return `The assets have no common dates: ${this.reason}.`
  }
}

const Spacing = Schema.Struct({ asset: Schema.String, spacing: Schema.String })

/** One asset's returns come more often than another's. */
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

/** The assets' returns cannot be added up, because they are not in one unit. */
export class MixedUnits extends Schema.TaggedError<MixedUnits>()("MixedUnits", {
  assets: Schema.Array(Schema.String),
  reason: Schema.String
}) {
  override get message(): string {
    return `The assets have mixed units: ${this.reason}.`
  }
}

/** One asset could not be read, fitted or carried on. `failure` is its own error. */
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

/** Assets move as one, so their correlation matrix has no inverse. */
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
