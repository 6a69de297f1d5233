import { assert, describe, it } from "@effect/vitest"
import { QuasiLikelihood } from "@effect-garch/distributions"
import { Model } from "@effect-garch/garch-model"
import * as Effect from "effect/Effect"
import * as fc from "effect/FastCheck"
import { gaussianQmle, Series } from "../src/index.js"
import { closedForm } from "../src/internal/kernels/closedForm.js"
import { straightenedOf } from "../src/internal/kernels/coordinates.js"
import { kernelFor } from "../src/internal/kernels/kernelFor.js"
import { informationOf, ScanPass, scoreOf } from "../src/internal/kernels/scanPass.js"
import { makeEvaluation } from "../src/internal/optimizer/Kernel.js"
import { newtonStep } from "../src/internal/optimizer/newtonStep.js"
import * as Problem from "../src/internal/problem/Problem.js"
import { reach, scan } from "../src/internal/search/scan.js"
import { scoringStep } from "../src/internal/search/scoringStep.js"
import * as Starts from "../src/internal/search/starts.js"
import { assertNear, likelihoods, matrixScales, seeds, simulated } from "./support.js"

const seriesOf = (options) => Effect.runSync(Series.make(simulated(options)))
const faint = { mu: 0, omega: 0.3, alpha: [0.03], beta: [0.7] }

const evaluate = (kernel, theta) => {
  const out = makeEvaluation(theta.length)
  kernel(theta, out)
  return out
}

const evaluationIn = (pass, lane, weights) => ({
  value: pass.valueIn(lane),
  gradient: Float64Array.from(weights, (_, i) => scoreOf(lane, i)),
  hessian: Float64Array.from(
    weights.flatMap((_, i) => weights.map((_, j) => -informationOf(lane, Math.max(i, j), Math.min(i, j))))
  )
})

describe("the scan", () => {
  it.prop(
    "steps to the same weights as the general optimiser, on and off their bounds",
    [seeds, fc.boolean(), fc.array(fc.double({ min: 0.001, max: 2, noNaN: true }), { minLength: 3, maxLength: 3 })],
    ([seed, asymmetric, shares]) => {
      const values = seriesOf({ seed, n: 60 + (seed % 200) }).standardized
      const form = closedForm(QuasiLikelihood.gaussian)
      const pass = new ScanPass({ values, mu: 0, meanSquare: 1, presample: 1, asymmetric, form, eta: 1 })
      const batch = [0, 0.5, 0.9, 0.99].map((beta) => ({
        beta,
        weights: shares.slice(0, asymmetric ? 3 : 2).map((share) => share * (1 - beta))
      }))
      pass.run(batch)
      batch.forEach(({ weights }, lane) => {
        const bounds = [
          { kind: "intercept", normal: [1], bound: 0.1 * weights[0] },
          { kind: "news", normal: [0, 1], bound: 0 },
          { kind: "news", normal: [0, 1, 1], bound: 0 }
        ]
        const general = newtonStep(weights, evaluationIn(pass, lane, weights), bounds.slice(0, weights.length))
        const target = weights.slice()
        assert.closeTo(scoringStep(lane, weights, target), general.slope, 1e-5 * (1 + general.slope))
        assertNear(target, general.target, 1e-4)
      })
    }
  )

  it.prop(
    "gives the kernels' value and score in each lane, with and without WebAssembly",
    [seeds, fc.oneof(fc.constant(QuasiLikelihood.gaussian), likelihoods), fc.boolean()],
    ([seed, likelihood, asymmetric]) => {
      const [series, eta] = [seriesOf({ seed, n: 300 + (seed % 4) }), 1.1]
      const model = Model.make({
        variance: asymmetric ? "gjr" : "garch",
        mean: "zero",
        presample: 2 * series.unit ** 2
      })
      const kernel = kernelFor(Problem.make(series, model, { likelihood, eta }))
      const form = closedForm(likelihood)
      const scanned = { values: series.standardized, mu: 0, meanSquare: 1, presample: 2, asymmetric, form, eta }
      const [simd, scalar] = [undefined, null].map((module) => {
        const batch = [0, 0.5, 0.9, 0.999].map((beta) => {
          const weights = [0.6, 0.2, 0.3].slice(0, asymmetric ? 3 : 2).map((share) => share * (1 - beta))
          return { beta, weights }
        })
        const pass = new ScanPass(scanned, module)
        pass.run(batch)
        return batch.map(({ beta, weights }, lane) => ({
          beta,
          weights,
          evaluation: evaluationIn(pass, lane, weights)
        }))
      })
      simd.forEach(({ beta, weights, evaluation }, lane) => {
        const exact = evaluate(kernel, [...weights, beta])
        const other = scalar[lane].evaluation
        const scales = weights.map((_, i) => Math.sqrt(-other.hessian[i * (weights.length + 1)]))
        for (const { value, gradient } of [evaluation, other]) {
          assert.closeTo(value, exact.value, 0.01)
          assertNear(gradient, exact.gradient.slice(0, -1), 0.01, scales)
        }
        assertNear(evaluation.hessian, other.hessian, 1e-3)
      })
    },
    { fastCheck: { numRuns: 20 } }
  )

  it("gives the same profile near its top when it goes on from that of the day before", () => {
    const returns = simulated({ n: 1030 })
    const topOf = (profile) => Math.max(...profile.map(({ value }) => value))
    const profiles = []
    for (let day = 0; day < 30; day++) {
      const series = Effect.runSync(Series.make(returns.slice(day, day + 1000)))
      const problem = Problem.make(series, Model.make(), { likelihood: QuasiLikelihood.gaussian, eta: 1 })
      const cold = scan(problem, [series.mean], false)
      const warm = scan(problem, [series.mean], false, profiles.at(-1))
      profiles.push(warm)
      cold.forEach(({ value }, at) => {
        if (value > topOf(cold) - reach) assert.closeTo(warm[at].value, value, 0.05)
      })
    }
  })
})

describe("straightened coordinates", () => {
  for (const options of [
    { variance: "nagarch" },
    { variance: "aparch" },
    { variance: "component" },
    { variance: "gjr", q: 2 }
  ]) {
    it(`of ${options.variance} lead back to θ, and have exact derivatives`, () => {
      const objective = { likelihood: QuasiLikelihood.gaussian, eta: 1, hold: { mu: 0 } }
      const problem = Problem.make(seriesOf({ n: 300 }), Model.make(options), objective)
      const straight = straightenedOf(problem.variance)
      const theta = Starts.usual(problem)
      const [point, kernel] = [straight.to(theta), straight.kernel(kernelFor(problem))]
      assertNear(straight.from(point), theta, 1e-12)
      const pairs = point.map((value, i) => [1e-6, -1e-6].map((step) => evaluate(kernel, point.with(i, value + step))))
      const slopes = pairs.map(([above, below]) => (above.value - below.value) / 2e-6)
      const curvatures = pairs.flatMap(([above, below]) =>
        point.map((_, j) => (above.gradient[j] - below.gradient[j]) / 2e-6)
      )
      const { gradient, hessian } = evaluate(kernel, point)
      assertNear(gradient, slopes, 1e-4)
      assertNear(hessian, curvatures, 1e-4, matrixScales(curvatures))
    })
  }
})

describe("the search", () => {
  it.prop(
    "never ends below a nested model, up to orders (3,3), even where clustering is faint",
    [
      seeds,
      fc.constantFrom("garch", "gjr"),
      fc.integer({ min: 1, max: 3 }),
      fc.integer({ min: 1, max: 3 }),
      fc.boolean()
    ],
    ([seed, variance, p, q, isFaint]) => {
      const series = seriesOf({ seed, n: 250, law: "t:4", ...(isFaint && { parameters: faint }) })
      const height = (model) => Effect.runSync(gaussianQmle(series, model)).logLikelihood
      const model = Model.make({ variance, p, q })
      const own = height(model)
      const inner = [{ p: Math.max(p - 1, 1) }, { q: q - 1 }, { q: 0 }, { variance: "garch" }]
      for (const change of inner) assert.isAtLeast(own, height({ ...model, ...change }) - 1e-3, JSON.stringify(change))
    },
    { fastCheck: { numRuns: 10 } }
  )

  it("takes nothing from an earlier step of another model", () => {
    const series = seriesOf({ n: 500 })
    const step = (variance, options) => Effect.runSync(gaussianQmle(series, Model.make({ variance }), options))
    assert.deepEqual(step("gjr", { earlier: step("garch") }).parameters, step("gjr").parameters)
  })

  it("ends a refit from yesterday's estimate where a cold fit ends, in fewer passes", () => {
    const returns = simulated({ n: 1020 })
    const fitOn = (day, options) =>
      Effect.runSync(
        Effect.flatMap(Series.make(returns.slice(day, day + 1000)), (series) =>
          gaussianQmle(series, Model.make(), options)
        )
      )
    const passes = { warm: 0, cold: 0 }
    for (let day = 1; day <= 20; day++) {
      const [cold, warm] = [fitOn(day), fitOn(day, { start: fitOn(day - 1).parameters, estimateOnly: true })]
      assert.closeTo(warm.logLikelihood, cold.logLikelihood, 1e-4)
      passes.warm += warm.convergence.evaluations
      passes.cold += cold.convergence.evaluations
    }
    assert.isBelow(passes.warm, 0.75 * passes.cold)
  })
})
