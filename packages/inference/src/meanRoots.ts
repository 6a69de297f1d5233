/** The inverse roots of an ARMA mean, which lie inside the unit circle. */
import type { MeanCoefficients } from "@effect-garch/garch-model/MeanModel"
import { EigenvalueDecomposition, Matrix } from "ml-matrix"

type Root = readonly [real: number, imaginary: number]

/** The λ in 1 − Σ cᵢ·zⁱ = Π (1 − λz): the eigenvalues of the companion matrix. */
const inverseRoots = (coefficients: ReadonlyArray<number>): Array<Root> => {
  if (coefficients.length === 0) return []
  const companion = coefficients.map((_, i) => coefficients.map((value, j) => (i === 0 ? value : Number(i === j + 1))))
  const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(new Matrix(companion))
  return realEigenvalues.map((real, i) => [real, imaginaryEigenvalues[i]])
}

/** |λ − κ|/|1 − λκ̄|. Such a pair adds about n/2 times its square to the log-likelihood, over none. */
const distance = ([a, b]: Root, [c, d]: Root): number =>
  Math.hypot(a - c, b - d) / Math.hypot(1 - a * c - b * d, a * d - b * c)

/** The largest size of a root on each side, and the least distance between an AR and an MA root. */
export const meanRoots = ({ ar = [], ma = [] }: MeanCoefficients<number>) => {
  const [ofAr, ofMa] = [inverseRoots(ar), inverseRoots(ma.map((value) => -value))]
  const largest = (roots: ReadonlyArray<Root>): number => Math.max(0, ...roots.map((root) => Math.hypot(...root)))
  return {
    largest: { ar: largest(ofAr), ma: largest(ofMa) },
    leastDistance: Math.min(...ofAr.flatMap((one) => ofMa.map((other) => distance(one, other))))
  }
}
