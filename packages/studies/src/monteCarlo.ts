import * as InnovationLaw from "@effect-garch/distributions/InnovationLaw"
import type { ExecutorError } from "@effect-garch/executor/errors"
import type * as Job from "@effect-garch/executor/Job"
import * as Chunk from "effect/Chunk"
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import type { Design, InvalidDesign } from "./Design.js"
import * as Plan from "./internal/Plan.js"
import { type Attempt, replicate, replicationsJob } from "./internal/replicate.js"
import { compare, summarizeEstimator } from "./internal/summarize.js"
import type { MonteCarloResult } from "./MonteCarloResult.js"

/** Every way in which a study can fail. A replication that fails is counted in the result instead. */
export type StudyError = InvalidDesign | InnovationLaw.InvalidLaw | ExecutorError

const summarizeLaw = (
  plan: Plan.Plan,
  law: InnovationLaw.InnovationLaw,
  attempts: ReadonlyArray<ReadonlyArray<Attempt>>
) => {
  const configs = plan.configsUnder(law)
  return Effect.all({
    innovation: Effect.succeed(InnovationLaw.label(law.spec)),
    estimators: Effect.forEach(Object.keys(plan.design.estimators), (name, i) =>
      summarizeEstimator(plan, { name, config: configs[i] }, attempts[i])
    ),
    comparisons: Effect.forEach(plan.comparisons, (pair) => compare(plan, pair, attempts))
  })
}

/**
 * Runs a Monte Carlo experiment on the current executor, and reports its progress. Each replication has its own random
 * stream, so the result is the same for any number of workers.
 *
 * @example
 * ```ts
 * import { monteCarlo } from "effect-garch/studies"
 *
 * const study = monteCarlo({
 *   parameters: { omega: 0.05, alpha: [0.1], beta: [0.85] },
 *   innovations: ["gaussian", "t:5"],
 *   n: 2000,
 *   replications: 500,
 *   estimators: { gaussian: { method: "gaussian" }, auto: {}, mle: "true-density" }
 * })
 * ```
 */
export const monteCarlo = (design: Design): Effect.Effect<MonteCarloResult, StudyError> =>
  Effect.gen(function* () {
    const plan = yield* Plan.make(design)
    const laws = yield* replicate(plan).pipe(
      Stream.zipWithIndex,
      Stream.mapEffect(([attempts, index]) => summarizeLaw(plan, plan.laws[index], attempts)),
      Stream.tap(({ innovation }) => Effect.logDebug("finished the replications under", innovation)),
      Stream.runCollect
    )
    return { design: { ...design, seed: plan.seed }, laws: Chunk.toReadonlyArray(laws) }
  }).pipe(Effect.withSpan("monteCarlo"))

/** The job kinds that a worker module must serve for studies to run on threads or a cluster. */
export const jobs: ReadonlyArray<Job.Any> = [replicationsJob]
