import { readFileSync } from "node:fs"
import type { BuildOptions } from "esbuild"

interface Manifest {
  readonly name: string
  readonly version: string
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
