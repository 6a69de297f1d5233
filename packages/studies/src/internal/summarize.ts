/** From the attempts under one law to the figures that are reported. */

import * as RandomStream from "@effect-garch/distributions/RandomStream"
import type { FitConfig } from "@effect-garch/pipeline/FitConfig"
import * as Settings from "@effect-garch/pipeline/Settings"
import { meanOf } from "@effect-garch/support/vectors"
import * as Work from "@effect-garch/support/Work"
import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import type { Comparison, EstimatorSummary, Failure } from "../MonteCarloResult.js"
import type { Plan } from "./Plan.js"
import { type Attempt, type Fitted, isFitted } from "./replicate.js"
import { around, type PairedErrors, share, spread, spreadRatios } from "./statistics.js"

export const failuresOf = (attempts: ReadonlyArray<Attempt>): Array<Failure> => {
  const failed = attempts.flatMap((attempt, firstReplication) =>
    isFitted(attempt) ? [] : { ...attempt, firstReplication }
  )
  return Object.values(Arr.groupBy(failed, ({ error }) => error)).map((kind) => ({ ...kind[0], count: kind.length }))
}

const choicesOf = (fits: ReadonlyArray<Fitted>): EstimatorSummary["chosen"] =>
  Object.values(Arr.groupBy(fits, ({ likelihood }) => likelihood))
    .map((same) => ({ likelihood: same[0].likelihood, count: same.length }))
    .sort((left, right) => right.count - left.count)

const errorsOf = (plan: Plan, fits: ReadonlyArray<Fitted>, parameter: number): Array<number> => {
  const truth = plan.valuesOf(plan.truth)[parameter]
  return fits.map(({ values }) => values[parameter] - truth)
}

const summarizeParameters = (plan: Plan, fits: ReadonlyArray<Fitted>): EstimatorSummary["parameters"] =>
  plan.names.map((name, parameter) => {
    const errors = errorsOf(plan, fits, parameter)
    const { variance, meanSquaredError, robustVariance } = spread(errors)
    const count = (outcome: boolean | null): number =>
      fits.filter(({ covered }) => covered[parameter] === outcome).length
    return {
      name,
      truth: plan.valuesOf(plan.truth)[parameter],
      bias: around(meanOf(errors), Math.sqrt(variance / fits.length)),
      standardDeviation: Math.sqrt(variance),
      robustDeviation: Math.sqrt(robustVariance),
      rootMeanSquaredError: Math.sqrt(meanSquaredError),
      coverage: plan.design.coverage ? { ...share(count(true), fits.length), withoutInterval: count(null) } : null
    }
  })

export const summarizeEstimator = (
  plan: Plan,
  { name, config }: { readonly name: string; readonly config: FitConfig },
  attempts: ReadonlyArray<Attempt>
): Effect.Effect<EstimatorSummary> =>
  // The configuration was checked with the design.
  Effect.map(Effect.orDie(Settings.resolve(config)), ({ likelihood }) => {
    const fits = attempts.filter(isFitted)
    return {
      name,
      succeeded: fits.length,
      failures: failuresOf(attempts),
      chosen: likelihood === "auto" ? choicesOf(fits) : [],
      parameters: fits.length < 2 ? [] : summarizeParameters(plan, fits)
    }
  })

export const compare = Effect.fnUntraced(function* (
  plan: Plan,
  [numerator, denominator]: readonly [string, string],
  attempts: ReadonlyArray<ReadonlyArray<Attempt>>
) {
  const names = Object.keys(plan.design.estimators)
  const [top, bottom] = [numerator, denominator].map((name) => attempts[names.indexOf(name)])
  const paired = (side: ReadonlyArray<Attempt>): Array<Fitted> =>
    side.filter((_, index) => isFitted(top[index]) && isFitted(bottom[index])).filter(isFitted)
  const [tops, bottoms] = [paired(top), paired(bottom)]
  const errors = plan.names.map((_, i): PairedErrors => [errorsOf(plan, tops, i), errorsOf(plan, bottoms, i)])
  // Laws split the seed at 0, 1, 2 and so on, so −1 is free.
  const stream = RandomStream.make(plan.seed).split(-1)
  const ratios = tops.length < 2 ? [] : yield* Work.run(() => spreadRatios(errors, stream))
  const comparison: Comparison = {
    numerator,
    denominator,
    pairs: tops.length,
    ratios: ratios.map((ratio, i) => ({ name: plan.names[i], ...ratio }))
  }
  return comparison
})
