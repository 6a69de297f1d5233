/** Installs the package as its users do. It needs git and the npm registry. */
import { cpSync, existsSync, mkdirSync, readFileSync } from "node:fs"
import { rm } from "node:fs/promises"
import { join } from "node:path"
import { pathToFileURL } from "node:url"
import { beforeAll, describe, expect, it, onTestFinished } from "vitest"
import { prices, root, scratchFolder, startProgram } from "../cli/harness.js"
import { startPostgres } from "./postgres.js"

const file = scratchFolder()
const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"))
const repository = file("repository")
const tarball = file(`${manifest.name}-${manifest.version}.tgz`)
const tool = (name) => join(root, "node_modules/.bin", name)
const quietly = ["--prefer-offline", "--no-audit", "--no-fund"]
const minutes = 60_000

const run = async (cwd, program, ...args) => {
  const { status, stdout, stderr } = await startProgram(program, args, { cwd }).finished
  expect(status, `${program} ${args.join(" ")}\n${stdout}${stderr}`).toBe(0)
  return stdout
}

const subpaths = Object.keys(manifest.exports).filter((path) => !path.endsWith(".json"))

const program = `
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { FitConfig, FitResult, fit } from "effect-garch"
import { simulate } from "effect-garch/garch-model"
${subpaths.map((path, i) => `export * as subpath${i} from "effect-garch${path.slice(1)}"`).join("\n")}

const { returns } = await Effect.runPromise(simulate({ omega: 0.05, alpha: [0.1], beta: [0.85] }, { n: 20000 }))
const result = await Effect.runPromise(fit(returns, Schema.decodeUnknownSync(FitConfig)({ mean: "zero" })))
const beta: number = Schema.encodeSync(FitResult)(result).parameters.beta[0].estimate
console.log(beta)

// @ts-expect-error: the types are real ones, not any.
fit(returns, { method: "guess" })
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
  await run(repository, "npm", "install", ...quietly)
  await run(repository, "npm", "pack", "--pack-destination", file())
}, 10 * minutes)

it("a fresh clone runs the demo after npm install", async () => {
  expect(await run(repository, "npm", "run", "demo")).toMatch(/5,104 returns[\s\S]*Persistence +0\.9/)
})

it("publint finds no fault in the tarball", async () => {
  expect(await run(root, tool("publint"), "run", tarball, "--strict")).not.toMatch(/Errors:|Warnings:/)
})

it("the tarball's types resolve wherever ES modules do", async () => {
  expect(await run(root, tool("attw"), tarball, "--profile", "esm-only")).toContain("effect-garch/estimators")
})

describe.each([
  ["tarball", tarball],
  ["git-url", `git+${pathToFileURL(repository)}`]
])("installed from a %s in an empty project, without the optional peers", (name, source) => {
  const project = file(name)
  const garch = join(project, "node_modules/.bin/garch")

  beforeAll(async () => {
    mkdirSync(project)
    file(`${name}/package.json`, JSON.stringify({ private: true, type: "module" }))
    await run(project, "npm", "install", source, ...quietly)
    // npm installs some of them all the same, as peers of @effect/platform-node.
    for (const peer of Object.keys(manifest.peerDependenciesMeta)) {
      await rm(join(project, "node_modules", peer), { recursive: true, force: true })
    }
  }, 10 * minutes)

  it("type-checks strictly and runs, with every subpath", async () => {
    const compilerOptions = { strict: true, target: "es2022", module: "nodenext", types: [] }
    file(`${name}/tsconfig.json`, JSON.stringify({ compilerOptions }))
    file(`${name}/main.ts`, program)
    await run(project, tool("tsc"))
    expect(Number(await run(project, process.execPath, "main.js"))).toBeCloseTo(0.85, 1)
  })

  it("blocks internal modules", async () => {
    const code =
      'await import("effect-garch/dist/pipeline/internal/infer.js").catch((error) => console.log(error.code))'
    expect(await run(project, process.execPath, "--input-type=module", "-e", code)).toContain("PATH_NOT_EXPORTED")
  })

  it("has a working binary, threads included", async () => {
    const { parameters } = JSON.parse(await run(project, garch, "fit", prices, "--json"))
    expect(parameters.beta[0].estimate).toBeCloseTo(0.88, 1)
    const line = JSON.parse(await run(project, garch, "batch", prices, "--workers", 2, "--json"))
    expect(line.fit.parameters).toEqual(parameters)
  })
})

it(
  "the tarball says what a cluster needs, and runs one once that is installed",
  async () => {
    const project = file("cluster")
    const garch = (...args) => startProgram(join(project, "node_modules/.bin/garch"), args)
    mkdirSync(project)
    file("cluster/package.json", JSON.stringify({ private: true }))
    await run(project, "npm", "install", tarball, ...quietly)
    const postgres = await startPostgres({ durable: false })
    onTestFinished(postgres.remove)
    const cluster = ["--cluster", postgres.createDatabase()]

    const { status, stderr } = await garch("runner", ...cluster).finished
    expect(status).toBe(1)
    await run(project, "npm", "install", ...stderr.trim().split("npm install ")[1].split(" "), ...quietly)

    const runner = garch("runner", ...cluster)
    onTestFinished(() => void runner.child.kill("SIGKILL"))
    expect(await new Promise((resolve) => runner.child.stderr.once("data", resolve))).toContain("Listening")
    const inline = await garch("batch", prices, "--workers", 1).finished
    expect(await garch("batch", prices, "--quiet", ...cluster).finished).toMatchObject({
      status: 0,
      stdout: inline.stdout
    })
  },
  10 * minutes
)
