/** Sets of candidate likelihoods. */
import * as QuasiLikelihood from "@effect-garch/distributions/QuasiLikelihood"

/** Candidates for `chooseLikelihood` and `mixLikelihoods`. */
export type Pool = ReadonlyArray<QuasiLikelihood.QuasiLikelihood>

const studentTs: Pool = [2.5, 3, 3.5, 4, 4.5, 5, 6, 7, 8, 9, 10, 12, 15, 20, 30].map(QuasiLikelihood.studentT)

const generalizedGaussians = (count: number): Pool =>
  Array.from({ length: count }, (_, index) => QuasiLikelihood.generalizedGaussian((index + 2) / 5))

/** The default: Student's t from 2.5 to 30 degrees of freedom, and generalised Gaussians from 0.4 to 4 in steps of 0.2. */
export const standard: Pool = [...studentTs, ...generalizedGaussians(19)]

const skews = [0.1, 0.2, 0.3, 0.4, 0.5, 0.7]

/** The default, and Hansen's skewed t at eight degrees of freedom from 3 to 100 and six skews to each side. */
export const skewed: Pool = [
  ...standard,
  ...[3, 4, 5, 7, 10, 15, 30, 100].flatMap((shape) =>
    [-1, 1].flatMap((side) => skews.map((skew) => QuasiLikelihood.skewedT(shape, side * skew)))
  )
]

/** The pool of the paper's section 4.1, whose generalised Gaussians stop at 1 so that none needs a fourth moment. */
export const heavyTailed: Pool = [...studentTs, ...generalizedGaussians(4)]
