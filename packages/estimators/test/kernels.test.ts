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
import { kernelFor } from "../src/internal/kernels/kernelFor.js"
import { memberAt } from "../src/internal/problem/Family.js"
import * as Problem from "../src/internal/problem/Problem.js"
import { assertDerivatives, evaluate, gradientScales } from "./derivatives.js"
import { assertNear, likelihoods, lopsided, matrixScales, plainLogLikelihood, seeds, simulated } from "./support.js"

const { gaussian, studentT, skewedT, generalizedGaussian, mixture } = QuasiLikelihood
const blend = mixture([
  { likelihood: studentT(4), weight: 0.5, coefficient: 0.6, eta: 1.1 },
  { likelihood: generalizedGaussian(2.4), weight: 0.5, coefficient: 0.4, eta: 0.9 }
])

// Odd and even lengths, and one just over a block for each number of coefficients.
const lengths = fc.oneof(
  fc.integer({ min: 30, max: 700 }),
  fc.constantFrom(1000, 1001, 2049, 4098, 5461, 7281, 8192, 8193, 8194, 9363)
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

describe("the kernel", () => {
  const assertTextbookValue = ({ problem, theta }) => {
    const { series, likelihood, eta, variance } = problem
    const [mu] = Problem.meanAt(problem, theta)
    const expected = plainLogLikelihood(
      series.standardized,
      { mu, ...variance.split(theta) },
      likelihood,
      eta,
      problem.model.presample === "mean-square" ? undefined : Problem.fixedPresample(problem)
    )
    assertNear([evaluate(kernelFor(problem), theta).value], [expected], 1e-12)
  }

  it.prop("matches the textbook loop", [anyCase], ([given]) => assertTextbookValue(given))

  it.prop(
    "matches the textbook loop where variances span the whole range",
    [fc.integer({ min: -12, max: 100 }), likelihoods],
    ([power, likelihood]) => {
      const given = { mu: 0, omega: 10 ** power, alpha: [0], beta: [0] }
      assertTextbookValue(setUp({ given, likelihood, n: 999, seed: 1, presample: "mean-square" }))
    }
  )

  it.each([0, -0.5, Number.NaN, Number.POSITIVE_INFINITY])("has no value where the variance is %d", (omega) => {
    for (const likelihood of [gaussian, studentT(4), generalizedGaussian(1.2), blend]) {
      const given = { mu: 0, omega: 1, alpha: [0], beta: [0] }
      const { problem } = setUp({ given, likelihood, n: 200, seed: 1, presample: "mean-square" })
      assert.isNaN(evaluate(kernelFor(problem), [omega, 0, 0]).value)
    }
  })

  it.prop("gives the same at a point whatever it was given before", [anyCase], ([{ problem, theta }]) => {
    const kernel = kernelFor(problem)
    for (const i of theta.keys()) evaluate(kernel, theta.with(i, 0.9 * theta[i] + 0.001))
    assert.deepStrictEqual(evaluate(kernel, theta), evaluate(kernelFor(problem), theta))
  })

  it.prop("has derivatives that match finite differences", [anyCase], ([{ problem, theta }]) => {
    assertDerivatives(kernelFor(problem), theta)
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
      const kernel = kernelFor(problem)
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

describe("a density in closed form", () => {
  const short = fc.oneof(oneLag(1, false), oneLag(2, false), oneLag(1, true))
  it.prop(
    "gives what its functions give when they are called on each observation",
    [fc.oneof(heldMean(short), freeMean(short), freeMean(short, between(2.5, 30).map(studentT)))],
    ([{ problem, theta }]) => {
      const { logDensity, h, xhPrime } = problem.likelihood
      const likelihood = QuasiLikelihood.make({ name: "same", logDensity, h, xhPrime })
      assertSame(evaluate(kernelFor(problem), theta), evaluate(kernelFor({ ...problem, likelihood }), theta))
    },
    { fastCheck: { numRuns: 150 } }
  )

  it.each([
    ["student-t", 1 / 450],
    ["generalized-gaussian", Math.LN2]
  ])("has derivatives in the shape of %s near the Gaussian", (name, position) => {
    const given = { mu: 0, omega: 0.05, alpha: [0.1], beta: [0.85] }
    const family = familyNamed(name)
    const likelihood = memberAt(family, [position])
    const { problem, theta } = setUp({ given, likelihood, n: 1000, seed: 1, presample: "mean-square" })
    const kernel = kernelFor({ ...problem, eta: 1, family })
    const [below, exact, above] = [-1e-4, 0, 1e-4].map((change) => evaluate(kernel, [...theta, position + change]))
    assertNear([exact.gradient[3]], [(above.value - below.value) / 2e-4], 1e-4)
    assertNear([exact.hessian[15]], [(above.gradient[3] - below.gradient[3]) / 2e-4], 1e-2)
  })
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
