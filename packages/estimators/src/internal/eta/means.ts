import type { StudentForm } from "@effect-garch/distributions/families/Family"
import { formOf } from "@effect-garch/distributions/families/registry"
import type { QuasiLikelihood } from "@effect-garch/distributions/QuasiLikelihood"
import { Arena, blockLengthFor, fill, load, operations } from "../columns/columns.js"
import { type Terms, termsOf } from "../kernels/terms.js"

/** Residuals, or bins of them with the share of the sample in each. */
export interface Sample {
  readonly values: Float64Array
  readonly shares?: Float64Array | undefined
  readonly meanSquare: number
}

/** Sample means at x = ε/η. */
export interface Means {
  readonly h: number
  readonly xhPrime: number
  readonly hSquared: number
  /** The mean of h·ε². */
  readonly hBySquare: number
}

const blockMeans = (terms: Terms, { values, shares }: Sample, eta: number): Means => {
  const { dot, multiply } = operations
  const arena = new Arena(blockLengthFor(values.length, 0))
  const { blockLength } = arena
  const block = { x: arena.take(), h: arena.take(), xhPrime: arena.take() }
  const { x, h, xhPrime } = block
  const weights = arena.take()
  const weighted = arena.take()
  const means = { h: 0, xhPrime: 0, hSquared: 0, hBySquare: 0 }
  if (shares === undefined) fill(weights, blockLength, 1 / values.length)
  for (let offset = 0; offset < values.length; offset += blockLength) {
    const n = load(x, values, offset, blockLength)
    if (shares !== undefined) load(weights, shares, offset, blockLength)
    terms(n, block, eta)
    multiply(n, weighted, weights, h)
    multiply(n, x, x, x)
    means.h += dot(n, weights, h)
    means.xhPrime += dot(n, weights, xhPrime)
    means.hSquared += dot(n, weighted, h)
    means.hBySquare += dot(n, weighted, x)
  }
  return means
}

/** Student's t is most of a pool and takes several passes, so it has a loop of its own, three times as fast. */
const studentMeans = (form: StudentForm, { values, shares }: Sample, eta: number): Means => {
  const { factor } = form
  const mode = form.mode * eta
  const left = form.left * eta * eta
  const right = form.right * eta * eta
  let h = 0
  let xhPrime = 0
  let hSquared = 0
  let hBySquare = 0
  for (let t = 0; t < values.length; t++) {
    const x = values[t]
    const distance = x - mode
    // Without skew the sign is not asked for, since the processor cannot predict it.
    const spread = mode !== 0 && distance < 0 ? left : right
    const inverse = 1 / (spread + distance * distance)
    const weight = shares === undefined ? x * inverse : shares[t] * x * inverse
    const term = weight * distance
    h += term
    xhPrime += weight * (2 * spread * inverse * x - mode)
    hSquared += term * x * distance * inverse
    hBySquare += term * x * x
  }
  const size = (-2 * factor) / (shares === undefined ? values.length : 1)
  return { h: size * h, xhPrime: size * xhPrime, hSquared: -2 * factor * size * hSquared, hBySquare: size * hBySquare }
}

export const meansUnder = (likelihood: QuasiLikelihood, sample: Sample, eta: number): Means => {
  const form = formOf(likelihood.spec)
  return form?.kind === "student" ? studentMeans(form, sample, eta) : blockMeans(termsOf(likelihood), sample, eta)
}
