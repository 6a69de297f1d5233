import type { QuasiLikelihood } from "@effect-garch/distributions/QuasiLikelihood"
import type { Qmle } from "../../Qmle.js"
import { Arena, blockLengthFor, load, operations } from "../columns/columns.js"
import { termsOf } from "../kernels/terms.js"

/** Σ log f(z/η) − log(η·σ), on a series that has been filtered. */
export const logLikelihoodOf = (
  { residuals, volatilities }: Pick<Qmle, "residuals" | "volatilities">,
  likelihood: QuasiLikelihood,
  eta: number
): number => {
  const arena = new Arena(blockLengthFor(residuals.length, 0))
  const block = { x: arena.take(), h: arena.take(), xhPrime: arena.take() }
  const terms = termsOf(likelihood)
  let sum = -residuals.length * Math.log(eta)
  for (let offset = 0; offset < residuals.length; offset += arena.blockLength) {
    sum += terms(load(block.x, residuals, offset, arena.blockLength), block, eta)
    sum -= operations.sumLogs(load(block.x, volatilities, offset, arena.blockLength), block.x)
  }
  return sum
}
