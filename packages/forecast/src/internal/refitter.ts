/**
 * Fits of one window after another. Each climbs from the last estimate alone, for as long as no other local maximum can
 * be expected to have overtaken it. Then one window is fitted cold, exactly as `fit` would, to measure the lead again.
 * Where the likelihood is flat, a new maximum can rise on any day, so there each window gets the whole search.
 * `npm run bench -- refits` counts the days on which this ends elsewhere than `fit`.
 */
import { isSharpMaximum } from "@effect-garch/estimators/stepFacts"
import { type Estimate, estimateWith } from "@effect-garch/pipeline/estimate"
import type { Settings } from "@effect-garch/pipeline/Settings"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"

/** The search reports rivals that are this close in log-likelihood, so it is the lead where it reports none. */
const unrivalledLead = 4
/** A closer rival carries a warning, which only a cold fit can give. */
const leastLead = 2
/** A return that enters or leaves costs the lead this much for each unit by which its squared residual differs from 1. */
const wearPerUnit = 0.2

const leadOf = ({ method, first, last }: Estimate): number => {
  // The penalty leaves one maximum.
  if (method === "penalized") return Number.POSITIVE_INFINITY
  const gaps = [first, last].map(({ convergence }) => convergence.runnerUpGap ?? unrivalledLead)
  const lead = Math.min(unrivalledLead, ...gaps)
  return lead < leastLead ? 0 : lead
}

const wearOf = (residuals: Float64Array): number =>
  wearPerUnit * residuals.reduce((sum, residual) => sum + Math.abs(residual * residual - 1), 0)

/** Gives a function to call on each window in turn. Each ends `step` returns after the last. */
export const makeRefitter = (settings: Settings, step: number) => {
  let previous: Estimate | undefined
  let lead = 0
  return Effect.fnUntraced(function* (sample: Parameters<typeof estimateWith>[0]) {
    if (previous !== undefined) {
      const { first, last } = previous
      lead -= wearOf(first.residuals.subarray(0, first.residuals.length + step - sample.returns.length))
      const local = isSharpMaximum(first) && isSharpMaximum(last)
      const warm = lead > 0 ? yield* Effect.either(estimateWith(sample, settings, { first, last, local })) : null
      if (warm !== null && Either.isRight(warm)) {
        previous = warm.right
        lead = Math.min(local ? lead - wearOf(previous.first.residuals.subarray(-step)) : Infinity, leadOf(previous))
        if (lead > 0) return warm
      }
    }
    const cold = yield* Effect.either(estimateWith(sample, settings))
    previous = Either.getOrUndefined(cold)
    lead = previous === undefined ? 0 : leadOf(previous)
    return cold
  })
}
