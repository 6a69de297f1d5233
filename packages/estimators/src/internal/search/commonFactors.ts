/**
 * Starts for an ARMA mean. Multiplying both of a mean's polynomials by one factor changes nothing, so the likelihood is
 * flat along a ridge of such factors. Local maxima lie beside it, wherever the shocks' spectrum has a peak or a trough.
 */
import type { MeanCoefficients } from "@effect-garch/garch-model/Coefficients"
import type { Qmle } from "../../Qmle.js"

/** 1 − c₁·z, or 1 − c₁·z − c₂·z². */
export type Factor = readonly [number] | readonly [number, number]

/** Roots spaced evenly in artanh, as their effects on the shocks are, up to a size of 0.995. */
const realRoots: Array<Factor> = Array.from({ length: 25 }, (_, i) => [Math.tanh((i - 12) / 4)])

/** Conjugate roots of one size, at frequencies about as far apart as the peaks that they make are wide. */
const conjugateRoots = (size: number): Array<Factor> => {
  const count = Math.round(2 / (1 - size))
  return Array.from({ length: count }, (_, i) => [2 * size * Math.cos((Math.PI * (i + 0.5)) / count), -size * size])
}

const grids = { 1: [realRoots], 2: [0.7, 0.9, 0.97].map(conjugateRoots) }

type Shocks = Pick<Qmle, "residuals" | "volatilities">

/** What parting a factor's two copies would gain: the score test of the past shocks, filtered by 1/factor, as regressors. */
const promise = ([first, second = 0]: Factor, { residuals, volatilities }: Shocks): number => {
  let [last, before, lastScore, beforeScore, lastSquares, products, beforeSquares] = [0, 0, 0, 0, 0, 0, 0]
  for (let t = 0; t < residuals.length; t++) {
    const x = last / volatilities[t]
    const y = before / volatilities[t]
    lastScore += x * residuals[t]
    beforeScore += y * residuals[t]
    lastSquares += x * x
    products += x * y
    beforeSquares += y * y
    const next = residuals[t] * volatilities[t] + first * last + second * before
    before = last
    last = next
  }
  const slope = products / lastSquares
  const ofSecond = second === 0 ? 0 : (beforeScore - slope * lastScore) ** 2 / (beforeSquares - slope * products)
  return (lastScore ** 2 / lastSquares + ofSecond) / 2
}

/** How many peaks of each degree are climbed. */
const peaksClimbed = 3

/** The factors of a degree that promise more than their neighbours, the best first. */
const peaks = (shocks: Shocks, degree: 1 | 2): Array<Factor> =>
  grids[degree]
    .flatMap((grid) =>
      grid
        .map((factor) => ({ factor, gain: promise(factor, shocks) }))
        .filter(({ gain }, i, all) => gain > (all[i - 1]?.gain ?? 0) && gain >= (all[i + 1]?.gain ?? 0))
    )
    .sort((one, other) => other.gain - one.gain)
    .slice(0, peaksClimbed)
    .map(({ factor }) => factor)

/** The score test takes the variance as given, and so can miss a maximum. These two are tried whatever it says. */
const slowRoots: Array<Factor> = [[0.96], [-0.96]]

export const promisingFactors = (shocks: Shocks, degree: 1 | 2): Array<Factor> => [
  ...peaks(shocks, degree),
  ...(degree === 1 ? slowRoots : [])
]

/** The c of the product of two polynomials 1 − Σ cᵢ·zⁱ. */
const product = (left: ReadonlyArray<number>, right: ReadonlyArray<number>): Array<number> =>
  Array.from({ length: left.length + right.length }, (_, k) =>
    right.reduce((sum, value, j) => sum - value * (left[k - j - 1] ?? 0), (left[k] ?? 0) + (right[k] ?? 0))
  )

const negated = (values: ReadonlyArray<number>): Array<number> => values.map((value) => -value)

/** The same mean, written with one more factor on both sides. */
export const withFactor = ({ ar = [], ma = [], ...rest }: MeanCoefficients<number>, factor: Factor) => ({
  ...rest,
  ar: product(ar, factor),
  ma: negated(product(negated(ma), factor))
})
