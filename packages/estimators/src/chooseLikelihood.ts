import { familyOf, hasSkew } from "@effect-garch/distributions/families/registry"
import * as QuasiLikelihood from "@effect-garch/distributions/QuasiLikelihood"
import { step } from "@effect-garch/support/span"
import * as Work from "@effect-garch/support/Work"
import { findInvalid } from "./checkLikelihoods.js"
import { ScaleNotIdentified } from "./Errors.js"
import { type Sample, solveScale, toSample } from "./estimateScale.js"
import * as Pool from "./Pool.js"

const lowestOctave = -20
const octaves = 32
const bits = new DataView(new ArrayBuffer(4))

/**
 * Groups residuals into bins of equal relative width, each standing for its root mean square. The leading bits of a
 * float are a logarithmic scale already, so no logarithm is taken: `digits` of them split each octave.
 */
const binning = (digits: number, keepsSigns: boolean) => {
  const perSide = octaves << digits
  const counts = new Float64Array(keepsSigns ? 2 * perSide : perSide)
  const squares = new Float64Array(counts.length)
  return ({ values, meanSquare }: Sample): Sample => {
    const inverse = 1 / Math.sqrt(meanSquare)
    counts.fill(0)
    squares.fill(0)
    for (let t = 0; t < values.length; t++) {
      bits.setFloat32(0, Math.abs(values[t]) * inverse, true)
      const rank = (bits.getInt32(0, true) >> (23 - digits)) - ((127 + lowestOctave) << digits)
      const bin = Math.min(Math.max(rank, 0), perSide - 1) + (keepsSigns && values[t] < 0 ? perSide : 0)
      counts[bin]++
      squares[bin] += values[t] * values[t]
    }
    let used = 0
    for (let bin = 0; bin < counts.length; bin++) {
      if (counts[bin] === 0) continue
      squares[used] = (bin < perSide ? 1 : -1) * Math.sqrt(squares[bin] / counts[bin])
      counts[used++] = counts[bin] / values.length
    }
    return { values: squares.slice(0, used), shares: counts.slice(0, used), meanSquare }
  }
}

/** Bins of |residuals|, at most 1/16 wide. They give a symmetric likelihood's A to about 0.1%. */
const toBins = binning(4, false)

/** A skewed t needs signs, and narrower bins, since its x·h′ jumps at the mode. They give its A to about 2%. */
const toSignedBins = binning(6, true)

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

const byA = (left: Candidate, right: Candidate): number => left.A - right.A

function* choose(residuals: ArrayLike<number>, pool: Pool.Pool) {
  const sample = findInvalid(pool) ?? toSample(residuals)
  if (sample instanceof Error) return sample
  const bins = toBins(sample)
  let signedBins: Sample | undefined
  const rough: Array<Candidate> = []
  for (let i = 0; i < pool.length; i++) {
    const likelihood = pool[i]
    // A custom likelihood may change within a bin.
    let points: Sample = familyOf(likelihood.spec) ? bins : sample
    if (hasSkew(likelihood.spec)) points = signedBins ??= toSignedBins(sample)
    const scale = solveScale(likelihood, points, rough.at(-1)?.eta)
    if (scale !== undefined && Number.isFinite(scale.A)) rough.push({ likelihood, eta: scale.eta, A: scale.A })
    if (points === sample) yield
  }
  rough.sort(byA)
  const shortlistMargin = signedBins ? shortlistMargins.skewed : shortlistMargins.symmetric
  const exact: Array<Candidate> = []
  let next = 0
  for (let limit = Number.POSITIVE_INFINITY; next < rough.length && rough[next].A <= limit; next++) {
    const { likelihood, eta, A } = rough[next]
    if (Work.isDue()) yield
    const scale = solveScale(likelihood, sample, eta)
    if (scale === undefined) continue
    exact.push({ likelihood, eta: scale.eta, A: scale.A })
    limit = Math.min(limit, A * shortlistMargin)
  }
  const ranking = exact.sort(byA).concat(rough.slice(next))
  if (ranking.length === 0) return new ScaleNotIdentified({ likelihood: "of any candidate" })
  const { likelihood, eta, A } = ranking[0]
  const choice: Choice = { likelihood, eta, A, ranking }
  return choice
}

const logChoice = ({ likelihood, A }: Choice) => ["chose a likelihood", QuasiLikelihood.label(likelihood.spec), A]

/**
 * Chooses from a pool the likelihood that minimises the variance factor A on the first step's residuals, and gives its
 * η (the paper's section 4.1).
 */
export const chooseLikelihood = (residuals: ArrayLike<number>, pool: Pool.Pool = Pool.standard) =>
  step("chooseLikelihood", () => choose(residuals, pool), logChoice)
