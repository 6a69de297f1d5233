/**
 * The true distributions g of the shocks, with mean 0 and variance 1, to draw from and integrate against.
 *
 * @example
 * ```ts
 * import * as Effect from "effect/Effect"
 * import { InnovationLaw, RandomStream } from "effect-garch/distributions"
 *
 * const law = Effect.runSync(InnovationLaw.parse("t:5"))
 * console.log(law.expect((x) => x ** 4)) // 9
 * console.log(law.sample(RandomStream.make(1), 3))
 * ```
 */
import * as Effect from "effect/Effect"
import * as ParseResult from "effect/ParseResult"
import * as Schema from "effect/Schema"
import * as Laws from "./internal/laws.js"
import { transformedStable } from "./internal/stable.js"
import type { QuasiLikelihood } from "./QuasiLikelihood.js"
import type { RandomStream } from "./RandomStream.js"

const numberThat = (holds: (x: number) => boolean, rule: string) =>
  Schema.Finite.pipe(Schema.filter((x) => holds(x) || rule))

const Degrees = numberThat((x) => x > 2 && x <= 1e6, "the degrees of freedom must be above 2 and at most 1e6")

/** A distribution of the shocks, described as plain data. */
export const Spec = Schema.Union(
  Schema.Struct({ family: Schema.Literal("gaussian") }),
  Schema.Struct({ family: Schema.Literal("student-t"), shape: Degrees }),
  Schema.Struct({
    family: Schema.Literal("generalized-gaussian"),
    shape: numberThat((x) => x >= 0.05 && x <= 100, "the shape must be from 0.05 to 100")
  }),
  Schema.Struct({
    family: Schema.Literal("skewed-t"),
    shape: Degrees,
    skew: numberThat((x) => Math.abs(x) < 1, "the skew must be strictly between -1 and 1")
  }),
  Schema.Struct({ family: Schema.Literal("gumbel") }),
  Schema.Struct({
    family: Schema.Literal("gamma"),
    shape: numberThat((x) => x >= 3 && x <= 1000, "the shape must be from 3 to 1000")
  }),
  Schema.Struct({
    family: Schema.Literal("transformed-stable"),
    shape: numberThat((x) => x > 1 && x < 2, "the index must be strictly between 1 and 2")
  }),
  Schema.Struct({
    family: Schema.Literal("empirical"),
    values: Schema.Array(Schema.Finite).pipe(
      Schema.filter((values) => values.some((x) => x !== values[0]) || "it needs at least two different values")
    )
  })
)
export type Spec = typeof Spec.Type

/** A distribution with mean 0 and variance 1. */
export interface InnovationLaw {
  readonly spec: Spec
  /** `n` independent draws, which advance the stream. */
  readonly sample: (stream: RandomStream, n: number) => Float64Array
  /** E fn(ε), infinite where it diverges in a tail. `fn` should be smooth except at 0. */
  readonly expect: (fn: (x: number) => number) => number
  /** E|ε|^p is finite exactly when p is below this number, which is `Infinity` for thin tails. */
  readonly tailIndex: number
  /** The true density as a likelihood, for the MLE. The transformed stable and empirical laws have none. */
  readonly density: QuasiLikelihood | null
}

/** The name of a distribution of the shocks is unknown, or its shape is out of range. `reason` says what to correct. */
export class InvalidLaw extends Schema.TaggedError<InvalidLaw>()("InvalidLaw", {
  law: Schema.String,
  reason: Schema.String
}) {
  override get message(): string {
    return `Cannot use the innovation distribution ${JSON.stringify(this.law)}: ${this.reason}.`
  }
}

/** The laws that have a formula: the name that a label gives each, and how many shapes follow it. */
const formulas = {
  gaussian: { abbreviation: "gaussian", shapes: 0, make: Laws.gaussian },
  "student-t": { abbreviation: "t", shapes: 1, make: Laws.studentT },
  "generalized-gaussian": { abbreviation: "gg", shapes: 1, make: Laws.generalizedGaussian },
  "skewed-t": { abbreviation: "skew-t", shapes: 2, make: Laws.skewedT },
  gumbel: { abbreviation: "gumbel", shapes: 0, make: Laws.gumbel },
  gamma: { abbreviation: "gamma", shapes: 1, make: Laws.gamma },
  "transformed-stable": { abbreviation: "stable", shapes: 1, make: transformedStable }
}

const shapeKeys = ["shape", "skew"]
const shapesOf = (spec: Spec): Array<number> => shapeKeys.map((key) => Reflect.get(spec, key))

const lawOf = (spec: Spec): Laws.Law => {
  if (spec.family === "empirical") return Laws.empirical(spec.values)
  const [shape, skew] = shapesOf(spec)
  return formulas[spec.family].make(shape, skew)
}

const fromValidSpec = (spec: Spec): InnovationLaw => {
  const { draw, ...rest } = lawOf(spec)
  const sample = (stream: RandomStream, n: number): Float64Array => {
    const draws = new Float64Array(Math.max(0, n))
    for (let i = 0; i < draws.length; i++) draws[i] = draw(stream)
    return draws
  }
  return { spec, sample, ...rest }
}

const validate = (spec: unknown, law: string): Effect.Effect<Spec, InvalidLaw> =>
  Effect.mapError(
    Schema.decodeUnknown(Spec, { onExcessProperty: "error" })(spec),
    (error) => new InvalidLaw({ law, reason: ParseResult.ArrayFormatter.formatErrorSync(error)[0].message })
  )

/** A short name, as the command line writes it, such as `gaussian`, `t:5`, `skew-t:7,0.5`, `gamma:12` or `empirical`. */
export const label = (spec: Spec): string => {
  const formula = spec.family === "empirical" ? undefined : formulas[spec.family]
  return formula?.shapes ? `${formula.abbreviation}:${shapesOf(spec).slice(0, formula.shapes).join()}` : spec.family
}

const specFromText = (text: string): Effect.Effect<Spec, InvalidLaw> => {
  const [, name, list] = /^([a-z-]+)(?::(.*))?$/.exec(text.trim().toLowerCase()) ?? []
  const numbers = list?.split(",").map(Number) ?? []
  const [family] =
    Object.entries(formulas).find(([, each]) => each.abbreviation === name && each.shapes === numbers.length) ?? []
  const spec = family && { family, ...Object.fromEntries(numbers.map((value, i) => [shapeKeys[i], value])) }
  return spec === undefined || !numbers.every(Number.isFinite) || /(^|,)\s*$/.test(list ?? "0")
    ? new InvalidLaw({
        law: text,
        reason: "write it like gaussian, t:5, gg:1, skew-t:7,0.5, gumbel, gamma:12 or stable:1.5"
      })
    : validate(spec, text)
}

/** The standard normal distribution. */
export const gaussian: InnovationLaw = fromValidSpec({ family: "gaussian" })

/**
 * The distribution that a `Spec` describes. `skewed-t` is Hansen's, whose right tail is the heavy one when the skew is
 * positive. `gumbel` and `gamma` lean to the right too, with thin tails. `transformed-stable` is the signed square root
 * of a skewed stable variable: it has two modes and no fourth moment.
 */
export const make = (spec: Spec): Effect.Effect<InnovationLaw, InvalidLaw> =>
  Effect.map(validate(spec, String(label(spec))), fromValidSpec)

/** The distribution that a `label` names. */
export const parse = (text: string): Effect.Effect<InnovationLaw, InvalidLaw> =>
  Effect.map(specFromText(text), fromValidSpec)

/** The distribution that draws from the given values, such as a fit's residuals, once they are centred and scaled. */
export const empirical = (values: ArrayLike<number>): Effect.Effect<InnovationLaw, InvalidLaw> =>
  make({ family: "empirical", values: Array.from(values) })
