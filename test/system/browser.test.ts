import { readFileSync } from "node:fs"
import { pathToFileURL } from "node:url"
import { forecast } from "@effect-garch/forecast"
import { parseSeries } from "@effect-garch/market-data"
import { fit } from "@effect-garch/pipeline"
import * as Effect from "effect/Effect"
import { build } from "esbuild"
import { afterAll, beforeAll, describe, expect, it } from "vitest"
import { prices, root, scratchFolder } from "../cli/harness.js"
import { launch, visit } from "./chromium.js"

const file = scratchFolder()

/** A user's program. From the repository's root, "effect-garch" resolves to `dist/` through the package's exports. */
const program = `
  import * as Effect from "effect/Effect"
  import { fit } from "effect-garch"
  import { forecast } from "effect-garch/forecast"

  globalThis.analyze = ({ returns, config }) =>
    Effect.runPromise(Effect.flatMap(fit(returns, config), (model) => forecast(model, { paths: 2000 })))`

const { returns } = await Effect.runPromise(parseSeries(readFileSync(prices)))

const figuresOf = ({ fit: { parameters, eta, logLikelihood }, steps, risk }) => [
  logLikelihood,
  ...[...Object.values(parameters).flat(), eta].flatMap(({ estimate, standardError }) =>
    [estimate, standardError ?? []].flat()
  ),
  ...steps.map(({ variance }) => variance),
  ...risk.flatMap(({ valueAtRisk, expectedShortfall }) => [valueAtRisk, expectedShortfall])
]

/** Runs in the page before the bundle does. */
const countInstances = () => {
  globalThis.instances = 0
  WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
    construct: (Instance, args) => {
      const instance = new Instance(...args)
      globalThis.instances++
      return instance
    }
  })
}

const browser = await launch()
afterAll(() => browser.close())

beforeAll(async () => {
  await build({
    stdin: { contents: program, resolveDir: root },
    bundle: true,
    minify: true,
    outfile: file("bundle.js")
  })
  file("count.js", `(${countInstances})()`)
})

// One module is built in. The others are compiled for the filter, and for each step's likelihood and scores.
describe.each([
  ["allows", "script-src file: 'wasm-unsafe-eval'", 6],
  ["forbids", "script-src file:", 0]
])("a browser bundle, under a policy that %s WebAssembly", (name, policy, instances) => {
  it.each([{}, { model: "gjr", likelihood: "gg:1.4" }])("fits and forecasts %j as Node does", async (config) => {
    const html =
      `<!doctype html><meta charset="utf-8"><meta http-equiv="Content-Security-Policy" content="${policy}">` +
      '<script src="count.js"></script><script src="bundle.js"></script>'
    const { page, problems } = await visit(browser, pathToFileURL(file(`${name}.html`, html)).href)
    const found = await page.evaluate((input) => globalThis.analyze(input), { returns: [...returns], config })
    expect(await page.evaluate(() => globalThis.instances)).toBe(instances)
    expect(problems).toEqual([])

    const expected = await Effect.runPromise(
      Effect.flatMap(fit(returns, config), (model) => forecast(model, { paths: 2000 }))
    )
    expect(found.fit.likelihood).toEqual(expected.fit.likelihood)
    const isNear = (value) => expect.toSatisfy((other) => Math.abs(other - value) <= 1e-8 * Math.abs(value))
    expect(figuresOf(found)).toEqual(figuresOf(expected).map(isNear))
  })
})

it("the Promises read a file and make a report in a browser", async () => {
  const contents = `
    import { parseSeries, report } from "effect-garch/promise"
    globalThis.analyze = async (text) => report(await parseSeries(text, { to: "2002-12-31" }), { paths: 2000 })`
  const stdin = { contents, resolveDir: root }
  const { warnings } = await build({ stdin, bundle: true, minify: true, outfile: file("promises.js") })
  expect(warnings).toEqual([])
  const html = '<!doctype html><meta charset="utf-8"><script src="promises.js"></script>'
  const { page, problems } = await visit(browser, pathToFileURL(file("promises.html", html)).href)
  const found = await page.evaluate((text) => globalThis.analyze(text), readFileSync(prices, "utf8"))
  expect(problems).toEqual([])
  expect([found.forecast.origin, found.html.includes("<svg")]).toEqual(["2002-12-31", true])
})
