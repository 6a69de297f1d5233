import * as NodeFileSystem from "@effect/platform-node/NodeFileSystem"
import { assert, describe, it } from "@effect/vitest"
import { entries } from "@effect-garch/garch-model/Coefficients"
import { readSeries } from "@effect-garch/market-data"
import { fit } from "@effect-garch/pipeline"
import * as Effect from "effect/Effect"
import { dataPath, referenceDir, referenceRows } from "./reference.js"

const read = (file, options = {}) => Effect.provide(readSeries(dataPath(file), options), NodeFileSystem.layer)

/** The configuration that some flags ask for. */
const configOf = (args) =>
  Object.fromEntries(
    args.flatMap((flag, i) => {
      const key = flag.slice(2).replace(/-(\w)/g, (_, letter) => letter.toUpperCase())
      return i % 2 === 0 ? [[key, Number(args[i + 1]) || args[i + 1]]] : []
    })
  )

/** Each of `expected`'s values is within `tolerance` of the field of the coefficient with its name. */
const assertCoefficients = (parameters, field, expected, tolerance) => {
  const found = new Map(entries(parameters))
  for (const [name, value] of Object.entries(expected)) {
    const coefficient = found.get(name) ?? found.get(`${name}1`)
    assert.closeTo(coefficient[field], [value].flat()[0], tolerance([value].flat()[0]), name)
  }
}

describe.skipIf(!referenceDir)("the models beyond the paper", () => {
  for (const row of referenceRows("models").fits ?? []) {
    it.effect(`${row.file} ${row.args.join(" ")}`, () =>
      Effect.gen(function* () {
        const config = configOf(row.args)
        const series = yield* read(
          row.file,
          config.varianceRegressor && { varianceRegressor: [config.varianceRegressor] }
        )
        const { firstStep, logLikelihood, parameters, eta } = yield* fit(series, { ...config, likelihood: "t:5" })
        assert.closeTo(firstStep.logLikelihood, row.gaussianLogLikelihood, 1e-3)
        assert.closeTo(logLikelihood, row.twoStepLogLikelihood, 1e-3)
        assert.closeTo(eta.estimate, row.eta, 1e-5)
        assertCoefficients(firstStep.parameters, "estimate", row.gaussian, () => 1e-5)
        assertCoefficients(parameters, "estimate", row.twoStep, () => 1e-5)
      })
    )
  }

  const onAlcoa = [
    [{ ar: 2, ma: 2 }, 14004.118, 0.0005],
    // The presample behind these two is not published, and ours ends 0.002 and 0.005 higher.
    [{ ar: 2, ma: 2, inMean: "variance" }, 14004.667, 0.005],
    [{ ar: 2, ma: 2, inMean: "volatility" }, 14004.571, 0.005],
    [{ ar: 1, ma: 1, model: "gjr" }, 14002, 0.5]
  ]
  for (const [config, published, rounding] of onAlcoa) {
    it.effect(`Student's t MLE with ${JSON.stringify(config)} reaches the published ${published} on AA`, () =>
      Effect.gen(function* () {
        const series = yield* read("panel_dji30_returns.csv", { column: "AA" })
        const { logLikelihood } = yield* fit(series, { ...config, method: "mle", likelihood: "t" })
        assert.closeTo(logLikelihood, published, rounding)
      })
    )
  }

  for (const row of referenceRows("models").skewed ?? []) {
    it.effect(`${row.file} ${row.args.join(" ")}`, () =>
      Effect.gen(function* () {
        const result = yield* fit(yield* read(row.file), configOf(row.args))
        const { shape, skew, ...parameters } = row.parameters
        assert.closeTo(result.logLikelihood, row.logLikelihood, 1e-6)
        assertCoefficients(result.parameters, "estimate", parameters, () => 1e-5)
        assert.closeTo(result.shape.estimate, shape, 1e-5 * shape)
        assert.closeTo(result.skew.estimate, skew, 1e-5)
      })
    )
  }

  const gaussian = { method: "gaussian", covariance: "hessian" }

  it.effect("EGARCH gives TSP's benchmark on DEM/GBP", () =>
    Effect.gen(function* () {
      const { parameters, logLikelihood } = yield* fit(yield* read("dem2gbp.csv"), { ...gaussian, model: "egarch" })
      const estimates = { mu: -0.01167873, omega: -0.12633934, alpha: 0.33305593, gamma: -0.03845788, beta: 0.91265374 }
      const errors = { mu: 0.0083216, omega: 0.0272134, alpha: 0.0387569, gamma: 0.0182962, beta: 0.0161781 }
      assert.closeTo(logLikelihood, -1101.6843841, 1e-6)
      assertCoefficients(parameters, "estimate", estimates, () => 1e-7)
      assertCoefficients(parameters, "standardError", errors, (value) => 1e-3 * value)
    })
  )

  it.effect("APARCH gives Laurent's benchmark on the Nikkei", () =>
    Effect.gen(function* () {
      const { parameters, logLikelihood } = yield* fit(yield* read("nikkei_laurent.csv"), {
        ...gaussian,
        model: "aparch"
      })
      const estimates = { mu: 0.04016, omega: 0.04028, alpha: 0.15189, gamma: 0.46892, beta: 0.84713, delta: 1.33403 }
      const errors = { omega: 0.00558, alpha: 0.01188, gamma: 0.04969, beta: 0.01096, delta: 0.13814 }
      assert.closeTo(logLikelihood, -6549.45752, 1e-5)
      assertCoefficients(parameters, "estimate", estimates, () => 5e-5)
      assertCoefficients(parameters, "standardError", errors, (value) => 2e-3 * value)
      // The published figure for μ leans on the few returns that lie almost on the mean.
      assertCoefficients(parameters, "standardError", { mu: 0.01408 }, (value) => 0.05 * value)
    })
  )
})
