/** How fast the recursion grows without ω: the Lyapunov exponent of its level. */
import type { InnovationLaw } from "@effect-garch/distributions/InnovationLaw"
import * as Struct from "effect/Struct"
import { meanKeys } from "./Coefficients.js"
import { Cursor } from "./Cursor.js"
import { dynamicsOf, lawOf } from "./dynamics.js"
import type * as Law from "./Law.js"
import type { Parameters } from "./Parameters.js"
import { RegressorPath } from "./RegressorLaw.js"
import * as VarianceModel from "./VarianceModel.js"

const withoutIntercept = (parameters: Parameters) => new Cursor({ ...Struct.omit(parameters, ...meanKeys), omega: 0 })

const meanLog = (shocks: ArrayLike<number>, rest: number, onFall: number, onRise: number): number => {
  let sum = 0
  for (let t = 0; t < shocks.length; t++)
    sum += Math.log(rest + (shocks[t] < 0 ? onFall : onRise) * shocks[t] * shocks[t])
  return sum / shocks.length
}

/** The mean log growth along the given shocks, as they are: −∞ if the level dies out. */
export const growthRate = (parameters: Parameters, shocks: Exclude<Law.Shocks, number>): number => {
  const { residuals } = shocks
  const { equation, form, definition } = VarianceModel.ofParameters(parameters)
  if (definition.power === null) return Math.log(dynamicsOf(parameters, shocks).decayRate)
  const hasOneLag = form.p === 1 && form.q <= 1 && form.regressors === 0 && !equation.longMemory
  if (equation.needsOnlyNegativeShare && hasOneLag) {
    // Each shock multiplies the level by β plus a weight times its square, and that weight depends only on its sign.
    const [beta = 0] = parameters.beta
    const weightOf = (negativeShare: number) => Math.max(dynamicsOf(parameters, negativeShare).persistence - beta, 0)
    return meanLog(residuals, beta, weightOf(1), weightOf(0))
  }
  const cursor = withoutIntercept(parameters)
  // Like ω, the part of a regressor that does not move with the level plays no part in its growth.
  const laws = lawOf(parameters, shocks).regressors.map((law) => ({ ...law, intercept: 0, onLast: 0 }))
  const regressors = new RegressorPath(laws, cursor)
  let logGrowth = 0
  const normalize = (): void => {
    const size = Math.max(...cursor.memory)
    cursor.reset(cursor.memory.map((value) => value / (size || 1)))
    logGrowth += Math.log(size)
  }
  cursor.reset(cursor.memory.fill(1))
  for (let t = 0; t < residuals.length; t++) {
    cursor.observe(Math.sqrt(cursor.variance) * residuals[t], regressors.next(t))
    if (cursor.variance > 1e100 || (cursor.variance < 1e-100 && cursor.variance > 0)) normalize()
  }
  normalize()
  return logGrowth / residuals.length
}

/** E log of the factor on the level, if the level has one lag and that factor never vanishes. */
export const singleLagExponent = (parameters: Parameters, law: InnovationLaw): number | undefined => {
  const cursor = withoutIntercept(parameters)
  const { power, components } = cursor.model.definition
  if (power === null || components.length > 1 || components[0].terms.some(({ lag }) => lag > 1)) return undefined
  const regressors = parameters.xi?.map(() => 1)
  const factor = (shock: number): number => {
    cursor.components[0] = 1
    cursor.advance(cursor.newsAt(1, shock, regressors))
    return cursor.level
  }
  return factor(-1) > 0 && factor(1) > 0 ? law.expect((shock) => Math.log(factor(shock))) : undefined
}
