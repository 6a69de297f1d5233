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
