/**
 * Fits of one window after another, each of which takes up the search where the last left it. A sharp maximum is simply
 * followed, for as long as no other can be expected to have overtaken it. `npm run bench -- refits` counts the days on
 * which this ends elsewhere than `fit`.
 */
import { isSharpMaximum } from "@effect-garch/estimators/stepFacts"
import { withoutRedundant } from "@effect-garch/garch-model/sameDay"
import { type Estimate, estimateWith } from "@effect-garch/pipeline/estimate"
import { methodOf } from "@effect-garch/pipeline/methods/registry"
import type { Settings } from "@effect-garch/pipeline/Settings"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"

/** The search reports other maxima that are this close in log-likelihood, so it is the lead where it reports none. */
const assumedLead = 4
/** A closer runner-up carries a warning, which only a search can give. */
const leastLead = 2
/** A return that enters or leaves costs the lead this much for each unit by which its squared residual differs from 1. */
const leadLostPerUnit = 0.2

const leadOf = ({ first, last }: Estimate): number => {
  const gaps = [first, last].map(({ convergence }) => convergence.runnerUpGap ?? assumedLead)
  const lead = Math.min(assumedLead, ...gaps)
  return lead < leastLead ? 0 : lead
}

const leadLostTo = (residuals: Float64Array): number =>
  leadLostPerUnit * residuals.reduce((sum, residual) => sum + Math.abs(residual * residual - 1), 0)

/** Gives a function to call on each window in turn. Each ends `step` returns after the last. */
export const makeRefitter = (settings: Settings, step: number) => {
  const mayHaveOtherMaxima = !methodOf(settings).hasPrior
  let earlier: Estimate | undefined
  let lead = 0

  /** A window is fitted without the same-day regressors whose effects it cannot show. */
  const settingsFor = ({ regressors }: Parameters<typeof estimateWith>[0]): Settings => ({
    ...settings,
    model: withoutRedundant(settings.model, regressors)
  })

  /** Gives nothing after a change in the data that would undo any lead, since the last search then says nothing. */
  const resume = Effect.fnUntraced(function* (sample: Parameters<typeof estimateWith>[0], from: Estimate) {
    const { first, last } = from
    const leaving = leadLostTo(first.residuals.subarray(0, first.residuals.length + step - sample.returns.length))
    if (mayHaveOtherMaxima && leaving > assumedLead) return undefined
    const local = lead > leaving && isSharpMaximum(first) && isSharpMaximum(last)
    const estimate = yield* estimateWith(sample, settingsFor(sample), { first, last, local, earlier: from })
    if (!mayHaveOtherMaxima) return estimate
    const entering = leadLostTo(estimate.first.residuals.subarray(-step))
    lead = local ? lead - leaving - entering : leadOf(estimate)
    return (local ? lead > 0 : entering <= assumedLead) ? estimate : undefined
  })

  return Effect.fnUntraced(function* (sample: Parameters<typeof estimateWith>[0]) {
    earlier &&= yield* Effect.orElseSucceed(resume(sample, earlier), () => undefined)
    if (earlier) return Either.right(earlier)
    const cold = yield* Effect.either(estimateWith(sample, settingsFor(sample)))
    earlier = Either.getOrUndefined(cold)
    lead = earlier && mayHaveOtherMaxima ? leadOf(earlier) : 0
    return cold
  })
}
