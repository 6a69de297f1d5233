/** A family of likelihoods while its shapes are estimated with the rest of the model. */
import type { Family } from "@effect-garch/distributions/families/Family"
import { memberOf } from "@effect-garch/distributions/families/registry"
import type { QuasiLikelihood } from "@effect-garch/distributions/QuasiLikelihood"

export type { Family }

export const memberAt = (family: Family, positions: ReadonlyArray<number>): QuasiLikelihood =>
  memberOf(
    family,
    family.shapes.map(({ valueAt }, index) => valueAt(positions[index]))
  )

/** Central differences over this share of a shape's scale balance rounding against the neglected terms. */
export const differenceShare = 2e-4

/** For each shape, the step of its central differences and the members that lie a step to each side. */
export const neighbours = (family: Family, positions: ReadonlyArray<number>) =>
  family.shapes.map(({ scaleAt }, index) => {
    const step = differenceShare * scaleAt(positions[index])
    const [below, above] = [-step, step].map((by) => memberAt(family, positions.with(index, positions[index] + by)))
    return { step, below, above }
  })
