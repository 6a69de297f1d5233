/** Builds the companion for Effect 4 into `generated/effect4/`, from where `npm run pack:effect4` packs it. */
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { manifest, runTool } from "./settings.js"

const source = "packages/effect4"
const target = "generated/effect4"
const dist = join(target, "dist")

rmSync(target, { recursive: true, force: true })
runTool("typescript", "bin/tsc", ["-p", source, "--noEmit", "false", "--outDir", dist])

// The source knows Effect 4 by an alias, since `effect` here is Effect 3. What is published must import the user's own
// copy, or its types would not be theirs.
for (const file of readdirSync(dist)) {
  const text = readFileSync(join(dist, file), "utf8")
    .replaceAll('"effect4/', '"effect/')
    .replaceAll('"@effect-garch/promise"', '"effect-garch/promise"')
  writeFileSync(join(dist, file), text)
}

cpSync("LICENSE", join(target, "LICENSE"))
for (const name of ["README.md", "examples"]) cpSync(join(source, name), join(target, name), { recursive: true })

const { name, version, license, engines } = manifest
const published = {
  name: `${name}-effect4`,
  version,
  description: JSON.parse(readFileSync(join(source, "package.json"), "utf8")).description,
  license,
  type: "module",
  sideEffects: false,
  engines,
  exports: { ".": { types: "./dist/index.d.ts", default: "./dist/index.js" }, "./package.json": "./package.json" },
  peerDependencies: { effect: "^4.0.0", [name]: version }
}
writeFileSync(join(target, "package.json"), `${JSON.stringify(published, null, 2)}\n`)
