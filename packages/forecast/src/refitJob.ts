import * as Job from "@effect-garch/executor/Job"
import { slice } from "@effect-garch/garch-model/Observations"
import { Parameters } from "@effect-garch/garch-model/Parameters"
import { State } from "@effect-garch/garch-model/Recursion"
import type { Estimate } from "@effect-garch/pipeline/estimate"
import * as Factors from "@effect-garch/pipeline/Factors"
import { FitConfig, InvalidConfig } from "@effect-garch/pipeline/FitConfig"
import { FitResult } from "@effect-garch/pipeline/FitResult"
import { stateFields } from "@effect-garch/pipeline/factors/registry"
import * as Settings from "@effect-garch/pipeline/Settings"
import { leftOutWarnings, withAllWeights } from "@effect-garch/pipeline/sameDay"
import { Warning } from "@effect-garch/pipeline/Warning"
import { estimateWarnings } from "@effect-garch/pipeline/warnings/estimateWarnings"
import { sliceTimes } from "@effect-garch/time/Times"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import * as Schema from "effect/Schema"
import { riskOf, shockLaw } from "./internal/risk/lowerTail.js"
import { makeRefitter } from "./refitter.js"
import { Level } from "./riskOptions.js"

/** Consecutive refits: the first on `window` returns, and each later one `refitEvery` further on, to the last return. */
const Block = Schema.Struct({
  returns: Job.Float64s,
  window: Schema.Int.pipe(Schema.positive()),
  expanding: Schema.Boolean,
  refitEvery: Schema.Int.pipe(Schema.positive()),
  level: Level,
  fit: FitConfig,
  regressors: Schema.optional(Schema.Record({ key: Schema.String, value: Job.Float64s })),
  /** Only where the fit depends on them. */
  times: Schema.optional(Schema.Struct({ milliseconds: Job.Float64s, intraday: Schema.Boolean })),
  otherLevels: Schema.optional(Schema.Array(Level)),
  /** Whether to send back the residuals, which forecasts beyond the next period need. */
  withResiduals: Schema.optional(Schema.Boolean)
})
export type Block = typeof Block.Type

const Risk = Schema.Struct({ valueAtRisk: Schema.Number, expectedShortfall: Schema.Number })

/** Rows `from` to `to` of a block's data. */
export const rowsOf = (block: Block, from: number, to: number) => ({
  ...slice(block, from, to),
  ...(block.times && { times: sliceTimes(block.times, from, to) })
})

/** The volatilities are without factors, and come only with regressors. */
const Sample = Schema.typeSchema(
  Schema.Struct({
    ...FitResult.pick("residuals", "regressors").fields,
    volatilities: Schema.optional(FitResult.fields.volatilities)
  })
)

/** All that is needed to forecast from the end of a window. */
const Fitted = Schema.Struct({
  parameters: Parameters,
  state: State,
  /** The risk of one standardised shock. */
  shock: Risk,
  /** The same at each of the other levels. */
  otherShocks: Schema.optional(Schema.Array(Risk)),
  ...stateFields,
  sample: Schema.optional(Sample)
})

/** A model with its warnings, or no model and the error. */
const Refit = Schema.Struct({ fitted: Schema.NullOr(Fitted), problems: Schema.Array(Warning) })
export type Refit = typeof Refit.Type

const summarize = (estimate: Estimate, { level, otherLevels, withResiduals, fit }: Block): Refit => {
  const { state, residuals, regressors } = estimate
  const riskAt = (level: number) => riskOf(shockLaw(estimate, level), level)
  return {
    fitted: {
      parameters: withAllWeights(fit, estimate),
      state,
      shock: riskAt(level),
      ...(otherLevels && { otherShocks: otherLevels.map(riskAt) }),
      ...Factors.pick(estimate),
      ...(withResiduals && {
        sample: { residuals, regressors, volatilities: regressors && Factors.adjustedVolatilities(estimate) }
      })
    },
    problems: [...leftOutWarnings(fit, estimate.model), ...estimateWarnings(estimate)]
  }
}

const refitBlock = Effect.fnUntraced(function* (block: Block) {
  const { returns, window, expanding, refitEvery, fit } = block
  const settings = yield* Settings.resolve(fit)
  const refits: Array<Refit> = []
  const refit = makeRefitter(settings, refitEvery)
  for (let end = window; end <= returns.length; end += refitEvery) {
    const outcome = yield* refit(rowsOf(block, expanding ? 0 : end - window, end))
    refits.push(
      Either.match(outcome, {
        onLeft: ({ _tag, message }) => ({ fitted: null, problems: [{ _tag, message }] }),
        onRight: (estimate) => summarize(estimate, block)
      })
    )
  }
  return refits
})

/** The job that `backtest` gives to the executor. A worker of your own must serve it. */
export const refitJob = Job.make({
  name: "backtest-refits",
  input: Block,
  output: Schema.Array(Refit),
  error: InvalidConfig,
  // A span for each step of each refit would cost more than some of the steps.
  run: (block) => Effect.withTracerEnabled(refitBlock(block), false)
})
