import { logGamma } from "@effect-garch/support/special"
import * as Schema from "effect/Schema"
import type { Family, PowerForm, Shape } from "./Family.js"
import { gaussian } from "./gaussian.js"

/** Beyond these limits the constants overflow. */
const power: Shape = {
  name: "shape",
  isValid: (value) => value > 0.05 && value <= 20,
  rule: "above 0.05 and at most 20",
  valueAt: Math.exp,
  slopeAt: Math.exp,
  scaleAt: () => 1,
  low: Math.log(0.2),
  high: Math.log(10),
  start: Math.log(1.4)
}

const form = (shape: number): PowerForm => {
  if (shape === 2) return gaussian.form()
  const logRatio = logGamma(3 / shape) - logGamma(1 / shape)
  const constant = Math.log(shape / 2) + 0.5 * logRatio - logGamma(1 / shape)
  return { kind: "power", constant, factor: Math.exp(0.5 * shape * logRatio), shape: shape / 2 }
}

const Spec = Schema.Struct({ family: Schema.Literal("generalized-gaussian"), shape: Schema.Finite })

export const generalizedGaussian = {
  Spec,
  abbreviation: "gg",
  shapes: [power],
  example: [1.2],
  density: (shape) => {
    const { constant, factor } = form(shape)
    return {
      logDensity: (x) => constant - factor * Math.abs(x) ** shape,
      h: (x) => -shape * factor * Math.abs(x) ** shape,
      xhPrime: (x) => -shape * shape * factor * Math.abs(x) ** shape
    }
  },
  form,
  describe: (shape) => `generalised Gaussian with shape ${shape}`,
  chart: { title: "Generalised Gaussian", x: { label: "Shape (2 is the Gaussian)" } }
} satisfies Family
