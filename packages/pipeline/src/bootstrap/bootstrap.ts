import * as RandomStream from "@effect-garch/distributions/RandomStream"
import { estimatedShapes } from "@effect-garch/estimators/stepFacts"
import { entries } from "@effect-garch/garch-model/Coefficients"
import type { Observations, ObservationsError } from "@effect-garch/garch-model/Observations"
import { allRegressorNames } from "@effect-garch/garch-model/sameDay"
import * as VarianceModel from "@effect-garch/garch-model/VarianceModel"
import type { Named } from "@effect-garch/support/Named"
import { wholeNumber, withRule } from "@effect-garch/support/options"
import { meanOf } from "@effect-garch/support/vectors"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import * as Schema from "effect/Schema"
import { type Estimate, estimateAfresh, estimateWith, type FitError, prepare } from "../estimate.js"
import { checkOptions, type FitConfig, InvalidConfig } from "../FitConfig.js"
import { estimatedNames, infer } from "../infer.js"
import { methodOf } from "../methods/registry.js"
import { Warning } from "../Warning.js"
import { aboutBootstrap } from "../warnings/bootstrap.js"
import { unusedInput } from "../withObservations.js"
import { resampler } from "./resample.js"

const Options = Schema.Struct({
  replications: Schema.optional(wholeNumber(20, 1_000_000)),
  seed: Schema.optional(Schema.Finite.pipe(withRule("must be a number")))
})

/** The options of `bootstrap`: the number of replications, 999 by default, and their seed, 0 by default. */
export type BootstrapOptions = typeof Options.Type

/** The spread of the estimates over samples simulated from the fit. */
export const Bootstrap = Schema.Struct({
  replications: Schema.Int,
  seed: Schema.Finite,
  confidence: Schema.Finite,
  /** How many replications failed with each kind of error. They are left out of the figures. */
  failures: Schema.Record({ key: Schema.String, value: Schema.Int }),
  coefficients: Schema.Array(
    Schema.Struct({
      name: Schema.String,
      estimate: Schema.Finite,
      standardError: Schema.Finite,
      /** The percentile interval. */
      interval: Schema.Tuple(Schema.Finite, Schema.Finite)
    })
  ),
  /** About the bootstrap; those about the fit are in the fit. `bootstrap` always gives them, but saved results may not. */
  warnings: Schema.optional(Schema.Array(Warning))
})
export type Bootstrap = Named<typeof Bootstrap.Type>

/**
 * More than half of the bootstrap's replications failed. `failures` counts the causes. Look at the fit's own warnings.
 */
export class BootstrapFailed extends Schema.TaggedError<BootstrapFailed>()("BootstrapFailed", {
  replications: Schema.Int,
  failures: Bootstrap.fields.failures
}) {
  override get message(): string {
    const causes = Object.entries(this.failures).map(([tag, count]) => `${count} ${tag}`)
    return `Most of the ${this.replications} bootstrap replications failed (${causes.join(", ")}). See the fit's warnings.`
  }
}

const valuesOf = ({ parameters, last }: Estimate, names: ReadonlyArray<string>): Array<number> => {
  const byName = new Map([...entries(parameters), ...estimatedShapes(last)])
  return names.map((name) => byName.get(name) ?? 0)
}

const summarize = (draws: Float64Array, confidence: number) => {
  const mean = meanOf(draws)
  const variance = draws.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (draws.length - 1)
  const sorted = draws.toSorted()
  const cut = Math.max(0, Math.round(((draws.length + 1) * (1 - confidence)) / 2) - 1)
  return { standardError: Math.sqrt(variance), interval: [sorted[cut], sorted[draws.length - 1 - cut]] as const }
}

/**
 * The residual bootstrap: simulates the fitted model with shocks drawn from its own residuals, and repeats the whole
 * estimate on each sample, the choice of likelihood included. The same seed gives the same result.
 */
export const bootstrap = <Given extends Observations>(
  observations: Given,
  config: FitConfig = {},
  options: BootstrapOptions = {}
): Effect.Effect<Bootstrap, FitError | BootstrapFailed | ObservationsError<Given>> =>
  prepare(observations, config, (data, settings) =>
    Effect.gen(function* () {
      yield* checkOptions(Options, options)
      const { replications = 999, seed = 0 } = options
      const fitted = yield* estimateAfresh(data, settings)
      const resample = resampler(fitted, { ...settings, model: fitted.model, choosesMean: false })
      const names = estimatedNames(fitted)
      if (names.length === 0)
        return yield* new InvalidConfig({
          option: "fix",
          reason: "leaves nothing to estimate, and so nothing to bootstrap"
        })
      const { model } = fitted
      const { omega, xi, shift } = fitted.parameters
      if (VarianceModel.of(model).equation.isIntegrated && omega === 0 && !xi && !shift && model.mean !== "zero")
        return yield* new InvalidConfig({
          option: "mean",
          reason:
            "must be zero to bootstrap a model whose omega is 0: the variance of its samples dies out, and the mean would seem to have no error"
        })

      const draws: Array<Array<number>> = []
      const failures: Record<string, number> = {}
      for (let index = 0; index < replications; index++) {
        const sample = resample(RandomStream.make(seed).split(index))
        const outcome = yield* Effect.either(estimateWith({ ...sample, times: data.times }, sample.settings, fitted))
        if (Either.isRight(outcome)) draws.push(valuesOf(outcome.right, names))
        else failures[outcome.left._tag] = (failures[outcome.left._tag] ?? 0) + 1
      }
      if (draws.length < replications / 2) return yield* new BootstrapFailed({ replications, failures })

      const { confidence } = settings
      const coefficients = names.map((name, i) => ({
        name,
        estimate: valuesOf(fitted, names)[i],
        ...summarize(
          Float64Array.from(draws, (draw) => draw[i]),
          confidence
        )
      }))
      const { covariance: sandwich } = yield* infer(fitted, {
        ...settings,
        covariance: methodOf(settings).defaults.covariance
      })
      const warnings = [
        ...unusedInput(data, allRegressorNames(fitted.model), [config]),
        ...aboutBootstrap(coefficients, { sandwich, failureShare: 1 - draws.length / replications })
      ]
      return { replications, seed, confidence, failures, coefficients, warnings }
    })
  ).pipe(Effect.withSpan("bootstrap"))
