import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { basename, dirname, join } from "node:path"
import { beforeAll, describe, expect, it } from "vitest"
import { commands } from "../packages/cli/src/commands.js"
import { root, startProgram } from "./cli/harness.js"

const read = (path) => readFileSync(join(root, path), "utf8")
const filesIn = (folder, extension) =>
  (existsSync(join(root, folder)) ? readdirSync(join(root, folder)) : [])
    .filter((name) => name.endsWith(extension))
    .map((name) => `${folder}/${name}`)

const pages = ["README.md", ...filesIn("docs", ".md")]

/** Inside the repository, where "effect-garch" resolves to `dist/` through the package's own exports. */
const folder = "generated/docs"

const blocks = pages.flatMap((page) =>
  Array.from(read(page).matchAll(/^ *```(?:ts|typescript)\n([\s\S]*?)^ *```$/gm), ({ 1: code, index, input }) => {
    const line = input.slice(0, index).split("\n").length
    return { file: `${folder}/${basename(page, ".md")}-line-${line}.ts`, code }
  })
)

const node = (...args) => startProgram(process.execPath, args).finished

describe("the programs in the manual and in examples/", () => {
  beforeAll(() => {
    rmSync(join(root, folder), { recursive: true, force: true })
    mkdirSync(join(root, folder), { recursive: true })
    for (const { file, code } of blocks) writeFileSync(join(root, file), code)
    const compilerOptions = { noUnusedLocals: false, noUnusedParameters: false }
    const config = { extends: "../../tsconfig.json", compilerOptions, include: [".", "../../examples"] }
    writeFileSync(join(root, folder, "tsconfig.json"), JSON.stringify(config))
  })

  it("pass the strict type check", async () => {
    expect(blocks).not.toEqual([])
    expect(await node("node_modules/typescript/bin/tsc", "-p", folder)).toMatchObject({ status: 0, stdout: "" })
  })

  it.each([...blocks.map(({ file }) => file), ...filesIn("examples", ".ts")])("%s runs", async (file) => {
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
