/** The assets' residuals as scenarios: each day's are decorrelated under that day's R, and recoloured under another. */

import { cholesky, entry, rowStart, solveLower, type Triangle, tabulate } from "@effect-garch/support/triangle"
import { dotAt } from "@effect-garch/support/vectors"
import * as Work from "@effect-garch/support/Work"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import { CollinearAssets } from "../../errors.js"
import { canonicalOrder, correlationOf, type Dcc, isConstant, type Residuals, run } from "./dcc.js"

/** Uncorrelated shocks, day after day, each day's assets in `order`. */
export interface JointShocks {
  readonly order: ReadonlyArray<number>
  readonly values: Float64Array
}

/** A Cholesky factor depends on the order of the assets, so it is always taken in the canonical one. */
const factorOf = (correlation: Triangle, order: ReadonlyArray<number>): Triangle | undefined =>
  cholesky(tabulate(order.length, (i, j) => entry(correlation, order[i], order[j])))

/** A factor costs the cube of the number of assets, so it serves one more day for every so many. R moves little in a few days. */
const ASSETS_FOR_EACH_DAY = 40

function* solveEachDay(dcc: Dcc, residuals: Residuals): Work.Work<Either.Either<JointShocks, CollinearAssets>> {
  const count = residuals.length
  const order = canonicalOrder(residuals)
  const values = new Float64Array(count * residuals[0].length)
  const lifetime = isConstant(dcc) ? Number.POSITIVE_INFINITY : Math.ceil(count / ASSETS_FOR_EACH_DAY)
  let factor: Triangle | undefined
  let isSingular = false
  yield* run(dcc, dcc.target, residuals, (day, z, state) => {
    if (day % lifetime === 0) factor = factorOf(correlationOf(state, dcc.shrinkage), order)
    const today = values.subarray(day * count, (day + 1) * count)
    for (let k = 0; k < count; k++) today[k] = z[order[k]]
    if (factor === undefined) isSingular = true
    else solveLower(factor, today)
  })
  return isSingular ? Either.left(new CollinearAssets({ assets: [] })) : Either.right({ order, values })
}

export const decorrelate = (dcc: Dcc, residuals: Residuals): Effect.Effect<JointShocks, CollinearAssets> =>
  Effect.flatten(Work.run(() => solveEachDay(dcc, residuals)))

/** Each asset's residuals as they would have been under `correlation`. */
export const recolor = (
  { order, values }: JointShocks,
  correlation: Triangle
): Either.Either<Residuals, CollinearAssets> => {
  const count = order.length
  const factor = factorOf(correlation, order)
  if (factor === undefined) return Either.left(new CollinearAssets({ assets: [] }))
  const columns = new Array<Float64Array>(count)
  for (let k = 0; k < count; k++) {
    const column = new Float64Array(values.length / count)
    for (let day = 0; day < column.length; day++) column[day] = dotAt(factor, rowStart(k), values, day * count, k + 1)
    columns[order[k]] = column
  }
  return Either.right(columns)
}
