import { mkdtempSync, rmSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { fileURLToPath, pathToFileURL } from "node:url"
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import { buildSync } from "esbuild"
import { afterAll } from "vitest"

export const collect = (stream) => Effect.map(Stream.runCollect(stream), (chunk) => [...chunk])

export const temporaryDirectory = () => {
  const directory = mkdtempSync(join(tmpdir(), "executor-"))
  afterAll(() => rmSync(directory, { recursive: true }))
  return directory
}

/** Threads cannot load TypeScript, so the test worker is bundled. */
export const bundleWorker = (directory) => {
  const outfile = join(directory, "worker.mjs")
  const entry = fileURLToPath(new URL("fixtures/worker.ts", import.meta.url))
  buildSync({ entryPoints: [entry], outfile, bundle: true, platform: "node", format: "esm" })
  return pathToFileURL(outfile)
}
