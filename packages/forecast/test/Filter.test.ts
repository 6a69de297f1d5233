import { FileSystem } from "@effect/platform/FileSystem"
import * as NodeFileSystem from "@effect/platform-node/NodeFileSystem"
import { assert, describe, it, layer } from "@effect/vitest"
import * as Effect from "effect/Effect"
import * as FastCheck from "effect/FastCheck"
import * as Stream from "effect/Stream"
import { Filter, loadModel, saveModel } from "../src/index.js"
import { assertClose, datedFit, sp500, withParameters } from "./support.js"

const plain = datedFit(500)
const models = [
  plain,
  datedFit(500, { model: "gjr", p: 2, q: 2 }),
  datedFit(500, { p: 3, q: 0 }),
  withParameters(plain, { omega: 0.01, alpha: 0.125, beta: 0.875 })
]
const later = sp500.slice(500, 700)
const temporaryFile = Effect.flatMap(FileSystem, (files) => files.makeTempDirectoryScoped()).pipe(
  Effect.map((folder) => `${folder}/model.json`)
)

describe("Filter", () => {
  it.effect("follows the recursion as written", () =>
    Effect.gen(function* () {
      const { mu, omega, alpha, beta } = plain.parameters
      let variance = plain.volatilities[499] ** 2
      const expected = sp500.slice(499, 699).map((value) => {
        variance = omega.estimate + alpha[0].estimate * (value - mu.estimate) ** 2 + beta[0].estimate * variance
        return variance
      })
      assertClose((yield* Filter.run(Filter.from(plain), later)).variances, expected)
    })
  )

  it.effect.each(models)("gives the same variances whole and as a stream (%#)", (model) =>
    Effect.gen(function* () {
      const whole = yield* Filter.run(Filter.from(model), later)
      const steps = [...(yield* Stream.runCollect(Filter.stream(Filter.from(model), Stream.fromIterable(later))))]
      assert.deepEqual(
        steps.map((step) => step.variance),
        [...whole.variances]
      )
      assert.deepEqual(steps.at(-1).filter, whole.filter)
      assert.equal(steps.at(-1).nextVariance, Filter.nextVariance(whole.filter))
    })
  )

  it.effect("refuses a day that it has seen, a bad date and a bad return", () =>
    Effect.gen(function* () {
      const message = (...given) => Effect.map(Effect.flip(Filter.update(Filter.from(plain), ...given)), String)
      assert.include(yield* message(1, plain.data.lastDate), "has seen already")
      assert.include(yield* message(1, "2030-02-30"), "not a date")
      assert.include(yield* message(Number.NaN), "NaN")
      assert.include(yield* message(1e200), "overflowed")
    })
  )
})

layer(NodeFileSystem.layer)("saved models", (it) => {
  it.effect.prop(
    "give the same variances in chunks through save and load as in one piece, also at persistence 1",
    [FastCheck.nat(models.length - 1), FastCheck.array(FastCheck.nat(later.length), { maxLength: 3 })],
    ([choice, cuts]) =>
      Effect.gen(function* () {
        const path = yield* temporaryFile
        const edges = [0, ...cuts.sort((a, b) => a - b), later.length]
        const variances = []
        yield* saveModel(path, models[choice])
        for (let i = 1; i < edges.length; i++) {
          const chunk = yield* Filter.run(yield* loadModel(path), later.slice(edges[i - 1], edges[i]))
          variances.push(...chunk.variances)
          yield* saveModel(path, chunk.filter)
        }
        assert.deepEqual(variances, [...(yield* Filter.run(Filter.from(models[choice]), later)).variances])
      }).pipe(Effect.scoped),
    { fastCheck: { numRuns: 20 } }
  )

  it.scoped.each([
    [(json) => JSON.stringify({ formatVersion: 4, all: json }), "has formatVersion 4"],
    [(json) => JSON.stringify(json).slice(0, 900), "cut short"],
    [(json) => JSON.stringify({ ...json, state: undefined }), '"state" is missing'],
    [(json) => JSON.stringify({ ...json, state: { ...json.state, variances: [] } }), "does not have its orders"],
    [(json) => JSON.stringify({ ...json, residuals: [1] }), "a residual and a volatility"],
    [(json) => JSON.stringify(withParameters(json, { omega: -1, alpha: 0.1, beta: 0.8 })), "omega must be above 0"]
  ])("are refused by cause when damaged (%#)", ([damage, words]) =>
    Effect.gen(function* () {
      const [files, path] = [yield* FileSystem, yield* temporaryFile]
      yield* saveModel(path, plain)
      yield* files.writeFileString(path, damage(JSON.parse(yield* files.readFileString(path))))
      assert.include((yield* Effect.flip(loadModel(path))).message, words)
    })
  )

  it.scoped("keep the old file, and leave no other, when a write fails", () =>
    Effect.gen(function* () {
      const [files, path] = [yield* FileSystem, yield* temporaryFile]
      yield* saveModel(path, plain)
      const failing = { ...files, rename: (from) => files.rename(from, `${path}/nowhere`) }
      const error = yield* Effect.flip(Effect.provideService(saveModel(path, models[1]), FileSystem, failing))
      assert.equal(error._tag, "ModelFileError")
      assert.equal((yield* loadModel(path)).fit.model.variance, "garch")
      assert.deepEqual(yield* files.readDirectory(path.replace("/model.json", "")), ["model.json"])
    })
  )
})
