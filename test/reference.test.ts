import { readdirSync, readFileSync } from "node:fs"
import { expect, it } from "vitest"
import { errorsPage } from "../build/reference/errors.js"
import { exportsPage } from "../build/reference/exports.js"
import { UNDESCRIBED } from "../build/reference/markdown.js"
import { optionsPage } from "../build/reference/options.js"
import { withEntries } from "../build/reference/source.js"

const names = ["options", "exports", "errors"]

const pages = await withEntries(async (entries) => ({
  options: await optionsPage(entries),
  exports: exportsPage(entries),
  errors: errorsPage(entries)
}))

it.each(names)("docs/reference/%s.md is what the source says (npm run docs rewrites it)", async (name) => {
  await expect(pages[name]).toMatchFileSnapshot(`../docs/reference/${name}.md`)
})

it.each(names)("everything in docs/reference/%s.md has a doc comment", (name) => {
  expect(pages[name].split("\n").filter((line) => line.includes(UNDESCRIBED))).toEqual([])
})

it("lists every name that the package exports at run time", () => {
  const exported = readFileSync("test/exports.txt", "utf8").match(/(?<=^ {2}).+/gm)
  expect(exported.filter((name) => !pages.exports.includes(`\`${name}\``))).toEqual([])
})

it("lists every error that the library defines, and every warning that it gives", () => {
  // The page's tags are those of the messages between its window and its worker.
  const tags = readdirSync("packages")
    .filter((workspace) => workspace !== "page")
    .map((workspace) => `packages/${workspace}/src`)
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((file) => `${folder}/${file}`))
    .filter((path) => path.endsWith(".ts"))
    .map((path) => readFileSync(path, "utf8"))
    .flatMap((source) => [
      ...(source.match(/(?<=Schema\.TaggedError<)\w+/g) ?? []),
      ...((/warning/i.test(source) && source.match(/(?<=_tag: ")\w+/g)) || [])
    ])
  expect(tags).toEqual(expect.arrayContaining(["TooFewObservations", "ShortSample"]))
  expect(tags.filter((tag) => !pages.errors.includes(`\`${tag}\``))).toEqual([])
})
