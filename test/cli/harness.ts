/** Runs the built binary. `npm test` builds it first. */
import { spawn } from "node:child_process"
import { mkdtempSync, writeFileSync } from "node:fs"
import { rm } from "node:fs/promises"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { fileURLToPath } from "node:url"
import { afterAll, expect } from "vitest"

export const root = fileURLToPath(new URL("../..", import.meta.url))
export const binary = join(root, "dist/bin/garch.js")

/** Real daily S&P 500 prices, 2000 to 2020. */
export const prices = join(root, "node_modules/vega-datasets/data/sp500-2000.csv")

/** Joins each line to the one before, if that had no room for its first word and it starts no new message. */
const unwrap = (text) =>
  text.replace(/(?<=^(.+))\n(?!Warning: |Error: |See garch)(?=(\S+))/gm, (end, line, word) =>
    line.length + word.length >= 80 ? " " : end
  )

/**
 * Starts a program. `finished` gives its `{ status, signal, stdout, stderr }`, with each message of stderr on one line,
 * and `wrappedStderr` as it was written. A null `input` leaves stdin open.
 */
export const startProgram = (program, args, { input = "", env = {}, cwd = root } = {}) => {
  const child = spawn(program, args.map(String), { cwd, env: { ...process.env, ...env } })
  const text = { stdout: "", stderr: "" }
  for (const name of ["stdout", "stderr"]) {
    child[name].setEncoding("utf8").on("data", (chunk) => {
      text[name] += chunk
    })
  }
  // A program may exit without reading its input.
  child.stdin.on("error", () => {})
  if (input !== null) child.stdin.end(input)
  const finished = new Promise((resolve, reject) => {
    child
      .on("error", reject)
      .on("close", (status, signal) =>
        resolve({ status, signal, stdout: text.stdout, stderr: unwrap(text.stderr), wrappedStderr: text.stderr })
      )
  })
  return { child, finished }
}

/** Starts `garch`, for a test that signals it or closes its pipes. */
export const start = (args, options?) => startProgram(process.execPath, [binary, ...args], options)

/** Runs `garch` to its end. The options are `input`, `env` and `cwd`. */
export const garch = (args, options?) => start(args, options).finished

/** The JSON of a run that must succeed. */
export const garchJson = async (args, options?) => {
  const { status, stdout, stderr } = await garch([...args, "--json"], options)
  expect(status, stderr).toBe(0)
  return JSON.parse(stdout)
}

/** The message of a run that must end with `status`, an empty stdout and no stack trace. */
export const garchError = async (status, args, options?) => {
  const run = await garch(args, options)
  expect({ status: run.status, stdout: run.stdout }, run.stderr).toEqual({ status, stdout: "" })
  expect(run.stderr).not.toMatch(/^\s+at |fault in garch/m)
  return run.stderr
}

/** A folder that lasts as long as the suite. The function gives a path in it, and writes the file if given content. */
export const scratchFolder = () => {
  const folder = mkdtempSync(join(tmpdir(), "garch-"))
  afterAll(() => rm(folder, { recursive: true, force: true }))
  return (name = "", content?) => {
    if (content !== undefined) writeFileSync(join(folder, name), content)
    return join(folder, name)
  }
}
