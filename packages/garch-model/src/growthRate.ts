/** How fast the recursion grows without ω: the Lyapunov exponent of its level. */
import type { InnovationLaw } from "@effect-garch/distributions/InnovationLaw"
import * as Struct from "effect/Struct"
import { meanKeys } from "./Coefficients.js"
import { Cursor } from "./Cursor.js"
import { dynamicsOf } from "./dynamics.js"
import type * as Law from "./Law.js"
import type { Parameters } from "./Parameters.js"

const withoutIntercept = (parameters: Parameters) => new Cursor({ ...Struct.omit(parameters, ...meanKeys), omega: 0 })

/** The mean log growth along the given shocks, as they are: −∞ if the level dies out. */
export const growthRate = (parameters: Parameters, shocks: Exclude<Law.Shocks, number>): number => {
  const cursor = withoutIntercept(parameters)
  if (cursor.model.definition.power === null) return Math.log(dynamicsOf(parameters, shocks).decayRate)
  const { residuals } = shocks
  const regressors = parameters.xi?.map(() => 0)
  let logGrowth = 0
  const normalize = (): void => {
    const size = Math.max(...cursor.memory)
    cursor.reset(cursor.memory.map((value) => value / (size || 1)))
    logGrowth += Math.log(size)
  }
  cursor.reset(cursor.memory.fill(1))
  for (let t = 0; t < residuals.length; t++) {
    const { variance } = cursor
    for (let j = 0; regressors && j < regressors.length; j++)
      regressors[j] = variance * (shocks.regressors?.[j].ratios[t] ?? 1)
    cursor.observe(Math.sqrt(variance) * residuals[t], regressors)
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
