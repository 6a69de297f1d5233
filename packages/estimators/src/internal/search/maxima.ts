/** The outcomes of several optimisations, as one. */
import type { Maximum } from "../optimizer/newton.js"

/** Two maxima closer than this in log-likelihood count as one. */
const sameHeight = 1e-3
/** A smaller lead is noise on a flat ridge. */
const roundingMargin = 1e-6
/** How much lower a converged optimisation may end and still win. */
const convergenceBonus = 0.01

const beats = (other: Maximum, best: Maximum): boolean => {
  const bonus = convergenceBonus * (Number(other.converged) - Number(best.converged))
  return other.value + bonus > best.value + roundingMargin || !Number.isFinite(best.value)
}

export const bestOf = <M extends Maximum>(maxima: ReadonlyArray<M>): M =>
  maxima.reduce((best, other) => (beats(other, best) ? other : best))

/** One of each local maximum but the best. */
export const othersThan = (best: Maximum, maxima: ReadonlyArray<Maximum>): Array<Maximum> => {
  const otherMaxima: Array<Maximum> = []
  for (const each of maxima) {
    const differs = ({ value }: Maximum): boolean => Math.abs(value - each.value) > sameHeight
    if (each.converged && differs(best) && otherMaxima.every(differs)) otherMaxima.push(each)
  }
  return otherMaxima
}

/** As in `Convergence`. */
export interface StartsSummary {
  readonly starts: number
  readonly runnerUpGap: number | null
}

/** The best, with the effort of all and its lead over the next. Each may itself be the outcome of a whole search. */
export const merge = <M extends Maximum & Partial<StartsSummary>>(maxima: ReadonlyArray<M>): M & StartsSummary => {
  const best = bestOf(maxima)
  let [iterations, evaluations, starts] = [0, 0, 0]
  let runnerUpGap = best.runnerUpGap ?? null
  for (const each of maxima) {
    iterations += each.iterations
    evaluations += each.evaluations
    starts += each.starts ?? 1
    const gap = best.value - each.value
    if (each.converged && gap > sameHeight) runnerUpGap = Math.min(gap, runnerUpGap ?? gap)
  }
  // V8 takes many times as long over a spread.
  return Object.assign({}, best, { iterations, evaluations, starts, runnerUpGap })
}
