/** `effect-garch/promise` is bundled with its own copy of the library and of Effect. These programs use both copies. */
import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { pathToFileURL } from "node:url"
import { buildSync } from "esbuild"
import { expect, it } from "vitest"
import { root, scratchFolder, startProgram } from "../cli/harness.js"

const file = scratchFolder()

const node = (code) => startProgram(process.execPath, ["--input-type=module", "-e", code], { cwd: root }).finished

/** Runs a program of assertions, which must print nothing. */
const check = async (code) => {
  const { status, stdout, stderr } = await node(`import assert from "node:assert/strict"\n${code}`)
  expect({ status, stdout, stderr }).toEqual({ status: 0, stdout: "", stderr: "" })
}

const simulated = `const { returns } = await Promises.simulate({ omega: 0.05, alpha: [0.1], beta: [0.85] }, { n: 1200 })`

it("has the exports and the results of the modules that a bundler takes", () =>
  check(`
    import * as Promises from "effect-garch/promise"
    import * as Modules from "./dist/promise/index.js"
    import { InnovationLaw, QuasiLikelihood } from "effect-garch/distributions"
    import * as Effect from "effect/Effect"
    assert.deepEqual(Object.keys(Promises), Object.keys(Modules))
    assert.notEqual(Promises.fit, Modules.fit)
    ${simulated}
    const innovation = Effect.runSync(InnovationLaw.parse("t:5"))
    const likelihood = QuasiLikelihood.studentT(5)
    const inCode = { ...likelihood, spec: { family: "custom", shape: null, name: "mine" } }
    const prices = returns.map((_, t) => 100 + returns.slice(0, t).reduce((a, b) => a + b, 0) / 10)
    for (const use of [
      (G) => G.simulate({ omega: 0.05, alpha: [0.1], beta: [0.85] }, { n: 50, innovation }),
      (G) => G.fit(returns, { likelihood }),
      (G) => G.fit(returns, { likelihood: inCode }),
      (G) => G.fit(returns, { likelihood: QuasiLikelihood.gaussian }),
      (G) => G.fit(returns, { pool: [likelihood, QuasiLikelihood.gaussian] }),
      (G) => G.parseSeries("日付,終値\\n2024年1月4日,100\\n2024年1月5日,101\\n2024年1月9日,99\\n"),
      async (G) => G.addBar(await G.fit(await G.fromPrices(prices)), 101),
      async (G) => (await G.report(returns, { refitEvery: 500 })).html,
      (G) => G.fitPortfolio([{ name: "A", returns }, { name: "B", returns: returns.toReversed() }])
    ]) assert.deepEqual(await use(Promises), await use(Modules))
  `))

it("takes the models of the Effect operations, and gives ones that they read", () =>
  check(`
    import * as Promises from "effect-garch/promise"
    import * as Effect from "effect/Effect"
    import * as Schema from "effect/Schema"
    import { fit, FitResult } from "effect-garch"
    import { Filter, forecast } from "effect-garch/forecast"
    ${simulated}
    const model = Effect.runSync(fit(returns))
    const { risk } = Effect.runSync(forecast(model))
    assert.deepEqual((await Promises.forecast(model)).risk, risk)
    assert.deepEqual((await Promises.forecast(Filter.from(model))).risk, risk)
    const decoded = Schema.decodeUnknownSync(FitResult)(await Promises.fit(returns))
    assert.deepEqual(Effect.runSync(forecast(decoded)).risk, risk)
  `))

it("rejects with errors that belong to the library's classes, even those imported later", () =>
  check(`
    import * as Promises from "effect-garch/promise"
    const error = await Promises.fit([0.1, -0.2]).catch((error) => error)
    const { ConstantSeries, TooFewObservations } = await import("effect-garch/estimators")
    const [Effect, Schema] = [await import("effect/Effect"), await import("effect/Schema")]
    const tag = "TooFewObservations"
    assert.deepEqual([error._tag, error.name, error.constructor.name, error.found], [tag, tag, tag, 2])
    assert.equal(error.message, new TooFewObservations(error).message)
    assert(error instanceof Error && error instanceof TooFewObservations && Schema.is(TooFewObservations)(error))
    assert.equal(Schema.encodeSync(TooFewObservations)(error).needed, error.needed)
    assert.equal(Effect.runSync(Effect.flip(Effect.gen(function* () { yield* error }))), error)

    class Narrower extends TooFewObservations {}
    assert(new Narrower(error) instanceof Narrower && new Narrower(error) instanceof TooFewObservations)
    assert(!(error instanceof Narrower || error instanceof ConstantSeries))
    for (const other of [null, 1, { ...error }]) assert(!(other instanceof TooFewObservations))
  `))

it("shares every error class of the library", () => {
  const folder = join(root, "dist")
  const modules = readdirSync(folder, { recursive: true }).filter((path) =>
    /^(?!bin|promise.bundled).*\.js$/.test(path)
  )
  const text = modules.map((path) => readFileSync(join(folder, path), "utf8")).join("\n")
  const tags = Array.from(text.matchAll(/Schema\.TaggedError\(\)\(\s*"(\w+)"/g), ([, tag]) => tag)
  const shared = Array.from(text.matchAll(/^shareErrorClass\((\w+)\)/gm), ([, name]) => name)
  expect(tags).toContain("TooFewObservations")
  expect(shared).toEqual([...new Set(tags)])
})

it("reads its arguments and validates at once, though it evaluates its modules late", () =>
  check(`
    import * as Promises from "effect-garch/promise"
    assert.deepEqual(Promises.ForecastConfig["~standard"].validate({ horizon: 0 }).issues[0].path, ["horizon"])
    const prices = [100, 101, 99]
    const reading = Promises.fromPrices(prices)
    prices.fill(1)
    assert((await reading).returns[0] > 0)
  `))

it.each(["before", "after"])("keeps apart from another Effect 3 that is loaded %s it", async (when) => {
  const other = file(`effect-${when}.mjs`)
  const contents = 'export { gen, promise, runPromise, sleep } from "effect/Effect"'
  buildSync({ stdin: { contents, resolveDir: root }, bundle: true, format: "esm", outfile: other })
  const text = readFileSync(other, "utf8")
  const newer = text.replace(/moduleVersion = "3[\d.]+"/, 'moduleVersion = "3.99.0"')
  expect(newer).not.toBe(text)
  writeFileSync(other, newer)
  const imports = [
    `import * as Effect from "${pathToFileURL(other)}"`,
    'import * as Promises from "effect-garch/promise"'
  ]
  await check(`
    ${(when === "before" ? imports : imports.reverse()).join("\n")}
    ${simulated}
    await Effect.runPromise(Effect.gen(function* () {
      yield* Effect.sleep(1)
      assert((yield* Effect.promise(() => Promises.backtest(returns, { refitEvery: 100 }))).refits.total > 0)
    }))
  `)
})

it("needs no file outside its folder, and can be required", async () => {
  cpSync(join(root, "dist/promise/bundled"), file("alone"), { recursive: true })
  file("alone/package.json", '{ "type": "module" }')
  await check(`
    import { createRequire } from "node:module"
    const Promises = createRequire(import.meta.url)(${JSON.stringify(file("alone/index.js"))})
    ${simulated}
    assert.match((await Promises.report(returns, { refitEvery: 500 })).html, /<svg/)
  `)
})

it("prints an uncaught error in a few lines", async () => {
  const { stderr } = await node('import { fit } from "effect-garch/promise"; await fit([0.1, -0.2])')
  expect(stderr).toMatch(/TooFewObservations: Too few returns/)
  expect(stderr.length).toBeLessThan(4000)
})
