import type { RandomStream } from "@effect-garch/distributions/RandomStream"
import { Cursor } from "@effect-garch/garch-model/internal/Cursor"
import type { Work } from "@effect-garch/garch-model/internal/Work"
import type { Parameters } from "@effect-garch/garch-model/Parameters"
import type { State } from "@effect-garch/garch-model/Recursion"

export interface PathPlan {
  readonly horizon: number
  readonly paths: number
  /** The quantile function of the shocks. */
  readonly shockAt: (probability: number) => number
  readonly random: RandomStream
}

const STEPS_PER_SLICE = 50_000

/** The sum of the next `horizon` returns on each of many paths, along which every shock moves the later variances. */
export function* summedPaths(parameters: Parameters, state: State, plan: PathPlan): Work<Float64Array> {
  const { horizon, paths, shockAt, random } = plan
  const cursor = new Cursor(parameters, state)
  const drift = horizon * (parameters.mu ?? 0)
  const onePath = (): number => {
    cursor.reset(state)
    let sum = drift
    for (let step = 0; step < horizon; step++) {
      const shock = Math.sqrt(cursor.variance) * shockAt(random.uniform())
      cursor.observe(shock)
      sum += shock
    }
    return sum
  }
  const sums = new Float64Array(paths)
  const slice = Math.ceil(STEPS_PER_SLICE / horizon)
  for (let path = 0; path < paths; path++) {
    sums[path] = onePath()
    if (path % slice === 0) yield
  }
  return sums
}
