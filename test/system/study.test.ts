import { once } from "node:events"
import { describe, expect, it, onTestFinished } from "vitest"
import { garch, start } from "../cli/harness.js"
import { startPostgres } from "./postgres.js"

describe("garch study on a cluster", () => {
  it("prints the same bytes as inline", async () => {
    const postgres = await startPostgres()
    const url = postgres.createDatabase()
    const runner = start(["runner", "--cluster", url, "--workers", 1])
    onTestFinished(async () => {
      runner.child.kill("SIGKILL")
      await runner.finished
      postgres.remove()
    })
    await once(runner.child.stderr, "data")
    const args = ["study", "table7", "--replications", 4, "--n", 1000, "--json"]
    const clustered = await garch([...args, "--cluster", url])
    expect(clustered.status, clustered.stderr).toBe(0)
    expect(clustered.stdout).toBe((await garch([...args, "--workers", 1])).stdout)
  })
})
