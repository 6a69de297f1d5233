/** The ways to name a likelihood in a configuration. */

import {
  families,
  familyOf,
  invalidShapeOf,
  labelOf,
  memberOf,
  nameOf,
  type ShapedName,
  valuesOf
} from "@effect-garch/distributions/families/registry"
import * as QuasiLikelihood from "@effect-garch/distributions/QuasiLikelihood"
import { withRule } from "@effect-garch/support/options"
import * as Schema from "effect/Schema"

export type LikelihoodInput =
  | string
  | QuasiLikelihood.QuasiLikelihood
  | {
      readonly family: ShapedName | "gaussian" | "mixture"
      readonly shape?: number | null | undefined
      readonly skew?: number | undefined
    }

/** A likelihood, a way to find one, or a family whose shapes are to be estimated. */
export type LikelihoodChoice = QuasiLikelihood.QuasiLikelihood | "auto" | "mixture" | ShapedName

/** Whether the likelihood is to be found among a pool. */
export const isSearch = (choice: LikelihoodChoice | undefined) => choice === "auto" || choice === "mixture"

/** Whether it is the Gaussian by that name, and not as a member of another family. */
export const namesGaussian = (choice: LikelihoodChoice | undefined): boolean =>
  typeof choice === "object" && choice.spec.family === "gaussian"

/** Whether it is a family, whose shapes are to be estimated. */
export const lacksShape = (choice: LikelihoodChoice | undefined) => typeof choice === "string" && !isSearch(choice)

/** A member of a family that was named without its shapes. */
export const exampleOf = (choice: LikelihoodChoice | undefined): string | undefined => {
  const family = typeof choice === "string" ? familyOf({ family: choice }) : undefined
  return family && labelOf(family, family.example)
}

/** What a configuration's text or `{ family, shape, skew }` stands for, if anything. */
export const parseLikelihood = (input: LikelihoodInput): LikelihoodChoice | undefined => {
  if (input === "auto" || input === "mixture" || QuasiLikelihood.isQuasiLikelihood(input)) return input
  if (typeof input === "string") {
    const [abbreviation, numbers] = input.split(":")
    const [shape, skew, ...others] = numbers?.split(",").map((text) => Number(text.trim() || Number.NaN)) ?? []
    const family = families.find((each) => each.abbreviation === abbreviation)
    return family && others.length === 0 ? parseLikelihood({ family: nameOf(family), shape, skew }) : undefined
  }
  const given = [input.shape, input.skew].filter((value) => typeof value === "number").length
  if (given === 0) return input.family === "gaussian" ? QuasiLikelihood.gaussian : input.family
  const family = familyOf(input)
  return family?.shapes.length === given && !invalidShapeOf(input) ? memberOf(family, valuesOf(input)) : undefined
}

/** A likelihood made in code. It has no JSON form. */
const Custom = Schema.declare(QuasiLikelihood.isQuasiLikelihood, {
  description: "A likelihood made in code, which JSON cannot express.",
  jsonSchema: { type: "object", not: {} },
  arbitrary: () => (fc) => fc.constant(QuasiLikelihood.gaussian)
})

const FamilyAndShape = Schema.Struct({
  family: Schema.Literal(...families.map(nameOf), "mixture"),
  shape: Schema.optional(Schema.NullOr(Schema.Finite)),
  skew: Schema.optional(Schema.Finite)
})

const decimal = "([0-9]+\\.?[0-9]*|\\.[0-9]+)"
const patterns = families.map(({ abbreviation, shapes }) => {
  const numbers = shapes.map(({ name }) => (name === "skew" ? `[+-]?${decimal}` : decimal))
  return shapes.length === 0 ? abbreviation : `${abbreviation}(:${numbers.join()})?`
})
const Text = Schema.String.pipe(Schema.pattern(new RegExp(`^(auto|mixture|${patterns.join("|")})$`)))

const shaped = families.filter(({ shapes }) => shapes.length > 0)

/** For help and messages: an example of each family, the names that need a shape, and what each shape must be. */
export const likelihoodNames = {
  fixed: families.map((family) => labelOf(family, family.example)).join(", "),
  bare: shaped.map(({ abbreviation }) => abbreviation).join(", "),
  rules: shaped
    .map(
      ({ abbreviation, shapes }) =>
        `a ${abbreviation} ${shapes.map(({ name, rule }) => `${name} ${rule}`).join(" with a ")}`
    )
    .join("; or ")
}

const likelihoodThat = (accepts: (input: LikelihoodInput) => boolean, choices: string) =>
  Schema.Union(Text, Custom, FamilyAndShape)
    .annotations({ title: "Likelihood" })
    .pipe(Schema.filter(accepts), withRule(`must be ${choices} or { family, shape }, with ${likelihoodNames.rules}`))

export const Likelihood = likelihoodThat(
  (input) => parseLikelihood(input) !== undefined,
  `auto, mixture, ${likelihoodNames.fixed}, ${likelihoodNames.bare}`
)

export const FixedLikelihood = likelihoodThat(
  (input) => typeof parseLikelihood(input) === "object",
  `one likelihood, such as ${likelihoodNames.fixed}`
)
