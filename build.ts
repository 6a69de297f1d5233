/** Builds the workspaces into `dist/`, the one tree that is published. */
import { execFileSync } from "node:child_process"
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { createRequire } from "node:module"
import { dirname, join, posix, sep } from "node:path"

const compileTypeScript = (): void => {
  const compiler = join(dirname(createRequire(import.meta.url).resolve("typescript/package.json")), "bin/tsc")
  execFileSync(process.execPath, [compiler, "-p", "tsconfig.build.json"], { stdio: "inherit" })
}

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

rmSync("dist", { recursive: true, force: true })
compileTypeScript()
linkWorkspaces()
