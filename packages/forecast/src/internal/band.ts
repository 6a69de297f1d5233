import type { PathPlan } from "./paths.js"
import { partition } from "./select.js"

/** The share of paths that is left out on each side. */
const TAIL = 0.05

/** Enough for about two digits, and fewer at long horizons, since every volatility is kept. */
const pathsKept = (horizon: number): number => Math.max(500, Math.min(10_000, Math.round(2e6 / horizon)))

/** Records the volatilities of the first paths, and then gives the band that holds most of them at each step. */
export const volatilityBand = (horizon: number, paths: number) => {
  const count = Math.min(paths, pathsKept(horizon))
  const kept = new Float64Array(count * horizon)
  const record: NonNullable<PathPlan["record"]> = (path, step, _, volatility) => {
    if (path < count) kept[step * count + path] = volatility
  }
  const quantile = (step: number, level: number): number => {
    const rank = Math.round(level * (count + 1))
    return partition(kept.subarray(step * count, (step + 1) * count), rank)[rank - 1]
  }
  return {
    record,
    at: (step: number) => ({ volatilityLow: quantile(step, TAIL), volatilityHigh: quantile(step, 1 - TAIL) })
  }
}
