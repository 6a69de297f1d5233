/** The pages of the manual, and the programs that they and examples/ hold. */
import { readdirSync, readFileSync } from "node:fs"
import { join } from "node:path"
import { root } from "./cli/harness.js"

export const read = (path) => readFileSync(join(root, path), "utf8")

const filesIn = (folder, extension, options) =>
  readdirSync(join(root, folder), options)
    .filter((name) => name.endsWith(extension))
    .map((name) => `${folder}/${name}`)

export const pages = ["README.md", ...filesIn("docs", ".md", { recursive: true })]

export const examples = filesIn("examples", ".ts")

/** Each block of TypeScript, under a file name that says where it stands. */
const allBlocks = pages.flatMap((page) =>
  Array.from(read(page).matchAll(/^ *```(?:ts|typescript)\n([\s\S]*?)^ *```$/gm), ({ 1: code, index, input }) => {
    const line = input.slice(0, index).split("\n").length
    return { name: `${page.replace(/^docs\/|\.md$/g, "").replaceAll("/", "-")}-line-${line}.ts`, code }
  })
)

/** These need Effect 4 as `effect`, so they compile and run only in an installed project. */
export const effect4Blocks = allBlocks.filter(({ code }) => code.includes('"effect-garch-effect4"'))

export const blocks = allBlocks.filter((block) => !effect4Blocks.includes(block))
