import { logGamma } from "@effect-garch/support/special"
import * as Schema from "effect/Schema"
import type { Density, Family, Shape, StudentForm } from "./Family.js"

/** Beyond 1e6 the density is Gaussian to all digits. The position is 1/ν. */
export const degreesOfFreedom: Shape = {
  name: "shape",
  isValid: (value) => value > 2 && value <= 1e6,
  rule: "above 2 and at most 1e6",
  valueAt: (position) => 1 / position,
  slopeAt: (position) => -1 / (position * position),
  scaleAt: (position) => Math.min(0.5 - position, 0.05 + position),
  low: 1 / 500,
  high: 1 / 2.05,
  start: 1 / 6
}

const form = (shape: number): StudentForm => {
  const spread = shape - 2
  const constant = logGamma((shape + 1) / 2) - logGamma(shape / 2) - 0.5 * Math.log(Math.PI * spread)
  return { kind: "student", constant, factor: (shape + 1) / 2, mode: 0, left: spread, right: spread }
}

export const studentDensity = ({ constant, factor, mode, left, right }: StudentForm): Density => {
  const spread = (x: number): number => (x < mode ? left : right)
  const ratio = (x: number): number => ((x - mode) * (x - mode)) / spread(x)
  // Both are written so that they reach their limits, not NaN, when x² overflows.
  return {
    logDensity: (x) => constant - factor * Math.log1p(ratio(x)),
    h: (x) => -2 * factor * (Number.isFinite(x) ? x / (spread(x) / (x - mode) + (x - mode)) : Math.sign(x) ** 2),
    xhPrime: (x) => {
      const rest = 1 / (1 + ratio(x))
      return rest === 0 ? 0 : (-2 * factor * x * rest * (2 * rest * x - mode)) / spread(x)
    }
  }
}

const Spec = Schema.Struct({ family: Schema.Literal("student-t"), shape: Schema.Finite })

export const studentT = {
  Spec,
  abbreviation: "t",
  shapes: [degreesOfFreedom],
  example: [4],
  density: (shape) => studentDensity(form(shape)),
  form,
  describe: (shape) => `Student's t with ${shape} degrees of freedom`,
  chart: { title: "Student's t", x: { label: "Degrees of freedom", type: "log" } }
} satisfies Family
