// Apart from theoremFour.ts, whose declarations name a library that is not installed with the package.

/** The moments of the shocks: an `Efficiency` with its η, or a `PopulationEfficiency` whose figures are finite. */
export interface Moments {
  readonly eta: number
  readonly A: number
  readonly gaussianA: number
  readonly crossMoment: number
  /** A for the true density, if that is known. */
  readonly mleA?: number | null
}
