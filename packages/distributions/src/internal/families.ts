/** The innovation laws that have a formula, each with mean 0 and variance 1. Shapes are already validated. */
import { logGamma } from "@effect-garch/support/special"
import * as QuasiLikelihood from "../QuasiLikelihood.js"
import type { RandomStream } from "../RandomStream.js"
import { expectation } from "./quadrature.js"

/** What a family supplies to make an `InnovationLaw`. */
export interface Family {
  readonly draw: (stream: RandomStream) => number
  readonly expect: (fn: (x: number) => number) => number
  readonly tailIndex: number
  readonly density: QuasiLikelihood.QuasiLikelihood | null
}

const withDensity = (density: QuasiLikelihood.QuasiLikelihood, grid?: Parameters<typeof expectation>[1]) => ({
  density,
  expect: expectation((x) => Math.exp(density.logDensity(x)), grid)
})

export const gaussian = (): Family => ({
  ...withDensity(QuasiLikelihood.gaussian),
  tailIndex: Number.POSITIVE_INFINITY,
  draw: (stream) => stream.normal()
})

/** Drawn by Bailey's polar method. */
export const studentT = (shape: number): Family => ({
  ...withDensity(QuasiLikelihood.studentT(shape)),
  tailIndex: shape,
  draw: (stream) => {
    for (;;) {
      const x = 2 * stream.uniform() - 1
      const y = 2 * stream.uniform() - 1
      const radius = x * x + y * y
      if (radius < 1) return x * Math.sqrt(((shape - 2) * Math.expm1((-2 / shape) * Math.log(radius))) / radius)
    }
  }
})

/** Marsaglia and Tsang's gamma variate, for a shape of at least 1. */
const drawGamma = (stream: RandomStream, shape: number): number => {
  const centre = shape - 1 / 3
  for (;;) {
    const z = stream.normal()
    const root = 1 + z / Math.sqrt(9 * centre)
    if (root <= 0) continue
    const cube = root * root * root
    if (Math.log(stream.uniform()) < 0.5 * z * z + centre * (1 - cube + Math.log(cube))) return centre * cube
  }
}

/** Drawn as a scale mixture of uniforms: U·G^(1/β), with U uniform on (−1, 1) and G gamma of shape 1 + 1/β. */
export const generalizedGaussian = (shape: number): Family => {
  const scale = Math.exp(0.5 * (logGamma(1 / shape) - logGamma(3 / shape)))
  return {
    ...withDensity(QuasiLikelihood.generalizedGaussian(shape), { step: 1 / Math.max(8, 4 * shape) }),
    tailIndex: Number.POSITIVE_INFINITY,
    draw: (stream) => scale * (2 * stream.uniform() - 1) * drawGamma(stream, 1 + 1 / shape) ** (1 / shape)
  }
}

/** Hansen's skewed t: a t whose left half is stretched by 1 − λ and right half by 1 + λ, then standardised. */
export const skewedT = (shape: number, skew: number): Family => {
  const t = QuasiLikelihood.studentT(shape)
  const drawT = studentT(shape).draw
  const shift = (4 * skew * Math.exp(t.logDensity(0)) * (shape - 2)) / (shape - 1)
  const scale = Math.sqrt(1 + 3 * skew * skew - shift * shift)
  const mode = -shift / scale
  const slope = (x: number): number => scale / (x < mode ? 1 - skew : 1 + skew)
  // With z = slope·(x − mode) and w = slope·x, h = −(ν+1)·w·z/(ν−2+z²).
  const h = (x: number): number => {
    const z = slope(x) * (x - mode)
    return (-(shape + 1) * slope(x) * x * z) / (shape - 2 + z * z)
  }
  const density = QuasiLikelihood.make({
    name: `skew-t:${shape},${skew}`,
    logDensity: (x) => Math.log(scale) + t.logDensity(slope(x) * (x - mode)),
    h,
    xhPrime: (x) => {
      const z = slope(x) * (x - mode)
      return h(x) - (shape + 1) * (shape - 2 - z * z) * ((slope(x) * x) / (shape - 2 + z * z)) ** 2
    }
  })
  return {
    ...withDensity(density, { kink: mode }),
    tailIndex: shape,
    draw: (stream) => {
      const stretch = stream.uniform() < (1 - skew) / 2 ? skew - 1 : skew + 1
      return (stretch * Math.abs(drawT(stream)) - shift) / scale
    }
  }
}

/** Equal weights on the values, once centred and scaled. */
export const empirical = (values: ReadonlyArray<number>): Family => {
  const average = (of: ReadonlyArray<number>, fn: (x: number) => number): number =>
    of.reduce((sum, x) => sum + fn(x), 0) / of.length
  // Dividing by the largest value first keeps the squares in range, whatever the units.
  const largest = values.reduce((most, x) => Math.max(most, Math.abs(x)), 0)
  const mean = average(values, (x) => x / largest)
  const deviation = Math.sqrt(average(values, (x) => (x / largest - mean) ** 2))
  const atoms = values.map((x) => (x / largest - mean) / deviation)
  return {
    density: null,
    tailIndex: Number.POSITIVE_INFINITY,
    expect: (fn) => average(atoms, fn),
    draw: (stream) => atoms[Math.floor(stream.uniform() * atoms.length)]
  }
}
