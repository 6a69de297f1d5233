import { assert, describe, it } from "@effect/vitest"
import { QuasiLikelihood } from "@effect-garch/distributions"
import { Series } from "@effect-garch/estimators"
import { Model, Parameters } from "@effect-garch/garch-model"
import * as Effect from "effect/Effect"
import { Matrix } from "ml-matrix"
import { assertNear, lawOf, matrixScales, seeds, simulated, truth } from "../../estimators/test/support.js"
import { parameters } from "../../garch-model/test/support.js"
import { populationEfficiency, Theory } from "../src/index.js"

const informationOf = (given, form, { seed = 1, n = 1500 } = {}) =>
  Effect.flatMap(Series.make(simulated({ parameters: given, seed, n })), (series) => {
    const model = Model.make({ variance: given.gamma ? "gjr" : "garch", p: given.alpha.length, q: given.beta.length })
    return Theory.information(series, model, given, form)
  })

const moments = (shape, law) => populationEfficiency(QuasiLikelihood.studentT(shape), lawOf(law))

describe("Theory", () => {
  it.effect.prop("the three identities of Lemma 3 hold", [parameters, seeds], ([given, seed]) =>
    Effect.gen(function* () {
      const information = yield* informationOf(given, "scale", { seed })
      const [M, inverse, mean] = [
        new Matrix(information.matrix),
        new Matrix(information.inverse),
        Matrix.columnVector(information.mean)
      ]
      const sigma = Math.sqrt(given.omega)
      const last = M.rows - 1
      const y = mean.subMatrix(1, last, 0, 0)
      const V = inverse.subMatrix(1, last, 1, last)
      const spread = M.subMatrix(1, last, 1, last).sub(y.mmul(y.transpose()))
      const identity = Matrix.eye(last).to1DArray()
      assertNear(V.mmul(spread).to1DArray(), identity, 1e-6, matrixScales(identity))
      const Vy = V.mmul(y)
      assertNear(inverse.getRow(0), [sigma ** 2 * (1 + y.dot(Vy)), ...Matrix.mul(Vy, -sigma).to1DArray()], 1e-6)

      assertNear(
        inverse.mmul(mean).to1DArray(),
        information.scaleDirection,
        1e-6,
        information.mean.map(() => sigma)
      )
      assert.closeTo(mean.dot(inverse.mmul(mean)), 1, 1e-6)

      const N = mean.mmul(mean.transpose())
      const corner = Matrix.zeros(M.rows, M.rows)
        .set(0, 0, sigma ** 2)
        .to1DArray()
      assertNear(
        inverse.mmul(N).mmul(inverse).to1DArray(),
        corner,
        1e-3,
        corner.map(() => sigma ** 2)
      )
    })
  )

  it.effect.prop("Σ₂ − Σ₁ is μ·σ² in the σ entry and zero outside it", [parameters], ([given]) =>
    Effect.gen(function* () {
      const shocks = yield* moments(4, "t:7")
      const { twoStep, knownEta } = Theory.asymptotics(yield* informationOf(given, "scale"), shocks)
      const [corner, ...rest] = Matrix.sub(twoStep, knownEta).to1DArray()
      assert.closeTo(corner / (shocks.efficiencyGain * given.omega), 1, 1e-6)
      assert.isTrue(rest.every((entry) => entry === 0))
    })
  )

  it.effect("under the true density, the gap to the MLE lies in σ alone", () =>
    Effect.gen(function* () {
      const shocks = yield* moments(7, "t:7")
      const { gapToMle } = Theory.asymptotics(yield* informationOf(truth, "scale"), shocks)
      const gap = shocks.efficiencyGain * truth.omega
      assertNear(gapToMle.flat(), [gap, 0, 0, 0, 0, 0, 0, 0, 0], 1e-6, Array(9).fill(gap))
    })
  )

  it.effect("the two parametrisations agree by the delta method", () =>
    Effect.gen(function* () {
      const shocks = yield* moments(4, "t:7")
      const [usual, scale] = yield* Effect.forEach(["usual", "scale"], (form) =>
        Effect.map(informationOf(truth, form, { n: 100_000 }), (information) => Theory.asymptotics(information, shocks))
      )
      const { sigma, a } = Parameters.toScaleForm(truth)
      const jacobian = new Matrix([
        [2 * sigma, 0, 0],
        [2 * sigma * a[0], sigma ** 2, 0],
        [0, 0, 1]
      ])
      for (const block of ["gaussian", "twoStep", "xi"]) {
        assertNear(
          jacobian.mmul(new Matrix(scale[block])).mmul(jacobian.transpose()).to1DArray(),
          usual[block].flat(),
          0.01
        )
      }
      assertNear(jacobian.mmul(Matrix.columnVector(scale.pi)).to1DArray(), usual.pi, 1e-12)
    })
  )
})
