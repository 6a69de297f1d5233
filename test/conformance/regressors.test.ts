import * as NodeFileSystem from "@effect/platform-node/NodeFileSystem"
import { assert, describe, it } from "@effect/vitest"
import { entries } from "@effect-garch/garch-model/Coefficients"
import { readSeries } from "@effect-garch/market-data"
import { FitConfig, fit } from "@effect-garch/pipeline"
import { columnsToRead } from "@effect-garch/pipeline/regressorNames"
import { declarationsOf, readValue } from "@effect-garch/support/declarations"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import { dataPath, referenceDir, referenceRows } from "./reference.js"

const declarations = declarationsOf(FitConfig.from.fields)

/** The column and the configuration that some arguments of `garch fit` ask for. */
const optionsOf = (args) => {
  const textsOf = (key) => {
    const flag = `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`
    return args.flatMap((arg, i) => (arg === flag ? [args[i + 1]] : []))
  }
  const given = declarations.filter(({ key }) => textsOf(key).length > 0)
  const flags = new Set(args.filter((arg) => arg.startsWith("--") && arg !== "--column"))
  assert.strictEqual(given.length, flags.size, "every flag is an option of the fit")
  const config = Object.fromEntries(
    given.map((each) => [each.key, Either.getOrThrow(readValue(each, textsOf(each.key)))])
  )
  return { column: textsOf("column")[0], config }
}

const assertCoefficients = (parameters, field, expected, tolerance) => {
  const found = new Map(entries(parameters))
  const values = entries(expected)
  assert.strictEqual(values.length, Object.values(expected).flat().length, "every expected coefficient exists")
  for (const [name, value] of values) assert.closeTo(found.get(name)[field], value, tolerance(value), name)
}

describe.skipIf(!referenceDir)("regressors, restrictions and FIGARCH", () => {
  for (const row of referenceRows("regressors").fits ?? []) {
    it.effect(`${row.file} ${row.args.join(" ")}`, () =>
      Effect.gen(function* () {
        const { column, config } = optionsOf(row.args)
        const series = yield* readSeries(dataPath(row.file), { column, ...columnsToRead(config) })
        const { firstStep, logLikelihood, parameters, eta } = yield* fit(series, { ...config, likelihood: "t:5" })
        assert.closeTo(firstStep.logLikelihood, row.gaussianLogLikelihood, 1e-3)
        assert.closeTo(logLikelihood, row.twoStepLogLikelihood, 1e-2)
        assert.closeTo(eta.estimate, row.eta, 1e-4)
        assertCoefficients(firstStep.parameters, "estimate", row.gaussian, () => 2e-3)
        assertCoefficients(parameters, "estimate", row.twoStep, () => 2e-3)
        if (/--variance-(factor|shift)/.test(row.args) && row.gaussianSe) {
          assertCoefficients(firstStep.parameters, "standardError", row.gaussianSe, (error) => 0.01 * error)
        }
      }).pipe(Effect.provide(NodeFileSystem.layer))
    )
  }

  it.effect("the constraint of a shift binds for Monday on DEM/GBP, and says so", () =>
    Effect.gen(function* () {
      const series = yield* readSeries(dataPath("regressors/dem2gbp.csv"), { varianceShift: "monday" })
      const { warnings } = yield* fit(series, { varianceShift: "monday" })
      assert.isTrue(warnings.some(({ _tag }) => _tag === "ShiftBound"))
    }).pipe(Effect.provide(NodeFileSystem.layer))
  )
})
