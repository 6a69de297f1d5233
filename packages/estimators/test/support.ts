import { assert } from "@effect/vitest"
import { InnovationLaw, QuasiLikelihood } from "@effect-garch/distributions"
import { simulate } from "@effect-garch/garch-model"
import * as Effect from "effect/Effect"
import * as fc from "effect/FastCheck"
import { between, plainVariances } from "../../garch-model/test/support.js"

export const truth = { mu: 0.05, omega: 0.05, alpha: [0.1], beta: [0.85] }

export const lawOf = (label) => Effect.runSync(InnovationLaw.parse(label))

export const simulated = ({ law = "t:6", n = 1500, seed = 1, parameters = truth } = {}) =>
  Effect.runSync(simulate(parameters, { n, seed, innovation: lawOf(law) })).returns

export const seeds = fc.integer({ min: 0, max: 1e6 })

export const laws = fc.constantFrom("gaussian", "t:3", "t:6", "gg:0.7", "gg:4", "skew-t:6,-0.5", "stable:1.6")

const steepness = (x) => (x < 0 ? 2.5 : 1.5)

/** An asymmetric likelihood that no kernel knows: a hyperbolic density that falls faster on the left. */
export const lopsided = QuasiLikelihood.make({
  name: "lopsided",
  logDensity: (x) => steepness(x) * (1 - Math.sqrt(1 + x * x)),
  h: (x) => (-steepness(x) * x * x) / Math.sqrt(1 + x * x),
  xhPrime: (x) => (-steepness(x) * x * x * (2 + x * x)) / (1 + x * x) ** 1.5
})

export const likelihoods = fc.oneof(
  between(2.5, 30).map(QuasiLikelihood.studentT),
  between(0.4, 3).map(QuasiLikelihood.generalizedGaussian)
)

export const mean = (values, fn = (x) => x) => Array.from(values).reduce((sum, x) => sum + fn(x), 0) / values.length

/** Each observation's log-likelihood, by the textbook loop. */
export const plainTerms = (
  returns,
  parameters,
  likelihood,
  eta,
  presample = mean(returns, (x) => (x - parameters.mu) ** 2)
) =>
  plainVariances(parameters, returns, presample).map((variance, t) => {
    const scale = eta * Math.sqrt(variance)
    return likelihood.logDensity((returns[t] - parameters.mu) / scale) - Math.log(scale)
  })

export const plainLogLikelihood = (returns, ...rest) => mean(plainTerms(returns, ...rest)) * returns.length

/** Each entry is within `tolerance` times its own expected size, or times its entry of `scales`. */
export const assertNear = (actual, expected, tolerance, scales = expected) => {
  assert.strictEqual(actual.length, expected.length)
  for (let i = 0; i < expected.length; i++) {
    const reach = tolerance * Math.abs(scales[i])
    // An assertion is slow even when it holds, and there are millions of entries.
    if (!(Math.abs(actual[i] - expected[i]) <= reach)) assert.closeTo(actual[i], expected[i], reach, `entry ${i}`)
  }
}

/** The natural size of each entry of a flat square matrix: the geometric mean of the two diagonal entries in line with it. */
export const matrixScales = (entries) => {
  const size = Math.sqrt(entries.length)
  const diagonal = (index) => Math.abs(entries[index * (size + 1)])
  return Array.from(entries, (entry, at) =>
    Math.max(Math.abs(entry), Math.sqrt(diagonal(Math.floor(at / size)) * diagonal(at % size)))
  )
}
