/**
 * `effect-garch/promise` as Node loads it: a few files that hold their own copy of Effect. Loading the hundreds of
 * modules of the library and of Effect takes several times as long. A user's bundler takes those modules instead, by
 * the export condition `module`, since it can leave out more of them.
 */
import { copyFileSync, readFileSync, rmSync } from "node:fs"
import { basename } from "node:path"
import { build, type Metafile, type Plugin } from "esbuild"
import { bundling, writeAsAscii } from "./settings.js"
import { withSharedErrors } from "./sharedErrors.js"

const source = "packages/promise/src"

const target = "dist/promise/bundled"
const staging = "generated/promise"

/**
 * Each export evaluates its module when it is first called. esbuild turns `require` into such a call within the
 * bundle. With `import()`, an operation would read its arguments late, when the caller may have changed them.
 */
const lazyExport = (module: string, name: string): string => {
  const value = `require("./${module}.js").${name}`
  if (module !== "configs") return `export const ${name} = named("${name}", (...args) => ${value}(...args))`
  const validate = `(input) => ${value}["~standard"].validate(input)`
  return `export const ${name} = { "~standard": { version: 1, vendor: "effect-garch", validate: ${validate} } }`
}

const lazyIndex = (modules: ReadonlyArray<string>, { outputs }: Metafile): string =>
  [
    'const named = (value, operation) => Object.defineProperty(operation, "name", { value })',
    ...modules.flatMap((module) => outputs[`${staging}/${module}.js`].exports.map((name) => lazyExport(module, name)))
  ].join("\n")

/** Every copy of Effect 3 keeps its services in one global table, so a user's other version would run ours, or we theirs. */
const privateGlobalValue = `
  const values = new Map()
  export const globalValue = (id, compute) => {
    if (!values.has(id)) values.set(id, compute())
    return values.get(id)
  }`

const ownCopy: Plugin = {
  name: "own-copy",
  setup({ onLoad }) {
    onLoad({ filter: /[\\/]effect[\\/]dist[\\/]esm[\\/]GlobalValue\.js$/ }, () => ({ contents: privateGlobalValue }))
    onLoad({ filter: /[\\/]packages[\\/].*\.ts$/ }, ({ path }) => ({
      contents: withSharedErrors(readFileSync(path, "utf8")),
      loader: "ts"
    }))
  }
}

/** esbuild keeps unused code in what is required, so a first pass leaves that out, and a second makes the rest lazy. */
export const bundlePromises = async (define: Readonly<Record<string, string>>): Promise<Metafile> => {
  const index = readFileSync(`${source}/index.ts`, "utf8")
  const modules = Array.from(index.matchAll(/^export \* from "\.\/(\w+)\.js"/gm), ([, module]) => module)
  // Lines are short, because Node prints the one on which an uncaught error was made.
  const options = { ...bundling, platform: "browser", splitting: true, lineLimit: 160, write: false } as const
  rmSync(staging, { recursive: true, force: true })
  const { metafile, outputFiles: chunks } = await build({
    ...options,
    define,
    entryPoints: modules.map((module) => `${source}/${module}.ts`),
    outdir: staging,
    plugins: [ownCopy]
  })
  writeAsAscii(chunks)
  // What a fit needs is loaded as it is, because a lazy module is parsed twice.
  const eager = metafile.outputs[`${staging}/fit.js`].imports.map(({ path }) => basename(path))
  const { outputFiles } = await build({
    ...options,
    stdin: { contents: lazyIndex(modules, metafile), resolveDir: staging },
    outdir: target,
    entryNames: "index",
    external: eager.map((chunk) => `./${chunk}`),
    // The package's `sideEffects: false` does not hold for these chunks.
    ignoreAnnotations: true
  })
  writeAsAscii(outputFiles)
  for (const chunk of eager) copyFileSync(`${staging}/${chunk}`, `${target}/${chunk}`)
  return metafile
}
