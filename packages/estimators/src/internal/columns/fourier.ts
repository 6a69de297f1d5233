/** The discrete Fourier transform, at the one size that convolutions use. */

/** A power of 4. */
export const size = 4096

/** Complex numbers, each real part followed by its imaginary part. */
export type Complex = Float64Array

export const makeComplex = (): Complex => new Float64Array(2 * size)

/** The roots of unity e^(−2πik/size), and room for the passes. They are made when first needed. */
let tables: { readonly roots: Complex; readonly spare: Complex } | undefined

/** One radix-4 pass of Stockham's algorithm, which needs no reordering. `stride` counts parts, not numbers. */
const pass = (from: Complex, to: Complex, stride: number, roots: Complex): void => {
  const quarter = size / 2
  for (let k = 0; k < quarter; k += stride) {
    const w1 = roots[k]
    const v1 = roots[k + 1]
    const w2 = roots[2 * k]
    const v2 = roots[2 * k + 1]
    const w3 = roots[3 * k]
    const v3 = roots[3 * k + 1]
    for (let a = k, out = 4 * k; a < k + stride; a += 2, out += 2) {
      const b = a + quarter
      const c = b + quarter
      const d = c + quarter
      const evenSum = from[a] + from[c]
      const evenSumI = from[a + 1] + from[c + 1]
      const evenGap = from[a] - from[c]
      const evenGapI = from[a + 1] - from[c + 1]
      const oddSum = from[b] + from[d]
      const oddSumI = from[b + 1] + from[d + 1]
      const oddGap = from[b] - from[d]
      const oddGapI = from[b + 1] - from[d + 1]
      to[out] = evenSum + oddSum
      to[out + 1] = evenSumI + oddSumI
      to[out + stride] = w1 * (evenGap + oddGapI) - v1 * (evenGapI - oddGap)
      to[out + stride + 1] = v1 * (evenGap + oddGapI) + w1 * (evenGapI - oddGap)
      to[out + 2 * stride] = w2 * (evenSum - oddSum) - v2 * (evenSumI - oddSumI)
      to[out + 2 * stride + 1] = v2 * (evenSum - oddSum) + w2 * (evenSumI - oddSumI)
      to[out + 3 * stride] = w3 * (evenGap - oddGapI) - v3 * (evenGapI + oddGap)
      to[out + 3 * stride + 1] = v3 * (evenGap - oddGapI) + w3 * (evenGapI + oddGap)
    }
  }
}

/** Replaces xⱼ by Σ xₖ·e^(−2πijk/size). */
export const transform = (values: Complex): Complex => {
  tables ??= {
    roots: makeComplex().map((_, at) => (at % 2 ? Math.sin : Math.cos)((-2 * Math.PI * (at >> 1)) / size)),
    spare: makeComplex()
  }
  for (let stride = 2; stride < 2 * size; stride *= 16) {
    pass(values, tables.spare, stride, tables.roots)
    pass(tables.spare, values, 4 * stride, tables.roots)
  }
  return values
}
