import { readFileSync } from "node:fs"
import { resolve } from "node:path"
import { expect, it } from "vitest"

const { exports } = JSON.parse(readFileSync("package.json", "utf8"))

const namesIn = (module, prefix = "") =>
  Object.entries(module).flatMap(([name, value]) =>
    value?.[Symbol.toStringTag] === "Module" ? namesIn(value, `${prefix}${name}.`) : [prefix + name]
  )

// Whatever is on this list stays supported. Add to it with vitest -u, and never take from it.
it("the public exports are those on the list", async () => {
  const lines = []
  for (const [subpath, { default: file }] of Object.entries(exports)) {
    if (file)
      lines.push(
        `effect-garch${subpath.slice(1)}`,
        ...namesIn(await import(resolve(file)))
          .sort()
          .map((name) => `  ${name}`)
      )
  }
  await expect(`${lines.join("\n")}\n`).toMatchFileSnapshot("exports.txt")
})

it("nothing internal can be imported", () => {
  expect(Object.keys(exports).filter((subpath) => /\*|internal/.test(subpath))).toEqual([])
})
