import * as Schema from "effect/Schema"
import type { Family } from "./Family.js"

const constant = -0.5 * Math.log(2 * Math.PI)

const Spec = Schema.Struct({ family: Schema.Literal("gaussian"), shape: Schema.Null })

export const gaussian = {
  Spec,
  abbreviation: "gaussian",
  shapes: [],
  example: [],
  density: () => ({ logDensity: (x) => constant - 0.5 * x * x, h: (x) => -x * x, xhPrime: (x) => -2 * x * x }),
  form: () => ({ kind: "power", constant, factor: 0.5, shape: 1 }),
  describe: () => "Gaussian"
} satisfies Family
