import type { Sample } from "./means.js"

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
export const toBins = binning(4, false)

/** A skewed t needs signs, and narrower bins, since its x·h′ jumps at the mode. They give its A to about 2%. */
export const toSignedBins = binning(6, true)
