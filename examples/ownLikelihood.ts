/** A likelihood of your own, under a property test. Run with `npx tsx examples/ownLikelihood.ts`. */
import assert from "node:assert/strict"
import * as Effect from "effect/Effect"
import * as fc from "effect/FastCheck"
import { fit } from "effect-garch"
import { QuasiLikelihood } from "effect-garch/distributions"
import { estimateScale } from "effect-garch/estimators"
import { checkLikelihood } from "effect-garch/inference"
import { sampleReturns } from "./prices.js"

// The logistic density. Its variance is not 1, and need not be: η absorbs the scale.
const logistic = QuasiLikelihood.make({
  name: "logistic",
  logDensity: (x) => -Math.abs(x) - 2 * Math.log1p(Math.exp(-Math.abs(x))),
  h: (x) => -x * Math.tanh(x / 2),
  xhPrime: (x) => -x * Math.tanh(x / 2) - (x / Math.cosh(x / 2)) ** 2 / 2
})

// Its derivatives are right, and it meets the conditions of Lemma 2.
assert.deepEqual(checkLikelihood(logistic).violations, [])

// On any residuals, η solves the score equation.
const residuals = fc.array(fc.double({ min: 0.01, max: 20, noNaN: true }), { minLength: 10 })
const solvesScoreEquation = fc.property(residuals, (sample) => {
  const eta = Effect.runSync(estimateScale(sample, logistic))
  return Math.abs(sample.reduce((sum, x) => sum + 1 + logistic.h(x / eta), 0)) < 1e-9
})
fc.assert(solvesScoreEquation, { seed: 1 })

const result = await Effect.runPromise(
  Effect.flatMap(sampleReturns, (returns) => fit(returns, { likelihood: logistic }))
)
console.log(`η = ${result.eta.estimate.toFixed(4)}, A = ${result.efficiency.A.toFixed(4)}`)
