import { existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs"
import { dirname, join } from "node:path"
import { beforeAll, describe, expect, it } from "vitest"
import { commands } from "../packages/cli/src/commands.js"
import { root, startProgram } from "./cli/harness.js"
import { blocks, examples, pages, read } from "./manual.js"

/** Inside the repository, where "effect-garch" resolves to `dist/` through the package's own exports. */
const folder = "generated/docs"

const node = (...args) => startProgram(process.execPath, args).finished

describe("the programs in the manual and in examples/", () => {
  beforeAll(() => {
    rmSync(join(root, folder), { recursive: true, force: true })
    mkdirSync(join(root, folder), { recursive: true })
    for (const { name, code } of blocks) writeFileSync(join(root, folder, name), code)
    const compilerOptions = { noUnusedLocals: false, noUnusedParameters: false }
    const config = { extends: "../../tsconfig.json", compilerOptions, include: [".", "../../examples"] }
    writeFileSync(join(root, folder, "tsconfig.json"), JSON.stringify(config))
  })

  it("pass the strict type check", async () => {
    expect(blocks).not.toEqual([])
    expect(await node("node_modules/typescript/bin/tsc", "-p", folder)).toMatchObject({ status: 0, stdout: "" })
  })

  // test/system/package.test.ts runs them all in an installed project.
  it("name no file in node_modules, where an install has other packages than a clone", () => {
    const programs = [...blocks, ...examples.map((name) => ({ name, code: read(name) }))]
    expect(programs.filter(({ code }) => code.includes("node_modules")).map(({ name }) => name)).toEqual([])
  })

  it.each([...blocks.map(({ name }) => `${folder}/${name}`), ...examples])("%s runs", async (file) => {
    const { status, stdout, stderr } = await node("--import", "tsx", file)
    expect(status, stdout + stderr).toBe(0)
  })
})

const prose = (page) => read(page).replace(/^ *```[\s\S]*?^ *```$/gm, "")

/** As GitHub names them. */
const anchorsOf = (page) =>
  Array.from(prose(page).matchAll(/^#+ (.*)$/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-")
  )

it.each(pages)("every relative link in %s resolves", (page) => {
  const targets = Array.from(
    prose(page).matchAll(/\]\(([^)\s]+)|(?:src|href)="([^"]+)"/g),
    (match) => match[1] ?? match[2]
  )
  const resolves = (target) => {
    const [path, anchor] = decodeURI(target).split("#")
    const linked = path === "" ? page : join(dirname(page), path)
    return existsSync(join(root, linked)) && (!anchor || !linked.endsWith(".md") || anchorsOf(linked).includes(anchor))
  }
  expect(targets.filter((target) => !/^[a-z]+:/.test(target) && !resolves(target))).toEqual([])
})

it("the page on the command line names every command", () => {
  expect(Object.keys(commands).filter((name) => !read("docs/command-line.md").includes(`garch ${name}`))).toEqual([])
})

it.each([
  ["cites the reference data's folder, which a clone lacks", /\.\.\/shared/],
  ["installs the package from npm, where it is not published", /npm (install|i) effect-garch(?![\w.*-]*\.tgz)/]
])("no page %s", (_, pattern) => {
  expect(pages.filter((page) => pattern.test(read(page)))).toEqual([])
})

it("the README links to every page", () => {
  const readme = read("README.md")
  expect(pages.filter((page) => page !== "README.md" && !readme.includes(`](${page}`))).toEqual([])
})
