/** The library: one module for each source file, so that a user's bundler takes only what a program reaches. */
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { isBuiltin } from "node:module"
import { dirname, join, posix, sep } from "node:path"
import { build, type Metafile } from "esbuild"
import { bundling, manifest, packageOf } from "./settings.js"
import { withSharedErrors } from "./sharedErrors.js"

const SPECIFIER = /(?<=^(?:import|export|\}) [^"`\n]*?from |^import |\bimport\()"([^"]+)"/gm

const isInstalled = (specifier: string): boolean =>
  specifier.startsWith(".") || isBuiltin(specifier) || packageOf(specifier) in manifest.dependencies

const vendorName = (specifier: string): string => specifier.replace("@", "").replaceAll("/", "-")

/**
 * Moves `dist/NAME/src/` to `dist/NAME/`, and turns into paths the imports of what is not installed with the package:
 * the workspaces, and the libraries for `dist/vendor/`. Gives those libraries.
 */
export const linkModules = (workspaces: ReadonlyArray<string>): ReadonlySet<string> => {
  const libraries = new Set<string>()
  for (const name of workspaces) {
    const source = join("dist", name, "src")
    for (const file of readdirSync(source, { recursive: true, encoding: "utf8" })) {
      const target = posix.join("dist", name, ...file.split(sep))
      // The cluster's code runs only inside `dist/bin/gateway.js`.
      if (!/\.(js|d\.ts)$/.test(file) || /\/internal\/cluster\/(?!startGateway|messages)/.test(target)) continue
      const pathTo = (module: string) =>
        JSON.stringify(`./${posix.relative(posix.dirname(target), `dist/${module}.js`)}`.replace("./../", "../"))
      const compiled = readFileSync(join(source, file), "utf8")
      const text = (file.endsWith(".js") ? withSharedErrors(compiled) : compiled)
        .replace(/"@effect-garch\/([\w-]+)(?:\/([\w/-]+))?"/g, (_, workspace, module = "index") =>
          pathTo(`${workspace}/${module}`)
        )
        .replace(SPECIFIER, (quoted, specifier: string) => {
          if (file.endsWith(".d.ts") || isInstalled(specifier) || packageOf(specifier) === manifest.name) return quoted
          libraries.add(specifier)
          return pathTo(`vendor/${vendorName(specifier)}`)
        })
      mkdirSync(dirname(target), { recursive: true })
      writeFileSync(target, text)
    }
    rmSync(source, { recursive: true })
  }
  return libraries
}

/** Each library as one ES module that runs anywhere, with what they share in chunks. */
export const bundleLibraries = async (libraries: ReadonlySet<string>): Promise<Metafile> => {
  const entryPoints = [...libraries].map((specifier) => ({ in: specifier, out: vendorName(specifier) }))
  const { outputFiles, metafile } = await build({
    ...bundling,
    entryPoints,
    outdir: "dist/vendor",
    platform: "browser",
    splitting: true,
    write: false
  })
  mkdirSync("dist/vendor")
  // An entry also imports, for no name, the chunks of its chunks. A user's bundler would warn of each.
  for (const { path, text } of outputFiles) writeFileSync(path, text.replace(/import"\.\/chunk-\w+\.js";/g, ""))
  return metafile
}
