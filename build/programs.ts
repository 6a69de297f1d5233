/** The binary, the threads and the Promises, each bundled with all that it needs so that it starts quickly. */
import { chmodSync, mkdirSync, writeFileSync } from "node:fs"
import { type BuildOptions, build, type Metafile } from "esbuild"
import { bundlePromises } from "./promises.js"
import { bundling, writeAsAscii } from "./settings.js"

const program = {
  ...bundling,
  outdir: "dist/bin",
  entryNames: "[name]",
  platform: "node",
  write: false,
  // Dependencies in CommonJS reach Node's own modules through `require`.
  banner: { js: 'import{createRequire as requireFrom}from"node:module";const require=requireFrom(import.meta.url);' }
} as const satisfies BuildOptions

const threads = ["packages/batch/src/worker.ts", "packages/executor/src/internal/cluster/gateway.ts"]

export const bundlePrograms = async (define: Readonly<Record<string, string>>): Promise<ReadonlyArray<Metafile>> => {
  const [binary, workers, promises] = await Promise.all([
    // The binary is split, so that a command loads only its own code.
    build({ ...program, define, entryPoints: ["packages/cli/src/garch.ts"], splitting: true }),
    build({ ...program, define, entryPoints: threads }),
    bundlePromises(define)
  ])
  writeAsAscii([...binary.outputFiles, ...workers.outputFiles])
  chmodSync("dist/bin/garch.js", 0o755)
  // Which modules went into which chunk, for the test of what a command loads.
  mkdirSync("generated", { recursive: true })
  writeFileSync("generated/bundle.json", JSON.stringify(binary.metafile))
  return [binary.metafile, workers.metafile, promises]
}
