/** Installs the package as its users do. It needs git and the npm registry. */
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync } from "node:fs"
import { dirname, join } from "node:path"
import { pathToFileURL } from "node:url"
import * as XLSX from "@e965/xlsx"
import { beforeAll, describe, expect, it, onTestFinished } from "vitest"
import { prices, root, scratchFolder, startProgram } from "../cli/harness.js"
import { blocks, effect4Blocks, examples } from "../manual.js"
import { startPostgres } from "./postgres.js"

const file = scratchFolder()
const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"))
const repository = file("repository")
const tarball = file(`${manifest.name}-${manifest.version}.tgz`)
const companion = file(`${manifest.name}-effect4-${manifest.version}.tgz`)
const tool = (name) => join(root, "node_modules/.bin", name)
const quietly = ["--prefer-offline", "--no-audit", "--no-fund"]
const minutes = 60_000

const run = async (cwd, program, ...args) => {
  const { status, stdout, stderr } = await startProgram(program, args, { cwd }).finished
  expect(status, `${program} ${args.join(" ")}\n${stdout}${stderr}`).toBe(0)
  return stdout
}

const subpaths = Object.keys(manifest.exports).filter((path) => !path.endsWith(".json"))

const closes = XLSX.utils.aoa_to_sheet([["Close"], [100], [101], [99]])
const workbook = XLSX.write(XLSX.utils.book_new(closes, "Prices"), {
  type: "base64",
  bookType: "xlsx",
  compression: true
})

/** A program for Effect 3, as one was written for the first release. */
const effectProgram = `
import * as NodeFileSystem from "@effect/platform-node/NodeFileSystem"
import * as Effect from "effect/Effect"
import type * as Layer from "effect/Layer"
import * as Redacted from "effect/Redacted"
import * as Schema from "effect/Schema"
import { FitConfig, FitResult, fit } from "effect-garch"
import type { Executor, ExecutorError } from "effect-garch/executor"
import { Cluster } from "effect-garch/executor/node"
import { backtest, loadModel, saveModel } from "effect-garch/forecast"
import { simulate } from "effect-garch/garch-model"
${subpaths.map((path, i) => `export * as subpath${i} from "effect-garch${path.slice(1)}"`).join("\n")}

const { returns } = await Effect.runPromise(simulate({ omega: 0.05, alpha: [0.1], beta: [0.85] }, { n: 20000 }))
const result = await fit(returns, Schema.decodeUnknownSync(FitConfig)({ mean: "zero" })).pipe(
  Effect.tap((result) => saveModel("model.json", result)),
  Effect.zipRight(loadModel("model.json")),
  Effect.map((filter): FitResult => filter.fit),
  Effect.provide(NodeFileSystem.layer),
  Effect.runPromise
)
export const asRecord: Record<string, unknown> = result
const beta: number = Schema.encodeSync(FitResult)(result).parameters.beta[0].estimate
console.log(beta)

export const refitsOn = (url: string): Promise<number> => {
  const cluster: Layer.Layer<Executor.Executor, ExecutorError> = Cluster.layer({ url: Redacted.make(url) })
  const work = backtest(returns.subarray(0, 1200), { refitEvery: 100 })
  return Effect.runPromise(Effect.map(Effect.provide(work, cluster), ({ refits }) => refits.total - refits.failed))
}

// @ts-expect-error: the types are real ones, not any.
fit(returns, { method: "guess" })
`

/** It reaches the libraries that are bundled: the matrices, the distributions, the charts and the workbook reader. */
const promiseProgram = `
import { fit, type FitResult, forecast, parseSeries, report, simulate } from "effect-garch/promise"

const { returns } = await simulate({ omega: 0.05, alpha: [0.1], beta: [0.85] }, { n: 1500 })
const model: FitResult = JSON.parse(JSON.stringify(await fit(returns)))
const { steps } = await forecast(model, { horizon: 3 })
const { html } = await report(returns, { refitEvery: 500 })
const workbook = await parseSeries(Uint8Array.from(atob("${workbook}"), (letter) => letter.charCodeAt(0)))
console.log(steps.length, html.includes("<svg"), workbook.returns.length)

// @ts-expect-error: the types are real ones, not any.
export const guess = () => fit(returns, { method: "guess" })
`

/** Each line marked as an error must be one, or the types have decayed to `any`. */
const companionProgram = `
import { Effect, type StandardSchema, Stream } from "effect"
import * as Garch from "effect-garch-effect4"

const { returns } = await Effect.runPromise(Garch.simulate({ omega: 0.05, alpha: [0.1], beta: [0.85] }, { n: 1500 }))
const fitting: Effect.Effect<Garch.FitResult, Garch.FitError | Garch.InvalidDates> = Garch.fit([0.1, -0.2])
const caught = Effect.catchTag(fitting, "TooFewObservations", ({ found }) => Effect.succeed(found))
const slow = Garch.bootstrap(returns, {}, { replications: 100000 }).pipe(Effect.timeout(50), Effect.flip)
const schema: StandardSchema.StandardSchemaV1<Garch.ForecastConfig> = Garch.ForecastConfig
const { issues } = await schema["~standard"].validate({ horizon: 0 })
console.log(await Effect.runPromise(caught), (await Effect.runPromise(slow))._tag, issues?.[0].path?.[0])

interface Feed {
  readonly url: string
}
export const types = (model: Garch.FitResult, portfolio: Garch.PortfolioModel, bars: Stream.Stream<Garch.Bar, "offline", Feed>) => {
  const steps = Garch.forecastStream(model, bars)
  const exact: Stream.Stream<Garch.StreamStep, "offline" | Garch.Rejections["forecastStream"], Feed> = steps
  Garch.addBar(portfolio, { date: "2024-03-08", IBM: 195.9 }).pipe(
    Effect.flatMap(({ model }) => Garch.forecastPortfolio(model)),
    Effect.catchTag("StaleBar", ({ lastDate }) => Effect.succeed(lastDate.length))
  )
  // @ts-expect-error: the error was caught already.
  Effect.catchTag(caught, "TooFewObservations", () => Effect.void)
  // @ts-expect-error: a fit has no such error.
  Effect.catchTag(Garch.fit(returns), "StaleBar", () => Effect.void)
  // @ts-expect-error: the error has no such field.
  Effect.catchTag(Garch.addBar(model, 1), "StaleBar", ({ found }) => Effect.succeed(found))
  // @ts-expect-error: there is no such method.
  Garch.fit(returns, { method: "guess" })
  // @ts-expect-error: interruption takes the place of a signal.
  Garch.fit(returns, { signal: AbortSignal.abort() })
  // @ts-expect-error: the feed has not been provided.
  Effect.runPromise(Stream.runDrain(steps))
  return exact
}
`

// A fresh clone of the working tree, so that packing does not rebuild the dist/ that other tests are running.
beforeAll(async () => {
  const listed = await run(root, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard")
  for (const path of listed.split("\0")) {
    if (path !== "" && existsSync(join(root, path))) cpSync(join(root, path), join(repository, path))
  }
  await run(repository, "git", "init", "--quiet")
  await run(repository, "git", "add", "--all")
  await run(
    repository,
    "git",
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@localhost",
    "commit",
    "--no-gpg-sign",
    "-qm",
    "Test"
  )
  await run(repository, "npm", "ci", ...quietly)
  await run(repository, "npm", "pack", "--pack-destination", file())
  await run(repository, "npm", "run", "pack:effect4", "--", "--pack-destination", file())
}, 10 * minutes)

it("a fresh clone runs the demo after npm ci", async () => {
  expect(await run(repository, "npm", "run", "demo")).toMatch(/5,104 returns[\s\S]*Persistence +0\.9/)
})

it.each([
  ["tarball", tarball],
  ["companion", companion]
])("publint finds no fault in the %s", async (_, packed) => {
  expect(await run(root, tool("publint"), "run", packed, "--strict")).not.toMatch(/Errors:|Warnings:/)
})

it("the tarball's types resolve wherever ES modules do", async () => {
  expect(await run(root, tool("attw"), tarball, "--profile", "esm-only")).toContain("effect-garch/estimators")
})

describe.each([
  { name: "alone", source: tarball, beside: [], major: 3 },
  { name: "alone-from-git", source: `git+${pathToFileURL(repository)}`, beside: [], major: 3 },
  {
    name: "beside-effect-3",
    source: tarball,
    beside: ["effect@3", "@effect/cluster@0.60", "@effect/sql-pg@0.53"],
    major: 3
  },
  { name: "beside-effect-4", source: tarball, beside: ["effect@4", "@effect/sql-pg@4"], major: 4 }
])("installed $name", ({ name, source, beside, major }) => {
  const project = file(name)
  const installed = join(project, "node_modules/effect-garch")
  const garch = join(project, "node_modules/.bin/garch")
  const node = (...args) => run(project, process.execPath, ...args)

  /** Compiles strictly, the packages' own declarations included, and runs. */
  const compileAndRun = async (program, code) => {
    const compilerOptions = { strict: true, target: "es2022", lib: ["esnext", "dom"], module: "nodenext", types: [] }
    file(`${name}/tsconfig.json`, JSON.stringify({ compilerOptions, files: [`${program}.ts`] }))
    file(`${name}/${program}.ts`, code)
    await run(project, tool("tsc"))
    return node(`${program}.js`)
  }

  let added = 0
  beforeAll(async () => {
    mkdirSync(project)
    file(`${name}/package.json`, JSON.stringify({ private: true, type: "module" }))
    const count = async () => (await run(project, "npm", "ls", "--all", "--parseable")).trim().split("\n").length
    if (beside.length > 0) await run(project, "npm", "install", ...beside, ...quietly)
    const before = await count()
    await run(project, "npm", "install", source, ...(major === 4 ? [companion] : []), ...quietly)
    added = (await count()) - before
  }, 10 * minutes)

  it("brings 60 packages at most, and leaves the project's Effect as it was", () => {
    expect(added).toBeGreaterThan(0)
    expect(added).toBeLessThanOrEqual(60)
    const { version } = JSON.parse(readFileSync(join(project, "node_modules/effect/package.json"), "utf8"))
    expect(Number.parseInt(version, 10)).toBe(major)
    expect(existsSync(join(installed, "node_modules/effect"))).toBe(major !== 3)
  })

  it("compiles and runs a program of Promises", async () => {
    expect(await compileAndRun("promises", promiseProgram)).toBe("3 true 2\n")
  })

  if (major === 3) {
    it("compiles and runs a program for Effect 3, with every subpath", async () => {
      expect(Number(await compileAndRun("effects", effectProgram))).toBeCloseTo(0.85, 1)
    })
  } else {
    it("compiles and runs the companion's example", async () => {
      const example = readFileSync(join(project, "node_modules/effect-garch-effect4/examples/withEffect4.ts"), "utf8")
      expect(await compileAndRun("example", example)).toMatch(
        /(value at risk is \d.*\n.*){3}\d+ more returns are needed/
      )
    })

    it("compiles and runs the manual's programs for the companion", async () => {
      expect(effect4Blocks).not.toEqual([])
      for (const { code } of effect4Blocks) expect(await compileAndRun("manual", code)).not.toBe("")
    })

    it("gives the companion the types of the project's own Effect", async () => {
      expect(await compileAndRun("companion", companionProgram)).toBe("2 TimeoutError horizon\n")
    })
  }

  it("runs the README's example as it is printed", async () => {
    const [, example] = /```ts\n([\s\S]*?)```/.exec(readFileSync(join(installed, "README.md"), "utf8"))
    expect(await node(file(`${name}/readme.js`, example))).toContain("valueAtRisk")
  })

  it("has a working binary, threads included", async () => {
    const { parameters } = JSON.parse(await run(project, garch, "fit", prices, "--json"))
    expect(parameters.beta[0].estimate).toBeCloseTo(0.88, 1)
    const line = JSON.parse(await run(project, garch, "batch", prices, "--workers", 2, "--json"))
    expect(line.fit.parameters).toEqual(parameters)
  })

  if (source !== tarball) return

  it("runs a cluster with nothing more installed", { timeout: 5 * minutes }, async () => {
    const postgres = await startPostgres({ durable: false })
    onTestFinished(postgres.remove)
    const url = postgres.createDatabase()
    const runner = startProgram(garch, ["runner", "--cluster", url, "--workers", 1])
    onTestFinished(() => void runner.child.kill("SIGKILL"))
    expect(await new Promise((resolve) => runner.child.stderr.once("data", resolve))).toContain("Listening")
    expect(await run(project, garch, "batch", prices, "--cluster", url)).toBe(
      await run(project, garch, "batch", prices)
    )
    if (major !== 3) return
    await compileAndRun("effects", effectProgram)
    const client = `console.log(await (await import("./effects.js")).refitsOn("${url}"))`
    expect(await node(file(`${name}/client.js`, client))).toMatch(/\n2\n$/)
  })
})

describe("the installed package", () => {
  const installed = file("alone/node_modules/effect-garch")

  it.each(examples)("runs %s", async (example) => {
    await run(file("alone"), tool("tsx"), join(installed, example))
  })

  it.each(blocks)("runs the manual's program $name", async ({ name, code }) => {
    await run(file("alone"), tool("tsx"), file(`alone/${name}`, code))
  })

  it("blocks internal modules", async () => {
    const code = 'await import("effect-garch/dist/pipeline/fit.js").catch((error) => console.log(error.code))'
    expect(await run(file("alone"), process.execPath, "--input-type=module", "-e", code)).toContain("PATH_NOT_EXPORTED")
  })

  it("has every file that its README and manual link to", () => {
    const pages = [
      "README.md",
      ...readdirSync(join(installed, "docs"), { recursive: true }).map((page) => `docs/${page}`)
    ]
    const targets = pages
      .filter((page) => page.endsWith(".md"))
      .flatMap((page) =>
        Array.from(readFileSync(join(installed, page), "utf8").matchAll(/\]\((?![a-z]+:)([^)#\s]+)/g), ([, path]) =>
          join(dirname(page), path)
        )
      )
    expect(targets).toContain("docs/promises.md")
    expect(targets.filter((target) => !existsSync(join(installed, target)))).toEqual([])
  })

  it("carries the licences of what it bundles", () => {
    const notices = readFileSync(join(installed, "dist/THIRD-PARTY-NOTICES.txt"), "utf8")
    for (const library of [
      "effect",
      "ml-matrix",
      "@observablehq/plot",
      "@e965/xlsx",
      "@stdlib/stats-base-dists-t-cdf",
      "pg"
    ]) {
      expect(notices).toMatch(new RegExp(`^${library} \\d`, "m"))
    }
    expect(notices).toContain("Apache License")
  })
})
