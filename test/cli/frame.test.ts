import { once } from "node:events"
import { readFileSync } from "node:fs"
import { join } from "node:path"
import { setTimeout } from "node:timers/promises"
import { describe, expect, it } from "vitest"
import { commands } from "../../packages/cli/src/commands.js"
import { garch, garchError, prices, root, start } from "./harness.js"

describe("the command line", () => {
  it("gives its version", async () => {
    const { version } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"))
    expect(await garch(["--version"])).toMatchObject({ status: 0, stdout: `${version}\n`, stderr: "" })
  })

  it("lists its commands on --help, and on stderr when none is given", async () => {
    const help = await garch(["--help"])
    expect(help.status).toBe(0)
    for (const name of Object.keys(commands)) expect(help.stdout).toContain(`\n  ${name} `)
    expect(await garchError(2, [])).toBe(help.stdout)
  })

  it.each(Object.keys(commands))("has plain help with examples for %s, 80 columns wide", async (name) => {
    const { status, stdout, stderr } = await garch([name, "--no-such-flag", "--help"], { env: { FORCE_COLOR: "1" } })
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" })
    expect(stdout).toMatch(new RegExp(`^Usage: garch ${name}[^]*Examples:\n`))
    expect(stdout).not.toContain("\u001b")
    expect(stdout.split("\n").filter((line) => line.length > 80 && !line.includes("garch "))).toEqual([])
  })

  it("refuses an unknown command or flag, and suggests a near one", async () => {
    expect(await garchError(2, ["fti", prices])).toContain('Unknown command "fti". Did you mean fit?')
    expect(await garchError(2, ["constructor"])).toContain("The commands are fit")
    expect(await garchError(2, ["fit", "--metod", "mle", prices])).toContain("Did you mean --method?")
  })

  it("loses none of a large output to a slow reader", async () => {
    const { child, finished } = start(["simulate", "--n", 100_000])
    await once(child.stdout, "data")
    child.stdout.pause()
    await setTimeout(200)
    child.stdout.resume()
    const { status, stdout } = await finished
    expect([status, stdout.split("\n").length]).toEqual([0, 100_002])
  })

  it("stops quietly when its reader goes", async () => {
    const { child, finished } = start(["simulate", "--n", 500_000])
    await once(child.stdout, "data")
    child.stdout.destroy()
    expect(await finished).toMatchObject({ status: 0, stderr: "" })
  })

  it.skipIf(process.platform === "win32")("ends long work with status 130 on Ctrl-C", async () => {
    const { child, finished } = start(["fit", prices, "--json", "--bootstrap", 1_000_000])
    await once(child.stderr, "data")
    child.kill("SIGINT")
    expect(await finished).toMatchObject({ status: 130, stdout: "" })
  })
})
