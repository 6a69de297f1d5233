/** Builds the workspaces into `dist/`, the one tree that is published. */
import { createHash } from "node:crypto"
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { join, posix, sep } from "node:path"
import { type Metafile, transformSync } from "esbuild"
import { bundleLibraries, linkModules } from "./build/library.js"
import { noticesFor } from "./build/notices.js"
import { bundlePage } from "./build/page.js"
import { bundlePrograms } from "./build/programs.js"
import { manifest, runTool } from "./build/settings.js"

/** Compiles the scan and the operations on columns, and embeds them in a module, so that neither Node nor a bundler has a file to find. */
const compileKernel = (): void => {
  const folder = "packages/estimators/src/internal/columns/generated"
  const output = join(folder, "kernel.wasm")
  const options = [
    "-O3",
    "--enable",
    "simd",
    "--runtime",
    "stub",
    "--noAssert",
    // In pages of 64 KB. From 32 MB on, V8 would collect garbage twice more while a process starts.
    "--initialMemory",
    "496",
    "--disableWarning",
    "112"
  ]
  runTool("assemblyscript", "bin/asc.js", ["packages/estimators/assembly/index.ts", "--outFile", output, ...options])
  writeFileSync(join(folder, "binary.ts"), `export const binary: string = "${readFileSync(output, "base64")}"\n`)
}

/** The version and a hash of the source, which is the same on any machine that builds the same commit. */
const nameBuild = (): string => {
  const paths = readdirSync("packages", { recursive: true, encoding: "utf8" })
    .map((path) => posix.join("packages", ...path.split(sep)))
    .filter((path) => /^packages\/[^/]+\/(src|assembly)\/.*\.ts$/.test(path) && !path.includes("/generated/"))
  const hash = createHash("sha256")
  for (const path of ["package.json", ...paths.sort()]) {
    hash.update(`${path}\0${readFileSync(path, "utf8").replaceAll("\r\n", "\n")}\0`)
  }
  return `${manifest.version}+${hash.digest("hex").slice(0, 12)}`
}

const buildLibrary = async (define: Readonly<Record<string, string>>): Promise<Metafile> => {
  runTool("typescript", "bin/tsc", ["-p", "tsconfig.build.json"])
  const libraries = linkModules(readdirSync("dist"))
  const stamp = "dist/support/build.js"
  writeFileSync(stamp, transformSync(readFileSync(stamp, "utf8"), { define }).code)
  return bundleLibraries(libraries)
}

rmSync("dist", { recursive: true, force: true })
compileKernel()
const define = { VERSION: JSON.stringify(manifest.version), BUILD: JSON.stringify(nameBuild()) }
const [library, programs, page] = await Promise.all([buildLibrary(define), bundlePrograms(define), bundlePage(define)])
writeFileSync("dist/garch.html", page.html)
writeFileSync("dist/THIRD-PARTY-NOTICES.txt", noticesFor([library, page.metafile, ...programs]))
