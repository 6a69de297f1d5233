import { existsSync, readFileSync } from "node:fs"
import { describe, expect, it } from "vitest"
import { binary, prices, scratchFolder, startProgram } from "./harness.js"

const file = scratchFolder()

/** Runs a line of bash in which `garch` is the binary and `$PRICES` a file of prices. */
const shell = (line) =>
  startProgram("bash", ["-o", "pipefail", "-c", `garch() { "$NODE" "$BINARY" "$@"; }; ${line}`], {
    cwd: file(),
    env: { NODE: process.execPath, BINARY: binary, PRICES: prices }
  }).finished

describe.skipIf(process.platform === "win32")("files that are pipes", () => {
  it("reads a process substitution", async () => {
    const { status, stdout } = await shell('garch fit <(cat "$PRICES") --json')
    expect([status, JSON.parse(stdout).data.n]).toEqual([0, 5104])
  })

  it.each(["fit --export", "forecast --save"])("ends quietly when head leaves %s /dev/stdout", async (command) => {
    const { status, stderr } = await shell(`garch ${command} /dev/stdout "$PRICES" | head -1`)
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" })
  })

  it("still writes its other files then", async () => {
    await shell('garch forecast "$PRICES" --horizon 3000 --paths 1000 --export /dev/stdout --save model.json | head -1')
    expect(existsSync(file("model.json"))).toBe(true)
  })

  it("does not replace the file that standard output is appended to", async () => {
    await shell('echo earlier > log.txt; garch fit "$PRICES" --export /dev/stdout >> log.txt')
    expect(readFileSync(file("log.txt"), "utf8")).toMatch(/^earlier\ndate,return/)
  })
})

describe.skipIf(process.platform === "win32")("redirections", () => {
  it.each([
    ["garch fit - --export q.csv < q.csv", "standard input"],
    ["garch forecast - --save ./q.csv < q.csv", "standard input"],
    ["garch report - --output link.csv < q.csv", "standard input"],
    ["garch fit /dev/stdin --export q.csv < q.csv", "an input"],
    ["garch fit q.csv --export link.csv", "an input"],
    ["garch fit q.csv --export /dev/stdout >> q.csv", "an input"],
    ["garch fit q.csv --export out.csv > out.csv", "standard output"]
  ])("refuses %s", async (line, reason) => {
    const { status, stderr } = await shell(`cp "$PRICES" q.csv; ln -f q.csv link.csv; ${line}`)
    expect([status, stderr]).toEqual([2, expect.stringMatching(`would overwrite .*${reason}`)])
    expect(readFileSync(file("q.csv"), "utf8")).toBe(readFileSync(prices, "utf8"))
  })

  // A limit on a file's size cuts a write short just as a full disk does.
  it.each(['fit "$PRICES"', 'batch "$PRICES" --json --workers 1', "simulate --n 100", "fit --help"])(
    "fails when only a part of the output of %s is written",
    async (command) => {
      const { status, stderr } = await shell(`printf '%1000s' > cut.txt; ulimit -f 1; garch ${command} >> cut.txt`)
      expect([status, stderr]).toEqual([1, expect.stringContaining("Cannot write to standard output")])
    }
  )
})
