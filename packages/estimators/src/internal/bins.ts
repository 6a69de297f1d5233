import type { Sample } from "../scale.js"

const binsPerOctave = 16
const lowestOctave = -20
const binCount = 32 * binsPerOctave
const bits = new DataView(new ArrayBuffer(4))
const counts = new Float64Array(2 * binCount)
const squares = new Float64Array(2 * binCount)

/**
 * Groups |residuals| into bins at most 1/16 wide in relative terms, each standing for its root mean square. The leading
 * bits of a float are a logarithmic scale already, so no logarithm is taken. A on the bins is within about 0.1% of A on
 * the residuals. A skewed likelihood needs `signed` bins, of which there are twice as many.
 */
export const toBins = ({ values, meanSquare }: Sample, signed = false): Sample => {
  const inverse = 1 / Math.sqrt(meanSquare)
  counts.fill(0)
  squares.fill(0)
  for (let t = 0; t < values.length; t++) {
    bits.setFloat32(0, Math.abs(values[t]) * inverse, true)
    const rank = (bits.getInt32(0, true) >> 19) - (127 + lowestOctave) * binsPerOctave
    const bin = Math.min(Math.max(rank, 0), binCount - 1) + (signed && values[t] < 0 ? binCount : 0)
    counts[bin]++
    squares[bin] += values[t] * values[t]
  }
  let used = 0
  for (let bin = 0; bin < (signed ? 2 : 1) * binCount; bin++) {
    if (counts[bin] === 0) continue
    squares[used] = (bin < binCount ? 1 : -1) * Math.sqrt(squares[bin] / counts[bin])
    counts[used++] = counts[bin] / values.length
  }
  return { values: squares.slice(0, used), shares: counts.slice(0, used), meanSquare }
}
