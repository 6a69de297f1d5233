/** Builds the workspaces into `dist/`, the one tree that is published. */
import { execFileSync } from "node:child_process"
import { createHash } from "node:crypto"
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { createRequire } from "node:module"
import { dirname, join, posix, sep } from "node:path"
import { type BuildOptions, buildSync, transformSync } from "esbuild"

const require = createRequire(import.meta.url)
const runTool = (name: string, binary: string, args: ReadonlyArray<string>): void => {
  execFileSync(process.execPath, [join(dirname(require.resolve(`${name}/package.json`)), binary), ...args], {
    stdio: "inherit"
  })
}

/** Compiles the SIMD kernel and embeds it in a module, so that neither Node nor a bundler has a file to find. */
const compileKernel = (): void => {
  const folder = "packages/estimators/src/internal/kernels/generated"
  const output = join(folder, "kernel.wasm")
  const options = [
    "-O3",
    "--enable",
    "simd",
    "--runtime",
    "stub",
    "--noAssert",
    "--initialMemory",
    "96",
    "--disableWarning",
    "112"
  ]
  runTool("assemblyscript", "bin/asc.js", ["packages/estimators/assembly/index.ts", "--outFile", output, ...options])
  writeFileSync(join(folder, "binary.ts"), `export const binary: string = "${readFileSync(output, "base64")}"\n`)
}

const compileTypeScript = (): void => runTool("typescript", "bin/tsc", ["-p", "tsconfig.build.json"])

/** Moves `dist/NAME/src/` to `dist/NAME/` and turns imports of workspaces, which are not published, into paths. */
const linkWorkspaces = (): void => {
  for (const name of readdirSync("dist")) {
    const source = join("dist", name, "src")
    for (const file of readdirSync(source, { recursive: true, encoding: "utf8" })) {
      if (!/\.(js|d\.ts)$/.test(file)) continue
      const target = posix.join("dist", name, ...file.split(sep))
      const text = readFileSync(join(source, file), "utf8").replace(
        /"@effect-garch\/([\w-]+)(?:\/([\w/-]+))?"/g,
        (_, workspace: string, module: string = "index") =>
          JSON.stringify(posix.relative(posix.dirname(target), `dist/${workspace}/${module}.js`))
      )
      mkdirSync(dirname(target), { recursive: true })
      writeFileSync(target, text)
    }
    rmSync(source, { recursive: true })
  }
}

const { version, peerDependenciesMeta } = JSON.parse(readFileSync("package.json", "utf8"))

/** The version and a hash of the source, which is the same on any machine that builds the same commit. */
const nameBuild = (): string => {
  const paths = readdirSync("packages", { recursive: true, encoding: "utf8" })
    .map((path) => posix.join("packages", ...path.split(sep)))
    .filter((path) => /^packages\/[^/]+\/(src|assembly)\/.*\.ts$/.test(path) && !path.includes("/generated/"))
  const hash = createHash("sha256")
  for (const path of ["build.ts", "package.json", ...paths.sort()]) {
    hash.update(`${path}\0${readFileSync(path, "utf8").replaceAll("\r\n", "\n")}\0`)
  }
  return `${version}+${hash.digest("hex").slice(0, 12)}`
}

const define = { VERSION: JSON.stringify(version), BUILD: JSON.stringify(nameBuild()) }

const stampLibrary = (): void => {
  const path = "dist/support/build.js"
  writeFileSync(path, transformSync(readFileSync(path, "utf8"), { define }).code)
}

const program = {
  outdir: "dist/bin",
  entryNames: "[name]",
  bundle: true,
  minify: true,
  format: "esm",
  platform: "node",
  target: "node20",
  external: Object.keys(peerDependenciesMeta),
  define,
  // Dependencies in CommonJS reach Node's own modules through `require`.
  banner: { js: 'import{createRequire as requireFrom}from"node:module";const require=requireFrom(import.meta.url);' },
  logLevel: "warning"
} satisfies BuildOptions

/** The module that threads run, as one file. */
const bundleWorker = (): void => void buildSync({ ...program, entryPoints: ["packages/batch/src/worker.ts"] })

/** The binary, split so that a command loads only its own code. */
const bundleCommandLine = (): void => {
  const entryPoints = ["packages/cli/src/garch.ts"]
  const { metafile } = buildSync({ ...program, entryPoints, splitting: true, metafile: true })
  // Which modules went into which chunk, for the test of what a command loads.
  mkdirSync("generated", { recursive: true })
  writeFileSync("generated/bundle.json", JSON.stringify(metafile))
}

rmSync("dist", { recursive: true, force: true })
compileKernel()
compileTypeScript()
linkWorkspaces()
stampLibrary()
bundleWorker()
bundleCommandLine()
