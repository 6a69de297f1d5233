/**
 * Follows the README and each guide as a reader would, and checks the output that they show.
 *
 * A block of `sh` or `ts` is run, and the block of `text` or `json` after it is its output. There, a line of `...` stands for
 * lines that are left out. To rewrite the output on the pages, run this file with REWRITE_GUIDES=1. Then read the prose
 * again, because it quotes some of the figures.
 */
import { mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs"
import { basename, join } from "node:path"
import { describe, expect, it, onTestFinished } from "vitest"
import { binary, root, scratchFolder, startProgram } from "./cli/harness.js"
import { pages, read } from "./manual.js"

const OMISSION = "..."

/** Where the guides say that the service listens. The test lets it take any free port. */
const SERVICE = "127.0.0.1:8080"

/** Each block to run, with the block that shows its output, if there is one. */
const stepsOf = (text) => {
  const blocks = Array.from(text.matchAll(/^```(\w+)\n([\s\S]*?)\n```$/dgm), (match) => {
    const [start, end] = match.indices[2]
    return { language: match[1], content: match[2], start, end }
  })
  return blocks
    .map((block, i) => ({ ...block, shown: /^(text|json)$/.test(blocks[i + 1]?.language) ? blocks[i + 1] : undefined }))
    .filter(({ language }) => language === "sh" || language === "ts")
}

/** Returns a function that runs one block after another in a new folder, and gives what each printed. */
const openTerminal = (name) => {
  // Inside the repository, where "effect-garch" resolves to `dist/`.
  const cwd = join(root, "generated/guides", name)
  rmSync(cwd, { recursive: true, force: true })
  mkdirSync(cwd, { recursive: true })
  symlinkSync(join(root, "examples"), join(cwd, "examples"))
  const start = (script) => {
    const commands = script
      .replace(/^npm .*$/gm, "")
      .replaceAll("npx garch", '"$NODE" "$GARCH"')
      .replaceAll("npx tsx", '"$NODE" --import tsx')
    const env = { NODE: process.execPath, GARCH: binary, no_proxy: "127.0.0.1" }
    return startProgram("bash", ["-e", "-o", "pipefail", "-c", commands], { cwd, env })
  }

  let address: string
  const startService = async (command) => {
    const { child, finished } = start(`exec ${command} --port 0`)
    onTestFinished(() => void child.kill("SIGKILL"))
    const printed = await Promise.race([new Promise((resolve) => child.stdout.once("data", resolve)), finished])
    expect(printed).toMatch(/^Listening on /)
    address = new URL(printed.trim().split(" ").at(-1)).host
    return printed.replace(address, SERVICE)
  }

  return async ({ language, content }) => {
    if (content.startsWith("npx tsx examples/riskService.ts")) return startService(content)
    if (content.includes(SERVICE)) expect(address, "the service's address").toBeDefined()
    if (language === "ts") writeFileSync(join(cwd, "program.ts"), content)
    const script = language === "ts" ? "npx tsx program.ts" : content.replaceAll(SERVICE, address)
    const { status, stdout, stderr } = await start(script).finished
    expect(status, `${content}\n${stderr}`).toBe(0)
    return stdout
  }
}

/** JSON as the guides show it: rounded, with a line for each key and for each member of a list. */
const layOut = (json) => {
  const rounded = JSON.parse(json, (_, value) => (typeof value === "number" ? Number(value.toFixed(3)) : value))
  const inline = (value) => JSON.stringify(value, null, 1).replace(/\n */g, " ")
  const members = (list) => `[\n${list.map((member) => `    ${inline(member)}`).join(",\n")}\n  ]`
  const lines = Object.entries(rounded).map(
    ([key, value]) => `  "${key}": ${Array.isArray(value) && value.length > 0 ? members(value) : inline(value)}`
  )
  return `{\n${lines.join(",\n")}\n}`
}

/** The first cell of a row of output. */
const labelOf = (line) => line.trim().split("  ")[0]

/** The output, with the omissions of `shown`. After an omission it resumes at the line that has the same label. */
const excerpt = (output, shown) => {
  const rest = output.trimEnd().split("\n")
  const wanted = shown.split("\n")
  const lines = wanted.map((line, i) => {
    if (line === OMISSION) return line
    if (wanted[i - 1] === OMISSION) {
      const found = rest.findIndex((candidate) => labelOf(candidate) === labelOf(line))
      if (found < 0) throw new Error(`No line starts with "${labelOf(line)}" in the rest of this output:\n${output}`)
      rest.splice(0, found)
    }
    return rest.shift()
  })
  return [...lines.filter((line) => line !== undefined), ...(wanted.at(-1) === OMISSION ? [] : rest)].join("\n")
}

/** Decimals and amounts of money. Counts below 1,000 and dates are compared as text. */
const FIGURE = /\d+(?:[.,]\d+)+/g

/** A rounded figure may differ by 1 in its last digit from one machine to another. This hides such a difference. */
const withRoundingOf = (shown, found) => {
  const figures = shown.match(FIGURE) ?? []
  const digits = (figure) => Number(figure.replace(/\D/g, ""))
  const form = (figure) => figure.replace(/\d/g, "0")
  return found.replace(FIGURE, (figure) => {
    const other = figures.shift() ?? figure
    return form(other) === form(figure) && Math.abs(digits(other) - digits(figure)) <= 1 ? other : figure
  })
}

describe("the comparison of output", () => {
  it("skips lines only at an omission", () => {
    expect(excerpt("a  1\nb  2\nc  3\nd  4\n", "a  0\n...\nc  0")).toBe("a  1\n...\nc  3\nd  4")
    expect(excerpt("a  1\nb  2\nc  3\n", "...\nb  0\n...")).toBe("...\nb  2\n...")
    expect(() => excerpt("a  1\n", "...\nb  2")).toThrow('No line starts with "b"')
  })

  it("forgives only the rounding of a last digit", () => {
    expect(withRoundingOf("0.738 1.800 17,842 13 1.25", "0.739 1.802 17,841 14 12.5")).toBe(
      "0.738 1.802 17,842 14 12.5"
    )
  })
})

it.each(pages.filter((page) => page === "README.md" || page.startsWith("docs/guides/")))(
  "%s shows what its commands and programs print",
  async (page) => {
    const text = read(page)
    const run = openTerminal(basename(page, ".md"))
    const outputs = []
    for (const step of stepsOf(text)) {
      const printed = await run(step)
      if (step.shown === undefined) continue
      const { language, content } = step.shown
      outputs.push({ ...step.shown, found: excerpt(language === "json" ? layOut(printed) : printed, content) })
    }
    expect(outputs).not.toEqual([])
    expect(outputs, "each block of output follows a block to run").toHaveLength(text.match(/^```(text|json)$/gm).length)

    if (process.env.REWRITE_GUIDES) {
      const replace = (result, { start, end, found }) => result.slice(0, start) + found + result.slice(end)
      writeFileSync(join(root, page), outputs.reduceRight(replace, text))
    } else for (const { content, found } of outputs) expect.soft(withRoundingOf(content, found)).toBe(content)
  }
)

describe("the made-up data of the guides", () => {
  const file = scratchFolder()

  it("are what their script writes", async () => {
    const script = ["--import", "tsx", "examples/data/make.ts", file()]
    expect(await startProgram(process.execPath, script).finished).toMatchObject({ status: 0 })
    const names = readdirSync(join(root, "examples/data")).filter((name) => name.endsWith(".csv"))
    expect(readdirSync(file())).toEqual(names)
    expect(names.filter((name) => readFileSync(file(name), "utf8") !== read(`examples/data/${name}`))).toEqual([])
  })
})
