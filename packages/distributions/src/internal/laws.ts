/** The innovation laws that have a formula, each with mean 0 and variance 1. Shapes are already validated. */
import { logGamma } from "@effect-garch/support/special"
import { skewedT as skewedTFamily } from "../families/skewedT.js"
import * as QuasiLikelihood from "../QuasiLikelihood.js"
import type { RandomStream } from "../RandomStream.js"
import { expectation } from "./quadrature.js"

/** What each kind supplies to make an `InnovationLaw`. */
export interface Law {
  readonly draw: (stream: RandomStream) => number
  readonly expect: (fn: (x: number) => number) => number
  readonly tailIndex: number
  readonly density: QuasiLikelihood.QuasiLikelihood | null
}

const withDensity = (density: QuasiLikelihood.QuasiLikelihood, grid?: Parameters<typeof expectation>[1]) => ({
  density,
  expect: expectation((x) => Math.exp(density.logDensity(x)), grid)
})

export const gaussian = (): Law => ({
  ...withDensity(QuasiLikelihood.gaussian),
  tailIndex: Number.POSITIVE_INFINITY,
  draw: (stream) => stream.normal()
})

/** Drawn by Bailey's polar method. */
export const studentT = (shape: number): Law => ({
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
export const generalizedGaussian = (shape: number): Law => {
  const scale = Math.exp(0.5 * (logGamma(1 / shape) - logGamma(3 / shape)))
  return {
    ...withDensity(QuasiLikelihood.generalizedGaussian(shape), { step: 1 / Math.max(8, 4 * shape) }),
    tailIndex: Number.POSITIVE_INFINITY,
    draw: (stream) => scale * (2 * stream.uniform() - 1) * drawGamma(stream, 1 + 1 / shape) ** (1 / shape)
  }
}

/** Each half is that of a t, stretched to its own spread. */
export const skewedT = (shape: number, skew: number): Law => {
  const { mode, left, right } = skewedTFamily.form(shape, skew)
  // Programs read this density as a custom likelihood with a name, so it must stay one.
  const spec = { family: "custom", shape: null, name: `skew-t:${shape},${skew}` } as const
  const drawT = studentT(shape).draw
  const [below, above] = [left, right].map((spread) => Math.sqrt(spread / (shape - 2)))
  return {
    ...withDensity({ ...QuasiLikelihood.skewedT(shape, skew), spec }, { kink: mode }),
    tailIndex: shape,
    draw: (stream) => mode + (stream.uniform() < (1 - skew) / 2 ? -below : above) * Math.abs(drawT(stream))
  }
}

const eulerGamma = 0.5772156649015329

/** The law of maxima: y = x·π/√6 + Euler's γ has the density exp(−y − e⁻ʸ). Its skewness is 1.14. */
export const gumbel = (): Law => {
  const scale = Math.PI / Math.sqrt(6)
  const decay = (x: number): number => Math.exp(-scale * x - eulerGamma)
  const h = (x: number): number => scale * x * (decay(x) - 1)
  const density = QuasiLikelihood.make({
    name: "gumbel",
    logDensity: (x) => Math.log(scale) - scale * x - eulerGamma - decay(x),
    h,
    xhPrime: (x) => h(x) - (scale * x) ** 2 * decay(x)
  })
  return {
    ...withDensity(density, { step: 1 / 32 }),
    tailIndex: Number.POSITIVE_INFINITY,
    draw: (stream) => (-Math.log(-Math.log(stream.uniform())) - eulerGamma) / scale
  }
}

/** The probability below which the gamma law's likelihood no longer follows its density. */
const negligibleMass = 1e-12

/**
 * y = k + x·√k has the gamma density of shape k, so no shock is below −√k. Its skewness is 2/√k. A search's residuals can
 * be lower, so near that edge the likelihood's log y goes on as a parabola.
 */
export const gamma = (shape: number): Law => {
  const scale = Math.sqrt(shape)
  const constant = Math.log(scale) - logGamma(shape)
  const edge = Math.exp((Math.log(negligibleMass) + logGamma(shape + 1)) / shape)
  const inside = (x: number): number => Math.max(edge, shape + scale * x)
  const beyond = (x: number): number => Math.min(0, (shape + scale * x) / edge - 1)
  const logDensity = (x: number): number =>
    constant + (shape - 1) * (Math.log(inside(x)) + beyond(x) - beyond(x) ** 2 / 2) - shape - scale * x
  const h = (x: number): number => scale * x * (((shape - 1) * (1 - beyond(x))) / inside(x) - 1)
  const xhPrime = (x: number): number => h(x) - (shape - 1) * ((scale * x) / inside(x)) ** 2
  const exact = (y: number): number => (y > 0 ? Math.exp(constant + (shape - 1) * Math.log(y) - y) : 0)
  return {
    density: QuasiLikelihood.make({ name: `gamma:${shape}`, logDensity, h, xhPrime }),
    expect: expectation((x) => exact(scale * (scale + x)), { kink: -scale, step: 1 / 16 }),
    tailIndex: Number.POSITIVE_INFINITY,
    draw: (stream) => (drawGamma(stream, shape) - shape) / scale
  }
}

/** Equal weights on the values, once centred and scaled. */
export const empirical = (values: ReadonlyArray<number>): Law => {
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
