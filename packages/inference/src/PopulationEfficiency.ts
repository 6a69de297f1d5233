/**
 * What a quasi likelihood f achieves when the shocks follow a known law g (the paper's section 5.1). None of it depends
 * on the variance model. Below, a = (ε² − 1)/2 and b = h₁/E h₂, with h₁ = 1 + h(ε/η) and h₂ = (ε/η)·h′(ε/η).
 */
import * as InnovationLaw from "@effect-garch/distributions/InnovationLaw"
import * as QuasiLikelihood from "@effect-garch/distributions/QuasiLikelihood"
import { checkLikelihoods } from "@effect-garch/estimators/checkLikelihoods"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { bestWeight } from "./Efficiency.js"

const Figure = Schema.NullOr(Schema.Finite)

/**
 * The scale and efficiency of a likelihood when the shocks follow a known distribution. A figure that is infinite or
 * undefined is `null`.
 */
export const PopulationEfficiency = Schema.Struct({
  /** The scale η that makes the estimator consistent. An unscaled fit reports η·σ, η²·ω and η²·α. */
  eta: Schema.Finite,
  /** E b², to which the two-step estimator's variance for a and b is proportional. */
  A: Figure,
  /** The paper's μ = E a² − A: positive when the two-step estimator beats the Gaussian one. */
  efficiencyGain: Figure,
  /** The best weight w* on the two-step estimator when it is averaged with the Gaussian one. */
  weight: Figure,
  /** E a², which is A for the Gaussian likelihood. */
  gaussianA: Figure,
  /** E ab, which gives the covariance between the two estimators in Theorem 4. */
  crossMoment: Figure,
  /** 1/(E h_g² − 1), which is A for the MLE and the least that any likelihood can reach. */
  mleA: Figure
})
export type PopulationEfficiency = typeof PopulationEfficiency.Type

/**
 * No finite scale η fits the likelihood to this distribution of the shocks, because E[1 + h(ε/η)] = 0 has no root. Use
 * a likelihood with heavier tails, such as `t:4`.
 */
export class NoPopulationScale extends Schema.TaggedError<NoPopulationScale>()("NoPopulationScale", {
  likelihood: Schema.String,
  law: Schema.String
}) {
  override get message(): string {
    return (
      `No finite scale η fits the likelihood ${this.likelihood} to shocks that follow ${this.law}. ` +
      "Use a likelihood with heavier tails, such as t:4, that meets the conditions of Lemma 2."
    )
  }
}

const widestLogScale = 100

/** The root of E[1 + h(ε/η)], which rises with η (Lemma 2), by bisection in log η. */
const solveScale = (likelihood: QuasiLikelihood.QuasiLikelihood, law: InnovationLaw.InnovationLaw): number | null => {
  const score = (logScale: number): number => {
    const scale = Math.exp(logScale)
    return 1 + law.expect((x) => likelihood.h(x / scale))
  }
  let reach = 1
  while (!(score(-reach) < 0 && score(reach) > 0)) {
    reach *= 2
    if (reach > widestLogScale) return null
  }
  let low = -reach
  let high = reach
  while (high - low > 1e-15 * reach) {
    const middle = (low + high) / 2
    if (score(middle) < 0) low = middle
    else high = middle
  }
  return Math.exp((low + high) / 2)
}

const finiteOrNull = (x: number): number | null => (Number.isFinite(x) ? x : null)

/**
 * The scale η, the variance factor A, the gain μ and the weight w* of a likelihood under a known distribution, by
 * quadrature.
 *
 * @example
 * ```ts
 * const program = Effect.gen(function* () {
 *   const laplace = yield* InnovationLaw.parse("gg:1")
 *   return yield* populationEfficiency(QuasiLikelihood.studentT(4), laplace) // eta 1.009, A 1.059, …
 * })
 * ```
 */
export const populationEfficiency = Effect.fn("populationEfficiency")(function* (
  likelihood: QuasiLikelihood.QuasiLikelihood,
  law: InnovationLaw.InnovationLaw
) {
  yield* checkLikelihoods([likelihood])
  const names = { likelihood: QuasiLikelihood.label(likelihood.spec), law: InnovationLaw.label(law.spec) }
  const eta = solveScale(likelihood, law)
  if (eta === null) return yield* new NoPopulationScale(names)
  const slope = law.expect((x) => likelihood.xhPrime(x / eta))
  if (!(slope < 0)) return yield* new NoPopulationScale(names)
  const a = (x: number): number => (x * x - 1) / 2
  const b = (x: number): number => (1 + likelihood.h(x / eta)) / slope
  const aa = law.expect((x) => a(x) ** 2)
  const ab = law.expect((x) => a(x) * b(x))
  const bb = law.expect((x) => b(x) ** 2)
  const { density } = law
  const result: PopulationEfficiency = {
    eta,
    A: finiteOrNull(bb),
    efficiencyGain: finiteOrNull(aa - bb),
    weight: bestWeight(aa, ab, bb),
    gaussianA: finiteOrNull(aa),
    crossMoment: finiteOrNull(ab),
    mleA: density && finiteOrNull(1 / (law.expect((x) => density.h(x) ** 2) - 1))
  }
  yield* Effect.logDebug("integrated a likelihood under a law", { ...names, ...result })
  return result
})
