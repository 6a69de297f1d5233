import { assert, it } from "@effect/vitest"
import { QuasiLikelihood } from "@effect-garch/distributions"
import { Model } from "@effect-garch/garch-model"
import * as Effect from "effect/Effect"
import { Series } from "../src/index.js"
import { filter } from "../src/internal/kernels/filter.js"
import { kernelFor } from "../src/internal/kernels/kernelFor.js"
import { coordinatesOf, penalizedKernel, penaltyOf, toCoordinates } from "../src/internal/penalty/penalty.js"
import * as Problem from "../src/internal/problem/Problem.js"
import { daily } from "../src/prior.js"
import { assertDerivatives, evaluate } from "./derivatives.js"
import { assertNear, seeds, simulated } from "./support.js"

const likelihood = QuasiLikelihood.studentT(8)

const setUp = (seed) => {
  const returns = simulated({ seed, n: 200 }).map((x, t) => (t % 7 === 0 ? 0 : x))
  const series = Effect.runSync(Series.make(returns, { x: returns.map((x) => 0.1 + x * x) }))
  const model = Model.make({ variance: "auto", mean: "zero", regressors: ["x"] })
  const problem = Problem.make(series, model, { likelihood, eta: 1, hold: {} })
  const penalty = penaltyOf(daily.regressor, { shock: 0.7, moving: 0.9, regressors: [0.8] }, 0)
  const point = penalty.centre.map((value, i) => value + 0.2 * Math.sin(seed + i))
  return { problem, penalty, point, kernel: kernelFor(problem, { skipsZeros: true }) }
}

it.prop("the penalised likelihood has derivatives that match finite differences", [seeds], ([seed]) => {
  const { problem, penalty, point, kernel } = setUp(seed)
  assertDerivatives(penalizedKernel(kernel, problem.variance, penalty), point)
  assertNear(
    toCoordinates(problem.variance, coordinatesOf(problem.variance).toTheta.at(point)),
    point,
    1e-10,
    point.map(() => 1)
  )
})

it("leaves zero returns out of the likelihood, and in the recursion", () => {
  const { problem, point, kernel } = setUp(1)
  const theta = coordinatesOf(problem.variance).toTheta.at(point)
  const { residuals, volatilities } = filter(problem, theta)
  const term = (z, t) => (z === 0 ? 0 : likelihood.logDensity(z) - Math.log(volatilities[t] / problem.series.unit))
  assert.closeTo(
    evaluate(kernel, theta).value,
    residuals.reduce((sum, z, t) => sum + term(z, t), 0),
    1e-9
  )
})
