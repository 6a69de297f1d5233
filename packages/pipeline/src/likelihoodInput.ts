import * as QuasiLikelihood from "@effect-garch/distributions/QuasiLikelihood"
import { shapeLimits } from "@effect-garch/estimators/checkLikelihoods"

type Family = keyof typeof shapeLimits

export type LikelihoodInput =
  | string
  | QuasiLikelihood.QuasiLikelihood
  | {
      readonly family: Family | "gaussian" | "mixture"
      readonly shape?: number | null | undefined
      readonly skew?: number | undefined
    }

/** A likelihood, a way to find one, or a family whose shapes are to be estimated. */
export type LikelihoodChoice = QuasiLikelihood.QuasiLikelihood | "auto" | "mixture" | Family

const families: Readonly<Record<string, Family | "gaussian" | "mixture" | undefined>> = {
  t: "student-t",
  "skew-t": "skewed-t",
  gg: "generalized-gaussian",
  gaussian: "gaussian",
  mixture: "mixture"
}

/** The likelihood of a method when none is given. */
export const defaultLikelihood = (method: string): LikelihoodChoice =>
  method === "gaussian" ? QuasiLikelihood.gaussian : method === "unscaled" || method === "mle" ? "student-t" : "auto"

/** What a configuration's text or `{ family, shape, skew }` stands for, if anything. */
export const parseLikelihood = (input: LikelihoodInput): LikelihoodChoice | undefined => {
  if (input === "auto" || QuasiLikelihood.isQuasiLikelihood(input)) return input
  if (typeof input === "string") {
    const [name, numbers] = input.split(":")
    const [shape, skew, ...others] = numbers?.split(",").map((text) => Number(text.trim() || Number.NaN)) ?? []
    const family = families[name]
    return family && others.length === 0 ? parseLikelihood({ family, shape, skew }) : undefined
  }
  const { family, shape = null, skew } = input
  if ((skew !== undefined) !== (family === "skewed-t" && shape !== null)) return undefined
  if (shape === null) return family === "gaussian" ? QuasiLikelihood.gaussian : family
  if (family === "gaussian" || family === "mixture") return undefined
  if (!(shape > shapeLimits[family].above && shape <= shapeLimits[family].most)) return undefined
  if (skew !== undefined) return Math.abs(skew) < 1 ? QuasiLikelihood.skewedT(shape, skew) : undefined
  return family === "student-t" ? QuasiLikelihood.studentT(shape) : QuasiLikelihood.generalizedGaussian(shape)
}
