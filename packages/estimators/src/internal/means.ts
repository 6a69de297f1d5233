import type { QuasiLikelihood } from "@effect-garch/distributions/QuasiLikelihood"
import { type ClosedForm, closedForm } from "./kernels/closedForm.js"
import { Arena, blockLengthFor, fill, load, operations } from "./kernels/columns.js"
import { type Terms, termsOf } from "./kernels/terms.js"

/** Residuals, or bins of them with the share of the sample in each. */
export interface Sample {
  readonly values: Float64Array
  readonly shares?: Float64Array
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
  const [x, h, xhPrime, weights, weighted] = Array.from({ length: 5 }, () => arena.take())
  const means = { h: 0, xhPrime: 0, hSquared: 0, hBySquare: 0 }
  if (shares === undefined) fill(weights, blockLength, 1 / values.length)
  for (let offset = 0; offset < values.length; offset += blockLength) {
    const n = load(x, values, offset, blockLength)
    if (shares !== undefined) load(weights, shares, offset, blockLength)
    terms(n, { x, h, xhPrime }, eta)
    multiply(n, weighted, weights, h)
    multiply(n, x, x, x)
    means.h += dot(n, weights, h)
    means.xhPrime += dot(n, weights, xhPrime)
    means.hSquared += dot(n, weighted, h)
    means.hBySquare += dot(n, weighted, x)
  }
  return means
}

/** Student's t is most of the pool and takes several passes, so it has a loop of its own, three times as fast. */
const studentMeans = ({ shape, factor }: ClosedForm, { values, shares }: Sample, eta: number): Means => {
  const spread = shape * eta * eta
  let first = 0
  let second = 0
  let bySquare = 0
  for (let t = 0; t < values.length; t++) {
    const square = values[t] * values[t]
    const share = square / (spread + square)
    const weighted = shares === undefined ? share : shares[t] * share
    first += weighted
    second += weighted * share
    bySquare += weighted * square
  }
  const size = (-2 * factor) / (shares === undefined ? values.length : 1)
  return {
    h: size * first,
    xhPrime: 2 * size * (first - second),
    hSquared: -2 * factor * size * second,
    hBySquare: size * bySquare
  }
}

export const meansUnder = (likelihood: QuasiLikelihood, sample: Sample): ((eta: number) => Means) => {
  const form = closedForm(likelihood)
  if (form?.family === "student-t") return (eta) => studentMeans(form, sample, eta)
  const terms = termsOf(likelihood)
  return (eta) => blockMeans(terms, sample, eta)
}
