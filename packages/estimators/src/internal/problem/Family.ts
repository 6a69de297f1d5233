/** Families of likelihoods whose shapes are estimated with the rest of the model. */
import * as QuasiLikelihood from "@effect-garch/distributions/QuasiLikelihood"

/** A shape is searched by its position on a scale where the log-likelihood is near a parabola. */
export interface Shape {
  readonly name: "shape" | "skew"
  readonly valueAt: (position: number) => number
  /** The derivative of `valueAt`. */
  readonly slopeAt: (position: number) => number
  /** The distance over which the density changes markedly. */
  readonly scaleAt: (position: number) => number
  readonly low: number
  readonly high: number
  readonly start: number
}

export interface Family {
  readonly shapes: ReadonlyArray<Shape>
  readonly make: (...values: ReadonlyArray<number>) => QuasiLikelihood.QuasiLikelihood
}

const degreesOfFreedom: Shape = {
  name: "shape",
  valueAt: (position) => 1 / position,
  slopeAt: (position) => -1 / (position * position),
  scaleAt: (position) => Math.min(0.5 - position, 0.05 + position),
  low: 1 / 500,
  high: 1 / 2.05,
  start: 1 / 6
}

const skew: Shape = {
  name: "skew",
  valueAt: (position) => position,
  slopeAt: () => 1,
  scaleAt: (position) => 1 - Math.abs(position),
  low: -0.99,
  high: 0.99,
  start: 0
}

const power: Shape = {
  name: "shape",
  valueAt: Math.exp,
  slopeAt: Math.exp,
  scaleAt: () => 1,
  low: Math.log(0.2),
  high: Math.log(10),
  start: Math.log(1.4)
}

export const families = {
  "student-t": { shapes: [degreesOfFreedom], make: QuasiLikelihood.studentT },
  "skewed-t": { shapes: [degreesOfFreedom, skew], make: QuasiLikelihood.skewedT },
  "generalized-gaussian": { shapes: [power], make: QuasiLikelihood.generalizedGaussian }
} satisfies Record<string, Family>

export const memberAt = ({ shapes, make }: Family, positions: ReadonlyArray<number>): QuasiLikelihood.QuasiLikelihood =>
  make(...shapes.map(({ valueAt }, index) => valueAt(positions[index])))

/** Central differences over this share of a shape's scale balance rounding against the neglected terms. */
const differenceShare = 2e-4

/** For each shape, the step of its central differences and the members that lie a step to each side. */
export const neighbours = (family: Family, positions: ReadonlyArray<number>) =>
  family.shapes.map(({ scaleAt }, index) => {
    const step = differenceShare * scaleAt(positions[index])
    const [below, above] = [-step, step].map((by) => memberAt(family, positions.with(index, positions[index] + by)))
    return { step, below, above }
  })
