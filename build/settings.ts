import { execFileSync } from "node:child_process"
import { readFileSync } from "node:fs"
import { createRequire } from "node:module"
import { dirname, join } from "node:path"
import type { BuildOptions } from "esbuild"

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

const require = createRequire(import.meta.url)
export const runTool = (name: string, binary: string, args: ReadonlyArray<string>): void => {
  execFileSync(process.execPath, [join(dirname(require.resolve(`${name}/package.json`)), binary), ...args], {
    stdio: "inherit"
  })
}
