/** Sums of many weighted lags, sₜ = Σ wᵢ·xₜ₋ᵢ from i = 1, for a whole block at once or one period at a time. */
import { dotAt } from "@effect-garch/support/vectors"
import { type Complex, makeComplex, size, transform } from "./fourier.js"

/** The transform of the weights on lags 1, 2 and so on, which must be far fewer than its size. */
export const spectrumOf = (weights: Float64Array, spectrum: Complex = makeComplex()): Complex => {
  spectrum.fill(0)
  for (let i = 0; i < weights.length; i++) spectrum[2 * (i + 1)] = weights[i] / size
  return transform(spectrum)
}

let product: Complex | undefined

/**
 * A series that comes a block at a time, and its sums by the overlap-save method. A block is cut into stretches, each
 * with the lags before it. Weights are real, so one transform takes two stretches, as its real and imaginary parts.
 */
export class BlockSums {
  /** The lags before the block, and then the block. */
  private readonly values: Float64Array
  private readonly spectra: Array<Complex> = []
  private readonly stretch: number
  private length = 0

  constructor(
    private readonly lags: number,
    blockLength: number
  ) {
    this.stretch = size - lags
    this.values = new Float64Array(lags + blockLength + 2 * this.stretch)
  }

  /** Goes to the start of a series, before which every value is `before`. */
  start(before: number): void {
    this.values.fill(before, 0, this.lags)
    this.length = 0
  }

  take(block: Float64Array): void {
    const { values, lags, stretch, spectra } = this
    values.copyWithin(0, this.length, this.length + lags).set(block, lags)
    values.fill(0, lags + block.length)
    this.length = block.length
    for (let from = 0, pair = 0; from < block.length; from += 2 * stretch, pair++) {
      spectra[pair] ??= makeComplex()
      const spectrum = spectra[pair]
      for (let i = 0; i < size; i++) {
        spectrum[2 * i] = values[from + i]
        spectrum[2 * i + 1] = values[from + stretch + i]
      }
      transform(spectrum)
    }
  }

  /** Fills `sums` for the block, given the weights' spectrum. The inverse transform is the transform of the conjugate. */
  sum(weights: Complex, sums: Float64Array): void {
    const { lags, stretch, length } = this
    product ??= makeComplex()
    const out = product
    for (let from = 0, pair = 0; from < length; from += 2 * stretch, pair++) {
      const spectrum = this.spectra[pair]
      for (let i = 0; i < 2 * size; i += 2) {
        out[i] = spectrum[i] * weights[i] - spectrum[i + 1] * weights[i + 1]
        out[i + 1] = -spectrum[i] * weights[i + 1] - spectrum[i + 1] * weights[i]
      }
      transform(out)
      const [first, second] = [from, from + stretch].map((at) => Math.min(stretch, length - at))
      for (let i = 0; i < first; i++) sums[from + i] = out[2 * (lags + i)]
      for (let i = 0; i < second; i++) sums[from + stretch + i] = -out[2 * (lags + i) + 1]
    }
  }
}

/** The same sum for a series whose every value depends on the sum before it. It is far slower. */
export class RunningSum {
  /** The latest values, newest first from `at` on. Each is kept twice, so that they are always in one piece. */
  private readonly values: Float64Array
  private at = 0

  constructor(
    private readonly weights: Float64Array,
    before: number
  ) {
    this.values = new Float64Array(2 * weights.length).fill(before)
  }

  /** Takes in a value, and gives the next period's sum. */
  next(value: number): number {
    const { values, weights } = this
    const lags = weights.length
    const at = (this.at || lags) - 1
    this.at = at
    values[at] = values[at + lags] = value
    return dotAt(weights, 0, values, at, lags)
  }
}
