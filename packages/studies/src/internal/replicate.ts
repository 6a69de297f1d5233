/** Simulates and fits the replications of a design, as jobs for the executor. */
import type { InnovationLaw } from "@effect-garch/distributions/InnovationLaw"
import * as QuasiLikelihood from "@effect-garch/distributions/QuasiLikelihood"
import * as RandomStream from "@effect-garch/distributions/RandomStream"
import * as Executor from "@effect-garch/executor/Executor"
import type { ExecutorError } from "@effect-garch/executor/errors"
import * as Job from "@effect-garch/executor/Job"
import * as Progress from "@effect-garch/executor/Progress"
import { simulate } from "@effect-garch/garch-model/simulate"
import * as Coefficient from "@effect-garch/inference/Coefficient"
import { estimate } from "@effect-garch/pipeline/estimate"
import type { FitConfig } from "@effect-garch/pipeline/FitConfig"
import type { FitResult } from "@effect-garch/pipeline/FitResult"
import { fit } from "@effect-garch/pipeline/fit"
import * as Arr from "effect/Array"
import * as Chunk from "effect/Chunk"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import * as Schema from "effect/Schema"
import * as Stream from "effect/Stream"
import { Design } from "../Design.js"
import * as Plan from "./Plan.js"

const Fitted = Schema.Struct({
  values: Schema.Array(Schema.Finite),
  eta: Schema.Finite,
  likelihood: Schema.String,
  /** For each parameter, whether its interval held the truth, or null if it had none. Empty unless asked for. */
  covered: Schema.Array(Schema.NullOr(Schema.Boolean))
})
export type Fitted = typeof Fitted.Type

const Failed = Schema.Struct({ error: Schema.String, message: Schema.String })

/** What one estimator made of one sample. */
export type Attempt = Fitted | typeof Failed.Type

export const isFitted = (attempt: Attempt): attempt is Fitted => "values" in attempt

const toFailed = (error: { readonly _tag: string; readonly message: string }): Attempt => ({
  error: error._tag,
  message: error.message
})

const attempt = (plan: Plan.Plan, returns: Float64Array, config: FitConfig): Effect.Effect<Attempt> => {
  const truth = plan.valuesOf(plan.truth)
  const withIntervals = (result: FitResult): Fitted => ({
    values: plan.valuesOf(Coefficient.toParameters(result.parameters)),
    eta: result.eta.estimate,
    likelihood: QuasiLikelihood.label(result.likelihood),
    covered: plan.intervalsOf(result).map((range, i) => range && range[0] <= truth[i] && truth[i] <= range[1])
  })
  return plan.design.coverage
    ? Effect.match(fit(returns, config), { onFailure: toFailed, onSuccess: withIntervals })
    : Effect.match(estimate(returns, config), {
        onFailure: toFailed,
        onSuccess: ({ parameters, eta, likelihood }): Fitted => ({
          values: plan.valuesOf(parameters),
          eta,
          likelihood: QuasiLikelihood.label(likelihood.spec),
          covered: []
        })
      })
}

const replicateOnce = (plan: Plan.Plan, innovation: InnovationLaw, seed: RandomStream.RandomStream) => {
  const configs = plan.configsUnder(innovation)
  return Effect.matchEffect(simulate(plan.truth, { n: plan.design.n, innovation, seed }), {
    onFailure: (error) => Effect.succeed(configs.map(() => toFailed(error))),
    onSuccess: ({ returns }) => Effect.forEach(configs, (config) => attempt(plan, returns, config))
  })
}

/** A run of replications under one law, which is the design's only one and had the index `law` in the original. */
export const replicationsJob = Job.make({
  name: "study replications",
  input: Schema.Struct({
    design: Design,
    law: Schema.Int,
    from: Schema.Int,
    count: Schema.Int.pipe(Schema.between(1, 100))
  }),
  output: Schema.Array(Schema.Array(Schema.Union(Fitted, Failed))),
  error: Schema.Never,
  run: Effect.fnUntraced(function* ({ design, law, from, count }) {
    // The design was checked before it was sent.
    const plan = yield* Effect.orDie(Plan.make(design))
    const streams = RandomStream.make(plan.seed).split(law)
    return yield* Effect.forEach(Arr.range(from, from + count - 1), (index) =>
      replicateOnce(plan, plan.laws[0], streams.split(index))
    )
  })
})

/** About a tenth of a second of work: long beside the cost of sending a job, and short enough to share out evenly. */
const observationsPerJob = 300_000

/** For each law in turn, each estimator's attempts in order of replication. A crashed job fails all that it held. */
export const replicate = (plan: Plan.Plan): Stream.Stream<ReadonlyArray<ReadonlyArray<Attempt>>, ExecutorError> => {
  const { n, replications, innovations } = plan.design
  const estimators = Object.keys(plan.design.estimators)
  const size = Math.min(100, Math.ceil(observationsPerJob / (n * estimators.length)))
  const jobsPerLaw = Math.ceil(replications / size)
  const inputAt = (index: number) => {
    const law = Math.floor(index / jobsPerLaw)
    const from = (index % jobsPerLaw) * size
    const design = { ...plan.design, innovations: [innovations[law]] }
    return { design, law, from, count: Math.min(size, replications - from) }
  }
  const inputs = Stream.map(Stream.range(0, innovations.length * jobsPerLaw - 1, 1), inputAt)
  return Stream.unwrap(
    Effect.map(Progress.start({ unit: "replications", total: innovations.length * replications }), (advance) =>
      Executor.run(replicationsJob, inputs).pipe(
        Stream.zipWithIndex,
        Stream.map(([outcome, index]) =>
          Either.getOrElse(outcome, (crash) =>
            Arr.replicate(
              estimators.map(() => toFailed(crash)),
              inputAt(index).count
            )
          )
        ),
        Stream.tap((rows) => advance(rows.length)),
        Stream.grouped(jobsPerLaw),
        Stream.map((jobs) => {
          const rows = Chunk.toReadonlyArray(jobs).flat()
          return estimators.map((_, column) => rows.map((row) => row[column]))
        })
      )
    )
  )
}
