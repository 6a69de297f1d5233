import * as InnovationLaw from "@effect-garch/distributions/InnovationLaw"
import * as RandomStream from "@effect-garch/distributions/RandomStream"
import { meanSquareOf } from "@effect-garch/estimators/internal/scale"
import * as VarianceModel from "@effect-garch/garch-model/internal/VarianceModel"
import * as Parameters from "@effect-garch/garch-model/Parameters"
import { simulate } from "@effect-garch/garch-model/simulate"
import { firstFault, wholeNumber, withRule } from "@effect-garch/support/options"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import * as Schema from "effect/Schema"
import { type Estimate, estimateWith, type FitError } from "./estimate.js"
import { type FitConfig, InvalidConfig } from "./FitConfig.js"
import { estimatedNames } from "./internal/infer.js"
import * as Settings from "./internal/Settings.js"

const Options = Schema.Struct({
  replications: Schema.optional(wholeNumber(20, 1_000_000)),
  seed: Schema.optional(Schema.Finite.pipe(withRule("must be a number")))
})

/** The number of replications, 999 by default, and their seed, 0 by default. */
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
  )
})
export type Bootstrap = typeof Bootstrap.Type

/** Too few replications succeeded for their spread to mean anything. */
export class BootstrapFailed extends Schema.TaggedError<BootstrapFailed>()("BootstrapFailed", {
  replications: Schema.Int,
  failures: Bootstrap.fields.failures
}) {
  override get message(): string {
    const causes = Object.entries(this.failures).map(([tag, count]) => `${count} ${tag}`)
    return `Most of the ${this.replications} bootstrap replications failed (${causes.join(", ")}). See the fit's warnings.`
  }
}

const findFault = firstFault(Options)

const valuesOf = ({ model, parameters, likelihood }: Estimate): Array<number> => [
  ...(model.mean === "constant" ? [parameters.mu] : []),
  ...Parameters.toArray(parameters),
  likelihood.spec.shape ?? 0
]

/** The fitted process, for shocks of unit variance. An unscaled fit's residuals have another, which ω and α take over. */
const fittedProcess = ({ method, model, parameters, residuals }: Estimate): Parameters.Parameters => {
  if (method !== "unscaled" && method !== "mle") return parameters
  const variance = VarianceModel.of(model)
  const meanSquare = meanSquareOf(residuals)
  return {
    mu: parameters.mu,
    ...variance.split(VarianceModel.rescale(variance, Parameters.toArray(parameters), meanSquare))
  }
}

const summarize = (draws: Float64Array, confidence: number) => {
  const mean = draws.reduce((sum, value) => sum + value, 0) / draws.length
  const variance = draws.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (draws.length - 1)
  const sorted = draws.toSorted()
  const cut = Math.max(0, Math.round(((draws.length + 1) * (1 - confidence)) / 2) - 1)
  return { standardError: Math.sqrt(variance), interval: [sorted[cut], sorted[draws.length - 1 - cut]] as const }
}

/**
 * The residual bootstrap: simulates the fitted model with shocks drawn from its own residuals, and repeats the whole
 * estimate on each sample, the choice of likelihood included. The same seed gives the same result.
 */
export const bootstrap = (
  returns: ArrayLike<number>,
  config: FitConfig = {},
  options: BootstrapOptions = {}
): Effect.Effect<Bootstrap, FitError | BootstrapFailed> =>
  Effect.gen(function* () {
    const fault = findFault(options)
    if (fault !== undefined) return yield* new InvalidConfig(fault)
    const { replications = 999, seed = 0 } = options
    const settings = yield* Settings.resolve(config)
    const fitted = yield* estimateWith(returns, settings)
    const innovation = yield* Effect.orDie(InnovationLaw.empirical(fitted.residuals))
    const process = fittedProcess(fitted)

    const draws: Array<Array<number>> = []
    const failures: Record<string, number> = {}
    for (let index = 0; index < replications; index++) {
      const outcome = yield* simulate(process, {
        n: returns.length,
        innovation,
        seed: RandomStream.make(seed).split(index)
      }).pipe(
        Effect.flatMap((sample) => estimateWith(sample.returns, settings, fitted)),
        Effect.either
      )
      if (Either.isRight(outcome)) draws.push(valuesOf(outcome.right))
      else failures[outcome.left._tag] = (failures[outcome.left._tag] ?? 0) + 1
    }
    if (draws.length < replications / 2) return yield* new BootstrapFailed({ replications, failures })

    const { confidence } = settings
    const coefficients = estimatedNames(fitted).map((name, i) => ({
      name,
      estimate: valuesOf(fitted)[i],
      ...summarize(
        Float64Array.from(draws, (draw) => draw[i]),
        confidence
      )
    }))
    return { replications, seed, confidence, failures, coefficients }
  }).pipe(Effect.catchTag("InvalidParameters", Effect.die), Effect.withSpan("bootstrap"))
