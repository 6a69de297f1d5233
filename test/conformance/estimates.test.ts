import * as NodeFileSystem from "@effect/platform-node/NodeFileSystem"
import { assert, describe, it } from "@effect/vitest"
import { Pool } from "@effect-garch/estimators"
import { Parameters } from "@effect-garch/garch-model"
import { Coefficient } from "@effect-garch/inference"
import { readSeries } from "@effect-garch/market-data"
import { fit } from "@effect-garch/pipeline"
import * as Effect from "effect/Effect"
import { dataPath, referenceDir, referenceRows } from "./reference.js"

const returnsOf = (file, options = {}) =>
  readSeries(dataPath(file), options).pipe(
    Effect.map((series) => series.returns),
    Effect.provide(NodeFileSystem.layer)
  )
const estimates = (form) => Parameters.toArray(Coefficient.toParameters(form))
const errors = ({ omega, alpha, beta }) => [omega, ...alpha, ...beta].map((each) => each.standardError)
const tags = (result) => result.warnings.map((warning) => warning._tag)

const assertRelative = (actual, expected, tolerance) => {
  assert.lengthOf(actual, expected.length)
  expected.forEach((value, i) => {
    assert.closeTo(actual[i], value, tolerance * Math.abs(value), `entry ${i}`)
  })
}

describe.skipIf(!referenceDir)("estimates on real series", () => {
  for (const row of referenceRows("fits")) {
    it.effect(`${row.file} ${row.args.join(" ")}`, () =>
      Effect.gen(function* () {
        const flag = (name) =>
          row.args.includes(`--${name}`) ? row.args[row.args.indexOf(`--${name}`) + 1] : undefined
        const returns = yield* returnsOf(row.file, { column: flag("column"), from: flag("from"), to: flag("to") })
        const config = { mean: flag("mean"), likelihood: flag("likelihood"), p: +flag("p"), q: +flag("q") }
        const result = yield* fit(returns, { ...config, covariance: "theory" })
        const { parameters, firstStep, eta, efficiency } = result
        assert.strictEqual(result.data.n, row.n)
        assertRelative([parameters.mu.estimate, ...estimates(firstStep.parameters)], [row.mu, ...row.gaussian], 1e-4)
        assertRelative([eta.estimate, ...estimates(parameters)], [row.eta, ...row.twoStep], 1e-4)
        assertRelative(
          [efficiency.A, efficiency.weight, efficiency.efficiencyGain],
          [row.A, row.weight, row.efficiencyGain],
          1e-4
        )
        assert.closeTo(firstStep.logLikelihood, row.gaussianLogLikelihood, 1e-4)
        assert.closeTo(result.logLikelihood, row.twoStepLogLikelihood, 1e-4)
        if (row.twoStepSe)
          assertRelative([eta.standardError, ...errors(parameters)], [row.etaSe, ...row.twoStepSe], 1e-3)
      })
    )
  }

  // Fiorentini, Calzolari and Panattoni (1996), in the order mu, omega, alpha, beta.
  const published = {
    hessian: [0.00846212, 0.00285271, 0.0265228, 0.0335527],
    opg: [0.00843359, 0.00132298, 0.0139737, 0.0165604],
    sandwich: [0.00918935, 0.00649319, 0.0535317, 0.0724614]
  }
  for (const [covariance, expected] of Object.entries(published)) {
    it.effect(`the DEM/GBP benchmark holds to five digits with ${covariance} errors`, () =>
      Effect.gen(function* () {
        const { parameters, logLikelihood } = yield* fit(yield* returnsOf("dem2gbp.csv"), {
          method: "gaussian",
          covariance
        })
        assertRelative(
          [parameters.mu.estimate, ...estimates(parameters)],
          [-0.00619041, 0.0107613, 0.153134, 0.805974],
          1e-5
        )
        assertRelative([parameters.mu.standardError, ...errors(parameters)], expected, 1e-5)
        assert.closeTo(logLikelihood, -1106.60788, 1e-5)
      })
    )
  }

  for (const [units, factor] of [
    ["decimals", 1],
    ["percent", 100]
  ]) {
    it.effect(`the best known maximum is reached on every window, in ${units}`, () =>
      Effect.gen(function* () {
        const columns = new Map()
        const missed = []
        const windows = referenceRows("optima")
        for (const { file, column, start, length, gaussianLogLikelihood } of windows) {
          if (!columns.has(column)) columns.set(column, yield* returnsOf(file, { column }))
          const window = columns
            .get(column)
            .slice(start, start + length)
            .map((value) => value * factor)
          const { logLikelihood } = yield* fit(window, { method: "gaussian", mean: "zero" })
          if (logLikelihood + length * Math.log(factor) < gaussianLogLikelihood - 0.01) missed.push([column, start])
        }
        assert.lengthOf(windows, 150)
        assert.deepStrictEqual(missed, [])
      })
    )
  }

  for (const row of referenceRows("files")) {
    it.effect(`the Gaussian fit of ${row.file} reaches the reference's maximum`, () =>
      Effect.gen(function* () {
        const result = yield* fit(yield* returnsOf(row.file, { column: row.args[1] }), {
          method: "gaussian",
          mean: "zero"
        })
        assert.closeTo(result.logLikelihood, row.gaussianLogLikelihood, 1e-3)
      })
    )
  }

  for (const mean of ["zero", "constant"]) {
    it.effect(`a stock with 58% zeros is refused under t4 and rescued by auto, with a ${mean} mean`, () =>
      Effect.gen(function* () {
        const returns = yield* returnsOf("illiquid_sieb.csv")
        const error = yield* Effect.flip(fit(returns, { mean, likelihood: "t:4" }))
        assert.strictEqual(error._tag, "TooManyZeros")
        assert.match(error.message, /5[78]%\) are exactly zero/)
        const result = yield* fit(returns, { mean })
        assert.includeMembers(tags(result), ["ManyZeros", "LikelihoodReplaced"])
        assert.isBelow(result.parameters.alpha[0].estimate, 0.1)
      })
    )
  }

  it.effect("a cap of 0.9998 on Citigroup in 2008 and 2009 gives the constrained maximum", () =>
    Effect.gen(function* () {
      const returns = yield* returnsOf("citi_yahoo_2017.csv", { column: "Close", from: "2008-01-02", to: "2010-01-15" })
      const pool = Pool.standard.filter(({ spec }) => spec.family === "generalized-gaussian")
      const result = yield* fit(returns, { mean: "zero", maxPersistence: 0.9998, pool })
      assertRelative(estimates(result.firstStep.parameters), [0.706, 0.227, 0.773], 2e-3)
      assert.deepStrictEqual(result.likelihood, { family: "generalized-gaussian", shape: 1.2 })
      assert.closeTo(result.eta.estimate, 1.027, 1e-3)
    })
  )
})
