import {
  families,
  familyOf,
  invalidShapeOf,
  memberOf,
  nameOf,
  type ShapedName,
  valuesOf
} from "@effect-garch/distributions/families/registry"
import * as QuasiLikelihood from "@effect-garch/distributions/QuasiLikelihood"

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

/** Whether it is a family, whose shapes are to be estimated. */
export const lacksShape = (choice: LikelihoodChoice | undefined) => typeof choice === "string" && !isSearch(choice)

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
