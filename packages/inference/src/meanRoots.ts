/** The inverse roots of an ARMA mean, which lie inside the unit circle. */
import type { MeanCoefficients } from "@effect-garch/garch-model/Coefficients"
import { EigenvalueDecomposition, Matrix } from "ml-matrix"

type Root = readonly [real: number, imaginary: number]

/** The λ in 1 − Σ cᵢ·zⁱ = Π (1 − λz): the eigenvalues of the companion matrix. */
const inverseRoots = (coefficients: ReadonlyArray<number>): Array<Root> => {
  if (coefficients.length === 0) return []
  const companion = coefficients.map((_, i) => coefficients.map((value, j) => (i === 0 ? value : Number(i === j + 1))))
  const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(new Matrix(companion))
  return realEigenvalues.map((real, i) => [real, imaginaryEigenvalues[i]])
}

/** |λ − κ|/√|1 − λκ̄|. Such a pair adds about n/2 times its square to the log-likelihood, over none. */
const distance = ([a, b]: Root, [c, d]: Root): number =>
  Math.hypot(a - c, b - d) / Math.sqrt(Math.hypot(1 - a * c - b * d, a * d - b * c))

/** The least, over some roots, of the product of distances to the others. Double roots can be far apart and still cancel. */
const separation = (roots: ReadonlyArray<Root>, others: ReadonlyArray<Root>): number =>
  Math.min(...roots.map((root) => others.reduce((product, other) => product * distance(root, other), 1)))

/** The largest size of a root on each side, and how far the sides are from cancelling, which they do at 0. */
export const meanRoots = ({ ar = [], ma = [] }: MeanCoefficients<number>) => {
  const [ofAr, ofMa] = [inverseRoots(ar), inverseRoots(ma.map((value) => -value))]
  const largest = (roots: ReadonlyArray<Root>): number => Math.max(0, ...roots.map((root) => Math.hypot(...root)))
  return {
    largest: { ar: largest(ofAr), ma: largest(ofMa) },
    separation: Math.min(separation(ofAr, ofMa), separation(ofMa, ofAr))
  }
}
