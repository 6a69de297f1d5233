/**
 * The scan's step: the top of a quadratic in ω, α and α + γ, where each has a lower bound. A fit takes dozens, so it is
 * written out for three variables, at a tenth of the cost of `newtonStep`.
 */
import { informationOf, scoreOf } from "../kernels/scanPass.js"

/** A step keeps at least this share of ω, since the likelihood can fall without bound towards ω = 0. */
const leastShare = 0.1

/** Rounding can leave the information of single precision indefinite. Its diagonal is then raised by this share, or more. */
const leastRidge = 2 ** -26

/**
 * Sets `target` to the weights after a step from those of a lane, and returns the slope towards them. That is NaN if there
 * is no step. It tries each set of variables that may be held at their bounds, and the best feasible move is the top.
 */
export const scoringStep = (lane: number, weights: ReadonlyArray<number>, target: Array<number>): number => {
  const hasGamma = weights.length === 3
  // The score g and the information I, in ω (w), α (a) and α + γ (c).
  const gc = hasGamma ? scoreOf(lane, 2) : 0
  const cw = hasGamma ? informationOf(lane, 2, 0) : 0
  const withAlpha = hasGamma ? informationOf(lane, 2, 1) : 0
  const ownGamma = hasGamma ? informationOf(lane, 2, 2) : 0
  const gw = scoreOf(lane, 0)
  const ga = scoreOf(lane, 1) - gc
  const aw = informationOf(lane, 1, 0) - cw
  const ca = withAlpha - ownGamma
  const lowW = (leastShare - 1) * weights[0]
  const lowA = -weights[1]
  const lowC = hasGamma ? -weights[1] - weights[2] : 0

  for (let ridge = 0; ridge < 1e3; ridge = 4 * ridge || leastRidge) {
    const ww = (1 + ridge) * (informationOf(lane, 0, 0) + 1e-8)
    const aa = (1 + ridge) * (Math.abs(informationOf(lane, 1, 1) - withAlpha - ca) + 1e-8)
    const cc = (1 + ridge) * (ownGamma + 1e-8)
    let best = Number.NEGATIVE_INFINITY
    let slope = Number.NaN
    for (let held = 0; held < (hasGamma ? 8 : 4); held++) {
      // Gaussian elimination, in which a variable that is held has an infinite pivot and so moves no further.
      const w0 = held & 1 ? lowW : 0
      const a0 = held & 2 ? lowA : 0
      const c0 = held & 4 ? lowC : 0
      const overW = held & 1 ? 0 : 1 / ww
      const pivotA = aa - aw * aw * overW
      const overA = held & 2 ? 0 : 1 / pivotA
      const cross = ca - cw * aw * overW
      const pivotC = cc - cw * cw * overW - cross * cross * overA
      if (held === 0 && !(pivotA > 1e-13 * aa && pivotC > 1e-13 * cc)) break
      const restW = gw - ww * w0 - aw * a0 - cw * c0
      const restA = ga - aw * w0 - aa * a0 - ca * c0 - aw * overW * restW
      const restC = gc - cw * w0 - ca * a0 - cc * c0 - cw * overW * restW - cross * overA * restA
      const moveC = held & 4 ? 0 : restC / pivotC
      const moveA = (restA - cross * moveC) * overA
      const w = w0 + (restW - aw * moveA - cw * moveC) * overW
      const a = a0 + moveA
      const c = c0 + moveC
      if (w < lowW || a < lowA || c < lowC) continue
      const rise = gw * w + ga * a + gc * c
      const gain = rise - 0.5 * (ww * w * w + aa * a * a + cc * c * c) - (aw * a + cw * c) * w - ca * c * a
      if (!(gain > best)) continue
      best = gain
      slope = rise
      target[0] = weights[0] + w
      target[1] = a - lowA
      if (hasGamma) target[2] = c - lowC - target[1]
      if (held === 0) break
    }
    if (!Number.isNaN(slope)) return slope
  }
  return Number.NaN
}
