import { assert, describe, it } from "@effect/vitest"
import { QuasiLikelihood, RandomStream } from "@effect-garch/distributions"
import { Model } from "@effect-garch/garch-model"
import * as Effect from "effect/Effect"
import * as fc from "effect/FastCheck"
import { between, parameters } from "../../garch-model/test/support.js"
import { Series } from "../src/index.js"
import { closedForm } from "../src/internal/kernels/closedForm.js"
import { blockLength, start, takeColumns, withColumns } from "../src/internal/kernels/columns.js"
import { fusedKernel } from "../src/internal/kernels/fused.js"
import { generalKernel } from "../src/internal/kernels/general.js"
import { makeEvaluation } from "../src/internal/kernels/Kernel.js"
import { scalarOperations } from "../src/internal/kernels/scalarOperations.js"
import { simdKernel } from "../src/internal/kernels/simd.js"
import { simdOperations } from "../src/internal/kernels/simdOperations.js"
import { wasm } from "../src/internal/kernels/wasm.js"
import * as Problem from "../src/internal/Problem.js"
import { assertNear, likelihoods, lopsided, plainLogLikelihood, seeds, simulated } from "./support.js"

const { gaussian, studentT, generalizedGaussian, mixture } = QuasiLikelihood
const blend = mixture([
  { likelihood: studentT(4), weight: 0.5, coefficient: 0.6, eta: 1.1 },
  { likelihood: generalizedGaussian(2.4), weight: 0.5, coefficient: 0.4, eta: 0.9 }
])

// Lengths on either side of every block and chunk boundary, odd and even.
const lengths = fc.oneof(
  fc.integer({ min: 30, max: 700 }),
  fc.constantFrom(127, 128, 129, 256, 257, 2047, 2048, 2049, 4098)
)
const presamples = fc.constantFrom("mean-square", "backcast", 0.7)

const setUp = ({ given, likelihood, freeMean, n, seed, presample }) => {
  const series = Effect.runSync(Series.make(simulated({ n, seed })))
  const model = Model.make({
    variance: given.gamma ? "gjr" : "garch",
    p: given.alpha.length,
    q: given.beta.length,
    presample
  })
  const problem = Problem.make(series, model, {
    likelihood,
    eta: 1.07,
    heldMean: freeMean ? undefined : given.mu / series.unit
  })
  return { problem, theta: Problem.toTheta(problem, given) }
}

const evaluate = (kernel, theta) => {
  const out = makeEvaluation(theta.length)
  kernel(theta, out)
  return out
}

const assertSame = (actual, expected) => {
  assertNear([actual.value], [expected.value], 1e-12)
  assertNear(actual.gradient, expected.gradient, 1e-10)
  assertNear(actual.hessian, expected.hessian, 1e-11)
}

const cases = (given, likelihood, freeMean) =>
  fc.record({ given, likelihood, freeMean, n: lengths, seed: seeds, presample: presamples }).map(setUp)
const heldMean = (given, likelihood = fc.oneof(likelihoods, fc.constant(gaussian))) =>
  cases(given, likelihood, fc.constant(false))
const freeMean = (given, likelihood = fc.constant(gaussian)) => cases(given, likelihood, fc.constant(true))
const anyCase = fc.oneof(
  heldMean(parameters, fc.oneof(likelihoods, fc.constantFrom(lopsided, blend))),
  freeMean(parameters, fc.constantFrom(gaussian, studentT(5), blend))
)

const lags = (count, min, max) => fc.array(between(min, max), { minLength: count, maxLength: count })
const oneLag = (p, gjr) =>
  fc.record({
    mu: between(-0.2, 0.2),
    omega: between(1e-4, 1),
    alpha: lags(p, 0.02, 0.5),
    beta: lags(1, 0, 0.999),
    ...(gjr && { gamma: lags(1, -0.02, 0.3) })
  })

describe("the general kernel", () => {
  it.prop("matches the textbook loop", [anyCase], ([{ problem, theta }]) => {
    const { series, likelihood, eta, variance } = problem
    const { mu, presample } = Problem.pointAt(problem, theta)
    const expected = plainLogLikelihood(
      series.standardized,
      { mu, ...variance.split(theta) },
      likelihood,
      eta,
      presample.value
    )
    assertNear([evaluate(generalKernel(problem), theta).value], [expected], 1e-12)
  })

  it.prop("has derivatives that match finite differences", [anyCase], ([{ problem, theta }]) => {
    const kernel = generalKernel(problem)
    const step = 1e-7
    const sides = theta.map((_, i) => [-step, step].map((change) => evaluate(kernel, theta.with(i, theta[i] + change))))
    const { gradient, hessian } = evaluate(kernel, theta)
    assertNear(
      gradient,
      sides.map(([below, above]) => (above.value - below.value) / (2 * step)),
      1e-5
    )
    const slopes = sides.flatMap(([below, above]) =>
      Array.from(above.gradient, (value, j) => (value - below.gradient[j]) / (2 * step))
    )
    assertNear(hessian, slopes, 1e-6)
  })
})

describe("the fast kernels", () => {
  const garch11 = oneLag(1, false)
  it.prop(
    "the fused pass matches the general one",
    [fc.oneof(heldMean(garch11), freeMean(garch11))],
    ([{ problem, theta }]) => {
      assertSame(
        evaluate(fusedKernel(problem, closedForm(problem.likelihood)), theta),
        evaluate(generalKernel(problem), theta)
      )
    }
  )

  const covered = fc.oneof(garch11, oneLag(2, false), oneLag(1, true))
  it.prop(
    "the SIMD pass matches the general one",
    [fc.oneof(heldMean(covered), freeMean(covered))],
    ([{ problem, theta }]) => {
      assertSame(
        evaluate(simdKernel(problem, closedForm(problem.likelihood), wasm), theta),
        evaluate(generalKernel(problem), theta)
      )
    },
    { fastCheck: { numRuns: 150 } }
  )

  it.prop(
    "the SIMD pass matches the fused one where variances span the whole range",
    [fc.integer({ min: -12, max: 30 }), likelihoods],
    ([power, likelihood]) => {
      const given = { mu: 0, omega: 10 ** power, alpha: [0], beta: [0] }
      const { problem, theta } = setUp({ given, likelihood, n: 999, seed: 1, presample: "mean-square" })
      const form = closedForm(likelihood)
      assertNear(
        [evaluate(simdKernel(problem, form, wasm), theta).value],
        [evaluate(fusedKernel(problem, form), theta).value],
        1e-12
      )
    }
  )
})

describe("the SIMD operations", () => {
  const calls = {
    dot: (ops, n, [a, b]) => ops.dot(n, a, b, 3),
    sumLogs: (ops, n, [, , positive]) => ops.sumLogs(n, positive),
    multiply: (ops, n, [a, b, c]) => ops.multiply(n, a, b, c),
    combine: (ops, n, [a, b]) => ops.combine(n, a, 0.3, 2, a, -1, b, 2),
    negativePart: (ops, n, [a, b]) => ops.negativePart(n, a, b),
    inverseRoots: (ops, n, [a, , positive]) => ops.inverseRoots(n, a, positive),
    reciprocals: (ops, n, [a, b]) => ops.reciprocals(n, a, b, 0.01),
    "filter with no lag": (ops, n, [a, b, c]) => ops.filter(n, a, b, 1, c, 0),
    "filter with one lag": (ops, n, [a, , c]) => ops.filter(n, a, a, 0, c, 1),
    "filter with three lags": (ops, n, [a, b, c]) => ops.filter(n, a, b, 2, c, 3),
    addStudent: (ops, n, [a, b, c]) => ops.addStudent(n, b, a, c, 2.5, -5),
    addPower: (ops, n, [a, b, c]) => ops.addPower(n, b, a, c, 0.8, 0.03, -1.5)
  }
  for (const [name, call] of Object.entries(calls)) {
    it.prop(`${name} matches its TypeScript twin`, [fc.integer({ min: 1, max: blockLength }), seeds], ([n, seed]) => {
      const run = (operations) =>
        withColumns(() => {
          const stream = RandomStream.make(seed)
          const columns = takeColumns(3)
          columns.forEach((column, index) => {
            column.set(
              column.map(() => (index === 2 ? stream.uniform() / 3 : stream.uniform() < 0.1 ? 0 : stream.normal()))
            )
          })
          const returned = call(operations, n, columns) ?? 0
          return [returned, ...columns.flatMap((column) => [...column.subarray(0, start + n)])]
        })
      const [simd, scalar] = [run(simdOperations(wasm, start)), run(scalarOperations(start))]
      assert.isTrue(simd.every(Number.isFinite))
      assertNear(simd, scalar, 1e-13)
    })
  }
})
