import type { Parameters } from "../Parameters.js"
import * as Recursion from "../Recursion.js"
import { Cursor } from "./Cursor.js"

/** The mean log growth of the recursion without ω along the given innovations: −∞ if it dies out. */
export const growthRate = (parameters: Parameters, innovations: ArrayLike<number>): number => {
  const cursor = new Cursor({ ...parameters, omega: 0 }, Recursion.initial(parameters, 1))
  let logGrowth = 0
  const normalize = (): void => {
    const { squaredShocks, negativeSquaredShocks, variances } = cursor.state
    const size = Math.max(...squaredShocks, ...variances)
    const shrink = (values: ReadonlyArray<number>): Array<number> => values.map((value) => value / (size || 1))
    cursor.reset({
      squaredShocks: shrink(squaredShocks),
      negativeSquaredShocks: shrink(negativeSquaredShocks),
      variances: shrink(variances)
    })
    logGrowth += Math.log(size)
  }
  for (let t = 0; t < innovations.length; t++) {
    cursor.observe(Math.sqrt(cursor.variance) * innovations[t])
    if (cursor.variance > 1e100 || (cursor.variance < 1e-100 && cursor.variance > 0)) normalize()
  }
  normalize()
  return logGrowth / innovations.length
}
