import { execFileSync } from "node:child_process"
import { mkdirSync, readFileSync, writeFileSync } from "node:fs"
import { createRequire } from "node:module"
import { dirname, join } from "node:path"
import type { BuildOptions, OutputFile } from "esbuild"

interface Manifest {
  readonly name: string
  readonly version: string
  readonly license: string
  readonly engines: { readonly node: string }
  readonly dependencies: Readonly<Record<string, string>>
}

export const manifest: Manifest = JSON.parse(readFileSync("package.json", "utf8"))

/** `@effect/platform` for `@effect/platform/FileSystem`. */
export const packageOf = (specifier: string): string =>
  specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/")

/** What every bundle has in common. */
export const bundling = {
  bundle: true,
  minify: true,
  format: "esm",
  target: "es2022",
  metafile: true,
  // Its exports lead to CommonJS, of which a bundler can leave nothing out.
  alias: { "ml-matrix": "./node_modules/ml-matrix/src/index.js" },
  logLevel: "warning"
} as const satisfies BuildOptions

const escapeUnit = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`

/** Node decodes and parses a file faster if all of it is ASCII. esbuild escapes strings, but not regular expressions. */
export const writeAsAscii = (files: ReadonlyArray<OutputFile>): void => {
  for (const { path, text } of files) {
    mkdirSync(dirname(path), { recursive: true })
    writeFileSync(path, text.replace(/[\u0080-\uffff]/g, escapeUnit))
  }
}

const require = createRequire(import.meta.url)
export const runTool = (name: string, binary: string, args: ReadonlyArray<string>): void => {
  execFileSync(process.execPath, [join(dirname(require.resolve(`${name}/package.json`)), binary), ...args], {
    stdio: "inherit"
  })
}
