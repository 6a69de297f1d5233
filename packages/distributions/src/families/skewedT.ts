/** Hansen's (1994) skewed t: a t whose left half is stretched by 1 − λ and right half by 1 + λ, then standardised. */
import * as Schema from "effect/Schema"
import type { Family, Shape, StudentForm } from "./Family.js"
import { degreesOfFreedom, studentDensity, studentT } from "./studentT.js"

const skew: Shape = {
  name: "skew",
  isValid: (value) => Math.abs(value) < 1,
  rule: "strictly between -1 and 1",
  valueAt: (position) => position,
  slopeAt: () => 1,
  scaleAt: (position) => 1 - Math.abs(position),
  low: -0.99,
  high: 0.99,
  start: 0
}

const form = (shape: number, skew: number): StudentForm => {
  const { constant: logPeak, factor, left: spread } = studentT.form(shape)
  const mean = (4 * skew * Math.exp(logPeak) * spread) / (shape - 1)
  const variance = 1 + 3 * skew * skew - mean * mean
  return {
    kind: "student",
    constant: logPeak + 0.5 * Math.log(variance),
    factor,
    mode: 0 - mean / Math.sqrt(variance),
    left: (spread * (1 - skew) ** 2) / variance,
    right: (spread * (1 + skew) ** 2) / variance
  }
}

const Spec = Schema.Struct({ family: Schema.Literal("skewed-t"), shape: Schema.Finite, skew: Schema.Finite })

export const skewedT = {
  Spec,
  abbreviation: "skew-t",
  shapes: [degreesOfFreedom, skew],
  example: [7, -0.2],
  density: (shape, skew) => studentDensity(form(shape, skew)),
  form,
  describe: (shape, skew) => `skewed t with ${shape} degrees of freedom and skew ${skew}`,
  chart: { title: "Skewed t", x: { label: "Skew, each at its best degrees of freedom" } }
} satisfies Family
