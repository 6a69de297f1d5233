/** Variance targeting (Engle and Mezrich, 1996): ω is set so that the model's mean variance is the sample's. */
import type { Fault } from "@effect-garch/support/options"
import { add, average, multiply, subtract } from "./Expression.js"
import { equations } from "./equations/registry.js"
import { perModel } from "./perModel.js"
import type { VarianceModel } from "./VarianceModel.js"

/**
 * ω = s² − Σ weight·(the sample mean of its term), where the mean of σ² is taken to be s², the first news' mean. For GJR
 * that is s²·(1 − α − κ·γ − β), with κ the falls' share of s².
 */
export const varianceTarget = perModel(({ definition, news }: VarianceModel) => {
  const meanSquare = average(news[0].value)
  const explained = definition.components[0].terms.map(({ coefficient, source }) =>
    multiply(coefficient, source === "itself" ? meanSquare : average(source.value))
  )
  return subtract(meanSquare, add(...explained))
})

export const findTargetConflict = (
  { equation, definition, symbols }: VarianceModel,
  fixed: Readonly<Record<string, number>>
): Fault | undefined => {
  const refuse = (reason: string): Fault => ({ option: "targetVariance", reason })
  if (!equation.canTargetVariance) {
    const those = equations.flatMap(({ name, canTargetVariance }) => (canTargetVariance ? [name] : []))
    return refuse(`applies only to the models ${those.join(" and ")}, whose omega follows from the sample's variance`)
  }
  if (definition.components[0].constant !== symbols[0]) return refuse("needs an omega that is the same on every day")
  return "omega" in fixed ? refuse("sets omega, which is also fixed. Leave out one of them") : undefined
}
