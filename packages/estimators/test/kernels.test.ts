import { assert, describe, it } from "@effect/vitest"
import { QuasiLikelihood, RandomStream } from "@effect-garch/distributions"
import { familyNamed } from "@effect-garch/distributions/families/registry"
import { Model } from "@effect-garch/garch-model"
import * as Effect from "effect/Effect"
import * as fc from "effect/FastCheck"
import { between, parameters } from "../../garch-model/test/support.js"
import { Series } from "../src/index.js"
import { Arena, view } from "../src/internal/columns/columns.js"
import { scalarOperations } from "../src/internal/columns/scalarOperations.js"
import { wasm } from "../src/internal/columns/wasm.js"
import { closedForm } from "../src/internal/kernels/closedForm.js"
import { generalKernel } from "../src/internal/kernels/general.js"
import { simdKernel } from "../src/internal/kernels/simd.js"
import { memberAt } from "../src/internal/problem/Family.js"
import * as Problem from "../src/internal/problem/Problem.js"
import { assertDerivatives, evaluate, gradientScales } from "./derivatives.js"
import { assertNear, likelihoods, lopsided, matrixScales, plainLogLikelihood, seeds, simulated } from "./support.js"

const { gaussian, studentT, skewedT, generalizedGaussian, mixture } = QuasiLikelihood
const blend = mixture([
  { likelihood: studentT(4), weight: 0.5, coefficient: 0.6, eta: 1.1 },
  { likelihood: generalizedGaussian(2.4), weight: 0.5, coefficient: 0.4, eta: 0.9 }
])

// Lengths on either side of every block and chunk boundary, odd and even.
const lengths = fc.oneof(
  fc.integer({ min: 30, max: 700 }),
  fc.constantFrom(127, 128, 129, 256, 257, 2047, 2048, 2049, 4098, 8193)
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
    hold: freeMean ? undefined : given
  })
  return { problem, theta: Problem.toTheta(problem, given) }
}

const assertSame = (actual, expected) => {
  assertNear([actual.value], [expected.value], 1e-12)
  assertNear(actual.gradient, expected.gradient, 1e-10, gradientScales(expected))
  assertNear(actual.hessian, expected.hessian, 1e-11, matrixScales(expected.hessian))
}

const cases = (given, likelihood, freeMean) =>
  fc.record({ given, likelihood, freeMean, n: lengths, seed: seeds, presample: presamples }).map(setUp)
const heldMean = (given, likelihood = fc.oneof(likelihoods, fc.constant(gaussian))) =>
  cases(given, likelihood, fc.constant(false))
const freeMean = (given, likelihood = fc.constant(gaussian)) => cases(given, likelihood, fc.constant(true))
const anyCase = fc.oneof(
  heldMean(parameters, fc.oneof(likelihoods, fc.constantFrom(lopsided, blend, skewedT(4, 0.6)))),
  freeMean(parameters, fc.constantFrom(gaussian, studentT(5), skewedT(6, -0.3), blend))
)

/** The same case with a family's shapes in θ. */
const withShapes =
  (name, ...ranges) =>
  (plain) =>
    fc.tuple(plain, ...ranges.map((range) => between(...range))).map(([{ problem, theta }, ...positions]) => ({
      problem: { ...problem, eta: 1, family: familyNamed(name), likelihood: memberAt(familyNamed(name), positions) },
      theta: [...theta, ...positions]
    }))
const withDegrees = withShapes("student-t", [0.01, 0.45])

/** A second difference carries the rounding of every term, so it is held to the size of the information, about n. */
const shapeScales = ({ series }, { hessian }) =>
  matrixScales(hessian).map((scale) => Math.max(scale, series.standardized.length))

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
    const [mu] = Problem.meanAt(problem, theta)
    const expected = plainLogLikelihood(
      series.standardized,
      { mu, ...variance.split(theta) },
      likelihood,
      eta,
      problem.model.presample === "mean-square" ? undefined : Problem.fixedPresample(problem)
    )
    assertNear([evaluate(generalKernel(problem), theta).value], [expected], 1e-12)
  })

  it.prop("has derivatives that match finite differences", [anyCase], ([{ problem, theta }]) => {
    assertDerivatives(generalKernel(problem), theta)
  })

  const eitherMean = fc.oneof(heldMean(parameters), freeMean(parameters))
  const shapeCases = fc.oneof(
    withDegrees(eitherMean),
    withShapes("skewed-t", [0.01, 0.45], [-0.8, 0.8])(eitherMean),
    withShapes("generalized-gaussian", [-0.7, 1])(heldMean(parameters))
  )
  it.prop(
    "has derivatives in the shapes that match those of its value and gradient",
    [shapeCases],
    ([{ problem, theta }]) => {
      const kernel = generalKernel(problem)
      const exact = evaluate(kernel, theta)
      const [size, step] = [theta.length, 1e-5]
      for (let i = size - problem.family.shapes.length; i < size; i++) {
        const [below, above] = [-step, step].map((change) => evaluate(kernel, theta.with(i, theta[i] + change)))
        assertNear([(above.value - below.value) / (2 * step)], [exact.gradient[i]], 1e-4, [gradientScales(exact)[i]])
        const row = (values) => values.slice(i * size, (i + 1) * size)
        const slopes = above.gradient.map((value, j) => (value - below.gradient[j]) / (2 * step))
        // The skewed t's second derivative jumps at the mode, which a step can carry past an observation.
        assertNear(
          slopes,
          row(exact.hessian),
          problem.family.shapes.length > 1 ? 1e-2 : 1e-3,
          row(shapeScales(problem, exact))
        )
      }
    },
    { fastCheck: { endOnFailure: true } }
  )
})

describe("the SIMD kernel", () => {
  const covered = fc.oneof(oneLag(1, false), oneLag(2, false), oneLag(1, true))
  it.prop(
    "the SIMD pass matches the general one",
    [fc.oneof(heldMean(covered), freeMean(covered), freeMean(covered, between(2.5, 30).map(studentT)))],
    ([{ problem, theta }]) => {
      assertSame(
        evaluate(simdKernel(problem, closedForm(problem.likelihood), wasm), theta),
        evaluate(generalKernel(problem), theta)
      )
    },
    { fastCheck: { numRuns: 150 } }
  )

  it.prop(
    "the SIMD pass matches the general one when the degrees of freedom are free",
    [withDegrees(fc.oneof(heldMean(covered), freeMean(covered)))],
    ([{ problem, theta }]) => {
      const actual = evaluate(simdKernel(problem, closedForm(problem.likelihood), wasm), theta)
      const expected = evaluate(generalKernel(problem), theta)
      assertNear([actual.value], [expected.value], 1e-12)
      assertNear(actual.gradient, expected.gradient, 1e-5, gradientScales(expected))
      assertNear(actual.hessian, expected.hessian, 1e-3, shapeScales(problem, expected))
    },
    { fastCheck: { endOnFailure: true } }
  )

  it.prop(
    "the SIMD pass matches the general one where variances span the whole range",
    [fc.integer({ min: -12, max: 30 }), likelihoods],
    ([power, likelihood]) => {
      const given = { mu: 0, omega: 10 ** power, alpha: [0], beta: [0] }
      const { problem, theta } = setUp({ given, likelihood, n: 999, seed: 1, presample: "mean-square" })
      const form = closedForm(likelihood)
      assertNear(
        [evaluate(simdKernel(problem, form, wasm), theta).value],
        [evaluate(generalKernel(problem), theta).value],
        1e-12
      )
    }
  )
})

describe("the SIMD operations", () => {
  const calls = {
    dot: (ops, n, [a, b]) => ops.dot(n, a, b),
    sumLogs: (ops, n, [, , positive]) => ops.sumLogs(n, positive),
    multiply: (ops, n, [a, b, c]) => ops.multiply(n, a, b, c),
    combine: (ops, n, [a, b]) => ops.combine(n, a, 0.3, 2, a, -1, b),
    abs: (ops, n, [a, b]) => ops.abs(n, a, b),
    exp: (ops, n, [a, b]) => ops.exp(n, a, b),
    log: (ops, n, [a, b]) => ops.abs(n, b, b) ?? ops.log(n, a, b),
    flooredReciprocal: (ops, n, [a, b]) => ops.flooredReciprocal(n, a, b, 0.01),
    addStudent: (ops, n, [a, b, c]) => ops.addStudent(n, b, a, c, 0.3, 2.5, 1.5, -5),
    addPower: (ops, n, [a, b, c]) => ops.addPower(n, b, a, c, 0.8, 0.03, -1.5)
  }
  const scalar = scalarOperations(new Float64Array(wasm.memory.buffer))
  const sizes = fc.oneof(fc.integer({ min: 1, max: 300 }), fc.constantFrom(1000, 1001, 2003))
  for (const [name, call] of Object.entries(calls)) {
    it.prop(`${name} matches its TypeScript twin`, [sizes, seeds], ([n, seed]) => {
      const run = (operations) => {
        const stream = RandomStream.make(seed)
        const arena = new Arena(n)
        const columns = [arena.take(), arena.take(), arena.take()]
        columns.forEach((column, index) => {
          const values = view(column, n + 2)
          values.set(
            values.map(() => (index === 2 ? stream.uniform() / 3 : stream.uniform() < 0.1 ? 0 : stream.normal()))
          )
        })
        const returned = call(operations, n, columns) ?? 0
        return [returned, ...columns.flatMap((column) => [...view(column, n)])]
      }
      const [simd, plain] = [run(wasm), run(scalar)]
      assert.isTrue(simd.every(Number.isFinite))
      // The inputs are of size 1, and a sum of n of them of size √n, wherever they cancel.
      const scales = plain.map((value, index) => Math.max(Math.abs(value), index === 0 ? Math.sqrt(n) : 1))
      assertNear(simd, plain, 1e-13, scales)
    })
  }
})
