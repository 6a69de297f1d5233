import { readdirSync, readFileSync } from "node:fs"
import { join } from "node:path"
import { expect, it } from "vitest"

const library = readdirSync("packages")
  .filter((name) => name !== "cli")
  .flatMap((name) =>
    readdirSync(join("packages", name, "src"), { recursive: true }).map((path) => join("packages", name, "src", path))
  )
  .filter((path) => /\.(ts|html)$/.test(path) && !path.includes("generated"))

/** Comments, CSS variables, Node's own flag, and the command that starts a cluster's runner for any client. */
const exempt = /^\s*(\/\*[\s\S]*?\*\/|\/\/.*)|var\(--[\w-]+\)|--[\w-]+: ?#|"--input-type"|garch runner --cluster/gm

it("no message of the library or the page spells a flag: each names its option with `mention`", () => {
  const flags = library.flatMap((path) =>
    Array.from(
      readFileSync(path, "utf8")
        .replace(exempt, "")
        .matchAll(/(?<![\w-])--[a-z][\w-]*/g),
      ([flag]) => `${path}: ${flag}`
    )
  )
  expect(library.length).toBeGreaterThan(100)
  expect(flags).toEqual([])
})
