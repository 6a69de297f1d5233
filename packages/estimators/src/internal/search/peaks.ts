/**
 * Where a scan's profile says to climb from. In `npm run bench:search`, these rules miss the best of a wide multistart
 * in 1 of 3,720 searches on real stocks, by 0.13.
 */
import type { ProfilePoint } from "../problem/Solution.js"
import { reach } from "./scan.js"

/** A place to climb from, unless a maximum as high is already known with its β in the `bracket`. */
export interface Peak extends ProfilePoint {
  readonly bracket?: readonly [number, number] | undefined
}

/** A β this near the top can hide a maximum between its neighbours, or become one once the mean is free. */
const tie = 0.3
/** The same for the last β. Near it lie narrow maxima with no news, where the variance only drifts from its presample. */
const tieAtEnd = 1.5

/** The top of the parabola in log(1 − β) through three points. Each weight over 1 − β follows a parabola too. */
const topOf = (points: ReadonlyArray<ProfilePoint>): ProfilePoint => {
  const [a, b, c] = points.map(({ beta }) => Math.log(1 - beta))
  const [left, middle, right] = points
  const [rise, fall] = [(middle.value - left.value) / (b - a), (right.value - middle.value) / (c - b)]
  const x = (a + b) / 2 + ((c - a) / 2) * (rise / (rise - fall))
  const shares = [
    ((x - b) * (x - c)) / ((a - b) * (a - c)),
    ((x - a) * (x - c)) / ((b - a) * (b - c)),
    ((x - a) * (x - b)) / ((c - a) * (c - b))
  ]
  const gap = Math.exp(x)
  const weights = middle.weights.map(
    (_, i) => gap * points.reduce((sum, { weights, beta }, k) => sum + (shares[k] * weights[i]) / (1 - beta), 0)
  )
  const value = shares[0] * left.value + shares[1] * middle.value + shares[2] * right.value
  return weights[0] > 0 && weights[1] >= 0 ? { beta: 1 - gap, weights, value } : middle
}

/** The profile's local maxima within reach of the highest, and its near ties with that, highest first. */
export const peaksOf = (profile: ReadonlyArray<ProfilePoint>): Array<Peak> => {
  const peaks: Array<Peak> = []
  const best = profile.reduce((highest, { value }) => Math.max(highest, value), Number.NEGATIVE_INFINITY)
  profile.forEach((here, index) => {
    if (here.value < best - reach) return
    const left = index > 0 ? profile[index - 1] : undefined
    const right = profile.at(index + 1)
    if ((!left || here.value > left.value) && (!right || here.value >= right.value)) {
      const { beta, weights, value } = left && right ? topOf([left, here, right]) : here
      peaks.push({ beta, weights, value, bracket: [left?.beta ?? 0, right?.beta ?? 1] })
    } else if (here.value > best - (right ? tie : tieAtEnd)) {
      peaks.push({ beta: here.beta, weights: here.weights, value: here.value })
    }
  })
  return peaks.sort((a, b) => b.value - a.value)
}
