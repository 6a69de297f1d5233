/** What a model holds its estimates to: its equation's own ties, fixed values and a target for the variance. */
import type { Fault } from "@effect-garch/support/options"
import type { Ties } from "./Equation.js"
import { derivative, divide, of, substitute, subtract, zero } from "./Expression.js"
import { equations } from "./equations/registry.js"
import { type FixedValues, findFixConflict, withFullNames } from "./fixedValues.js"
import * as MeanModel from "./MeanModel.js"
import type { MeanOptions } from "./MeanTerm.js"
import { perValidModel } from "./markValid.js"
import * as VarianceModel from "./VarianceModel.js"
import { findTargetConflict, varianceTarget } from "./varianceTarget.js"

/** The keys of a `Model` that bear on its restrictions. */
export type Restricted = Parameters<typeof VarianceModel.of>[0] &
  MeanOptions & {
    readonly maxPersistence: number | null
    readonly fix?: FixedValues | undefined
    readonly targetVariance?: boolean | undefined
    readonly unrestricted?: boolean | undefined
  }

/** A model's fixed values, under names such as `beta1`. */
export const fixedValuesOf = (model: Restricted): FixedValues =>
  model.fix ? withFullNames(model.fix, [...MeanModel.of(model).names, ...VarianceModel.of(model).names]) : {}

/** Ties with one more value fixed. If a formula gave that coefficient, it is solved for a free one, in which it is linear. */
export const withFixed = (variance: VarianceModel.VarianceModel, ties: Ties, name: string, value: number): Ties => {
  const { names, symbols } = variance
  const rule = ties[name]
  const at = symbols.findLastIndex(
    (symbol, i) => typeof rule === "object" && rule.variables.has(symbol) && !(names[i] in ties)
  )
  if (typeof rule !== "object" || at < 0) return { ...ties, [name]: value }
  const rest = subtract(symbols[names.indexOf(name)], substitute(rule, symbols[at], zero))
  return { ...ties, [name]: value, [names[at]]: divide(rest, derivative(rule, symbols[at])) }
}

/** All of a model's ties, for its own equation or one nested in it. Undefined if it has none. */
export const tiesFor = (model: Restricted, variance: VarianceModel.VarianceModel): Ties | undefined => {
  const { ties } = variance.definition
  if (!model.fix && !model.targetVariance) return ties
  return Object.entries(fixedValuesOf(model)).reduce<Ties>(
    (all, [name, value]) => withFixed(variance, all, name, value),
    { ...ties, ...(model.targetVariance && { omega: varianceTarget(variance) }) }
  )
}

/**
 * Whether c times any volatility that the model allows is one that it allows too. The two steps are consistent without
 * that, but Theorems 4 and 5 need it. A fixed β keeps a model closed, and a fixed ω or α does not, unless it is 0.
 */
export const isClosedUnderScale = perValidModel((model: Restricted): boolean => {
  const { equation, names, symbols, rescale } = VarianceModel.of(model)
  if (equation.openUnderScale || model.targetVariance) return false
  return Object.entries(fixedValuesOf(model)).every(([name, value]) => {
    const at = names.indexOf(name)
    return at < 0 || substitute(rescale.outputs[at], symbols[at], of(value)).value === value
  })
})

/** Whether an equation has bounds that only its estimates are held to. */
const hasSafeguards = (variance: string): boolean =>
  VarianceModel.of({ variance, p: 1, q: 1 }).constraints.some(VarianceModel.isSafeguard)

/** The first restriction that has no meaning in a model whose orders are valid. */
export const findRestrictionConflict = (model: Restricted): Fault | undefined => {
  const variance = VarianceModel.of(model)
  const { name, isIntegrated } = variance.equation
  if (isIntegrated && model.maxPersistence !== null) {
    return { option: "maxPersistence", reason: `does not apply to the model ${name}, whose persistence is 1` }
  }
  if (model.unrestricted && !hasSafeguards(name)) {
    const those = equations.map((each) => each.name).filter(hasSafeguards)
    return { option: "unrestricted", reason: `applies only to ${those.join(" and ")}: ${name} has no bound to lift` }
  }
  const ofTarget = model.targetVariance ? findTargetConflict(variance, fixedValuesOf(model)) : undefined
  return ofTarget ?? (model.fix && findFixConflict(variance, MeanModel.of(model), model.fix))
}
