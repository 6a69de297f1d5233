import { Filter } from "@effect-garch/forecast/Filter"
import { Units } from "@effect-garch/forecast/Position"
import { FitResult } from "@effect-garch/pipeline/FitResult"
import { Warning } from "@effect-garch/pipeline/Warning"
import type { Named } from "@effect-garch/support/Named"
import * as Schema from "effect/Schema"
import { Holdings } from "./Holdings.js"
import { JoinedData } from "./join.js"
import { Weights } from "./Weights.js"

/** The lower triangle of a symmetric matrix, row by row. */
const Triangle = FitResult.fields.residuals

const Share = Schema.Number.pipe(Schema.between(0, 1))

const StandardError = Schema.NullOr(Schema.Finite)

/** The dynamics of the correlations. */
export const Correlation = Schema.Struct({
  /** The weight of the last day's residuals. */
  a: Share,
  /** The weight of the last day's Q. */
  b: Share,
  /** The further weight of the last day's negative residuals, if the correlations are asymmetric. */
  g: Schema.optional(Schema.Finite.pipe(Schema.nonNegative())),
  /** Present if the correlations were estimated. One is null where its coefficient, or their sum, is on a bound. */
  standardErrors: Schema.optional(
    Schema.Struct({ a: StandardError, b: StandardError, g: Schema.optional(StandardError) })
  ),
  /** The share by which every correlation is moved to the average one. */
  shrinkage: Share,
  /** The share by which every correlation is taken to be smaller when minimum-variance weights are chosen. */
  ridge: Share
})

/** A model for each asset, and their correlations. Its encoded form is the JSON of `garch forecast --weights --save`. */
export const PortfolioModel = Schema.Struct({
  /** 3 if any part of it needs that. */
  formatVersion: Schema.Literal(2, 3),
  /** What was fitted. */
  data: JoinedData,
  /** The date of each fitted return, if they have dates. */
  dates: Schema.optional(Schema.Array(Schema.String)),
  assets: Schema.Array(Schema.Struct({ name: Schema.String, filter: Filter })),
  /** What a forecast uses, unless it is given others. */
  weights: Weights,
  /** If the weights came from these. Each forecast then values them afresh. */
  holdings: Schema.optional(Holdings),
  units: Schema.optional(Units),
  correlation: Correlation,
  /** Q̄. */
  target: Triangle,
  /** N̄, if the correlations are asymmetric. */
  negativeTarget: Schema.optional(Triangle),
  /** The Q of the next period. */
  state: Triangle,
  /** The Q of the last period, if that came after the fit and with its prices. A corrected bar starts from it. */
  stateBeforeLast: Schema.optional(Triangle),
  /** About the join and the correlations. Those about an asset are in its fit. */
  warnings: Schema.Array(Warning)
}).annotations({ identifier: "PortfolioModel" })
export type PortfolioModel = Named<
  Omit<typeof PortfolioModel.Type, "assets"> & {
    readonly assets: ReadonlyArray<{ readonly name: string; readonly filter: Filter }>
  }
>

export const dccOf = ({ correlation, target, negativeTarget }: PortfolioModel) => ({
  ...correlation,
  target,
  negativeTarget
})

export const namesOf = ({ assets }: PortfolioModel): Array<string> => assets.map(({ name }) => name)

export const residualsOf = ({ assets }: Pick<PortfolioModel, "assets">): Array<Float64Array> =>
  assets.map(({ filter }) => filter.fit.residuals)
