import * as QuasiLikelihood from "@effect-garch/distributions/QuasiLikelihood"
import type { Matrix } from "@effect-garch/support/matrices"
import { minimizeNonNegative } from "@effect-garch/support/quadratic"
import { step } from "@effect-garch/support/span"
import { dot, sumOf } from "@effect-garch/support/vectors"
import type * as Work from "@effect-garch/support/Work"
import { findInvalid } from "./checkLikelihoods.js"
import type { Candidate } from "./chooseLikelihood.js"
import { ScaleNotIdentified } from "./Errors.js"
import { type Sample, type Scale, solveScale, toSample } from "./estimateScale.js"
import { Arena, blockLengthFor, load, operations } from "./internal/columns/columns.js"
import { termsOf } from "./internal/kernels/terms.js"
import * as Pool from "./Pool.js"

interface Member extends Scale {
  readonly likelihood: QuasiLikelihood.QuasiLikelihood
}

/** E[bᵢ·bⱼ] for each pair of members, where b = (1 + h)/E h₂. */
function* influenceMoments({ values }: Sample, members: ReadonlyArray<Member>): Work.Work<Matrix> {
  const terms = members.map(({ likelihood }) => termsOf(likelihood))
  const sums = members.map(() => members.map(() => 0))
  const arena = new Arena(blockLengthFor(values.length, members.length))
  const [x, xhPrime, ...influences] = Array.from({ length: 2 + members.length }, () => arena.take())
  for (let offset = 0; offset < values.length; offset += arena.blockLength) {
    const n = load(x, values, offset, arena.blockLength)
    members.forEach(({ eta, slope }, i) => {
      const h = influences[i]
      terms[i](n, { x, h, xhPrime }, eta)
      operations.combine(n, h, 1 / slope, 1 / slope, h, 0, x)
      for (let j = 0; j <= i; j++) sums[i][j] += operations.dot(n, h, influences[j])
    })
    yield
  }
  return sums.map((row, i) => row.map((_, j) => sums[Math.max(i, j)][Math.min(i, j)] / values.length))
}

function* mix(residuals: ArrayLike<number>, pool: Pool.Pool) {
  const sample = findInvalid(pool) ?? toSample(residuals)
  if (sample instanceof Error) return sample
  const members: Array<Member> = []
  for (const likelihood of pool) {
    yield
    const scale = solveScale(likelihood, sample, members.at(-1)?.eta)
    if (scale !== undefined && Number.isFinite(scale.A) && scale.A > 0) members.push({ likelihood, ...scale })
  }
  if (members.length === 0) return new ScaleNotIdentified({ likelihood: "of any candidate" })
  const moments = yield* influenceMoments(sample, members)
  // The least wᵀCw on the simplex lies along the least ½·uᵀCu − Σu over u ≥ 0.
  const direction = minimizeNonNegative(
    moments,
    members.map(() => 1)
  )
  const normalize = (values: ReadonlyArray<number>): Array<number> => {
    const total = sumOf(values)
    return values.map((value) => value / total)
  }
  const weights = normalize(direction)
  const coefficients = normalize(weights.map((weight, j) => weight / -members[j].slope))
  const components = members
    .map(({ likelihood, eta }, j) => ({ likelihood, weight: weights[j], coefficient: coefficients[j], eta }))
    .filter(({ weight }) => weight > 0)
  const A = dot(
    weights,
    moments.map((row) => dot(row, weights))
  )
  const mixture: Candidate = { likelihood: QuasiLikelihood.mixture(components), eta: 1, A }
  return mixture
}

/**
 * The paper's closing proposal: the weights w ≥ 0 with Σw = 1 that minimise E(Σ wⱼ·bⱼ)² on the first step's residuals,
 * as one likelihood for `scaledQmle`. Each member carries its own η, so the mixture's is 1.
 */
export const mixLikelihoods = (residuals: ArrayLike<number>, pool: Pool.Pool = Pool.standard) =>
  step(
    "mixLikelihoods",
    () => mix(residuals, pool),
    ({ likelihood, A }) => ["mixed likelihoods", likelihood.spec, A]
  )
