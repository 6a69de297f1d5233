import { familyOf, hasSkew } from "@effect-garch/distributions/families/registry"
import * as QuasiLikelihood from "@effect-garch/distributions/QuasiLikelihood"
import { span } from "@effect-garch/support/span"
import * as Work from "@effect-garch/support/Work"
import * as Effect from "effect/Effect"
import { checkLikelihoods } from "./checkLikelihoods.js"
import { ScaleNotIdentified } from "./Errors.js"
import { type Sample, solveScale, toSample } from "./estimateScale.js"
import { toBins, toSignedBins } from "./internal/eta/bins.js"
import * as Pool from "./Pool.js"

/** A likelihood with its scale and efficiency on some residuals. */
export interface Candidate {
  readonly likelihood: QuasiLikelihood.QuasiLikelihood
  readonly eta: number
  /** E h₁²/(E h₂)², to which the second step's variance is proportional. */
  readonly A: number
}

/** The best candidate, and how the others compare. */
export interface Choice extends Candidate {
  /** Every candidate that has a scale, best first. Those far from the best are measured on bins, which is less exact. */
  readonly ranking: ReadonlyArray<Candidate>
}

/** Candidates this close to the best on the bins are measured again on the residuals themselves. */
const shortlistMargins = { symmetric: 1.001, skewed: 1.04 }

function* rank(sample: Sample, pool: Pool.Pool): Work.Work<Array<Candidate>> {
  const bins = toBins(sample)
  const isAnySkewed = pool.some(({ spec }) => hasSkew(spec))
  const shortlistMargin = shortlistMargins[isAnySkewed ? "skewed" : "symmetric"]
  const signedBins = isAnySkewed ? toSignedBins(sample) : bins
  const rough: Array<Candidate> = []
  for (const likelihood of pool) {
    // A custom likelihood may change within a bin.
    const points = hasSkew(likelihood.spec) ? signedBins : familyOf(likelihood.spec) ? bins : sample
    const scale = yield* solveScale(likelihood, points, rough.at(-1)?.eta)
    if (scale !== undefined && Number.isFinite(scale.A)) rough.push({ likelihood, eta: scale.eta, A: scale.A })
  }
  rough.sort((left, right) => left.A - right.A)
  const exact: Array<Candidate> = []
  let next = 0
  for (let limit = Number.POSITIVE_INFINITY; next < rough.length && rough[next].A <= limit; next++) {
    const { likelihood, eta, A } = rough[next]
    const scale = yield* solveScale(likelihood, sample, eta)
    if (scale === undefined) continue
    exact.push({ likelihood, eta: scale.eta, A: scale.A })
    limit = Math.min(limit, A * shortlistMargin)
  }
  return [...exact.sort((left, right) => left.A - right.A), ...rough.slice(next)]
}

/** Section 4.1: the likelihood in a pool that minimises A on the first step's residuals, with its η. */
export const chooseLikelihood = Effect.fnUntraced(function* (
  residuals: ArrayLike<number>,
  pool: Pool.Pool = Pool.standard
) {
  yield* checkLikelihoods(pool)
  const sample = yield* toSample(residuals)
  const ranking = yield* Work.run(() => rank(sample, pool))
  if (ranking.length === 0) return yield* new ScaleNotIdentified({ likelihood: "of any candidate" })
  const choice: Choice = { ...ranking[0], ranking }
  yield* Effect.logDebug("chose a likelihood", QuasiLikelihood.label(choice.likelihood.spec), choice.A)
  return choice
}, span("chooseLikelihood"))
