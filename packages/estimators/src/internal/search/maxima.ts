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

export const bestOf = <M extends Maximum>(maxima: ReadonlyArray<M>): M => {
  let best = maxima[0]
  for (let i = 1; i < maxima.length; i++) if (beats(maxima[i], best)) best = maxima[i]
  return best
}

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

type Summed = Maximum & Partial<StartsSummary>

/** The effort of all, and the lead of the best over the next. Each may itself be the outcome of a whole search. */
export const effortOf = (maxima: ReadonlyArray<Summed>, best: Summed) => {
  const effort = { iterations: 0, evaluations: 0, starts: 0, runnerUpGap: best.runnerUpGap ?? null }
  for (let i = 0; i < maxima.length; i++) {
    const each = maxima[i]
    effort.iterations += each.iterations
    effort.evaluations += each.evaluations
    effort.starts += each.starts ?? 1
    const gap = best.value - each.value
    if (each.converged && gap > sameHeight) effort.runnerUpGap = Math.min(gap, effort.runnerUpGap ?? gap)
  }
  return effort
}

/** The best, with that effort and lead. */
export const merge = <M extends Summed>(maxima: ReadonlyArray<M>): M & StartsSummary => {
  const best = bestOf(maxima)
  return { ...best, ...effortOf(maxima, best) }
}
