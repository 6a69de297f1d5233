/** Builds the workspaces into `dist/`, the one tree that is published. */
import { execFileSync } from "node:child_process"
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

const bundling = {
  outdir: "dist/bin",
  entryNames: "[name]",
  bundle: true,
  minify: true,
  format: "esm",
  platform: "node",
  target: "node20",
  external: Object.keys(peerDependenciesMeta),
  define: { VERSION: JSON.stringify(version) },
  logLevel: "warning"
} satisfies BuildOptions

/** The module that threads run, as one file. Dependencies in CommonJS reach Node's own modules through `require`. */
const bundleWorker = (): void => {
  const js = 'import{createRequire as requireFrom}from"node:module";const require=requireFrom(import.meta.url);'
  buildSync({ ...bundling, entryPoints: ["packages/batch/src/worker.ts"], banner: { js } })
}

/**
 * The binary, and the chunks that it loads: split so that a command loads only its own code, then turned into
 * CommonJS, which esbuild cannot split.
 */
const bundleCommandLine = (): void => {
  buildSync({ ...bundling, entryPoints: ["packages/cli/src/garch.ts"], minify: false })
  const { outputFiles, metafile } = buildSync({
    ...bundling,
    entryPoints: ["packages/cli/src/frame/start.ts"],
    splitting: true,
    outExtension: { ".js": ".cjs" },
    metafile: true,
    write: false
  })
  const asScript = { define: { "import.meta.url": "moduleUrl" }, supported: { "dynamic-import": false } }
  for (const { path, text } of outputFiles) {
    writeFileSync(path, transformSync(text, { ...asScript, format: "cjs", minify: true }).code)
  }
  // Which modules went into which chunk, for the test of what a command loads.
  mkdirSync("generated", { recursive: true })
  writeFileSync("generated/bundle.json", JSON.stringify(metafile))
}

/** Runs one fit, whose bytecode later runs start from. */
const storeBytecode = (): void => {
  execFileSync(process.execPath, ["dist/bin/garch.js", "fit", "node_modules/vega-datasets/data/sp500-2000.csv"], {
    env: { ...process.env, GARCH_STORE_BYTECODE: "1" }
  })
}

rmSync("dist", { recursive: true, force: true })
compileKernel()
compileTypeScript()
linkWorkspaces()
bundleWorker()
bundleCommandLine()
storeBytecode()
