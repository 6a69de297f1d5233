/** Real runners on a real PostgreSQL, all on loopback. */
import { once } from "node:events"
import * as Effect from "effect/Effect"
import * as Redacted from "effect/Redacted"
import * as Schema from "effect/Schema"
import * as Stream from "effect/Stream"
import { Executor, Job } from "effect-garch/executor"
import { Cluster } from "effect-garch/executor/node"
import { afterAll, afterEach, expect, it, vi } from "vitest"
import { garch, garchError, scratchFolder, start } from "../cli/harness.js"
import { panel, seriesNames } from "../cli/panel.js"
import { password, startPostgres } from "./postgres.js"

vi.setConfig({ testTimeout: 300_000 })

const file = scratchFolder()
const many = file("many.csv", panel(seriesNames(150), 500))
const few = file("few.csv", panel(seriesNames(3), 700))

const batch = ["batch", many, "--json", "--likelihood", "t:4"]
const { stdout: expected } = await garch([...batch, "--workers", 1])

const postgres = await startPostgres({ durable: false })
const started = []

afterEach(async () => {
  for (const { child } of started) child.kill("SIGKILL")
  const outputs = await Promise.all(started.splice(0).map(({ finished }) => finished))
  expect(JSON.stringify(outputs)).not.toContain(password)
})
afterAll(() => postgres.remove())

/** Variables that @effect/cluster would take for its own settings. */
const env = { HOST: "", PORT: "not a port" }

const launch = (args) => started[started.push(start(args, { env })) - 1]

/** A new database, once each of its runners holds some of the shards. */
const startCluster = async (size) => {
  const url = postgres.createDatabase()
  const runners = Array.from({ length: size }, () => launch(["runner", "--cluster", url, "--workers", 1]))
  for (const [greeting] of await Promise.all(runners.map(({ child }) => once(child.stderr, "data")))) {
    expect(greeting).toMatch(/^Listening on 127\.0\.0\.1:\d+ with 1 thread\./)
  }
  const holders = () => Number(postgres.query(url, "SELECT count(DISTINCT address) FROM effect_garch_locks"))
  await vi.waitUntil(() => holders() === size, { timeout: 60_000, interval: 200 })
  return { url, runners }
}

/** A batch that has given its first line. */
const startBatch = async (url) => {
  const client = launch([...batch, "--cluster", url])
  await once(client.child.stdout, "data")
  return client
}

it("gives the same bytes inline, on two threads and on two runners, and leaves nothing in the database", async () => {
  const { url, runners } = await startCluster(2)
  for (const args of [
    ["batch", few, file("absent.csv"), "--json"],
    ["batch", few, "--task", "forecast", "--paths", 1000],
    ["backtest", few, "--column", "S1", "--window", 500, "--refit-every", 2, "--json"],
    ["study", "table5", "--replications", 4, "--n", 500, "--json"]
  ]) {
    const outputOf = async (...flags) => (await garch([...args, ...flags])).stdout
    const inline = await outputOf("--workers", 1)
    expect(inline).not.toBe("")
    expect(await outputOf("--workers", 2)).toBe(inline)
    expect(await outputOf("--cluster", url)).toBe(inline)
  }
  expect(postgres.query(url, "SELECT count(*) FROM effect_garch_messages")).toBe("0")

  for (const { child } of runners) child.kill("SIGINT")
  for (const { finished } of runners) expect(await finished).toMatchObject({ status: 130, stdout: "" })
  expect(postgres.query(url, "SELECT count(*) FROM effect_garch_runners")).toBe("0")
})

it("loses and doubles nothing when a runner is killed in the middle of a batch", async () => {
  const { url, runners } = await startCluster(2)
  const client = await startBatch(url)
  runners[0].child.kill("SIGKILL")
  expect(client.child.exitCode).toBeNull()
  const { status, stdout } = await client.finished
  expect(status).toBe(0)
  expect(
    stdout
      .trimEnd()
      .split("\n")
      .map((line) => JSON.parse(line).series)
  ).toEqual(seriesNames(150))
  expect(stdout).toBe(expected)
})

it("says so when the last runner dies, and resumes without a cluster", async () => {
  const { url, runners } = await startCluster(1)
  const args = [...batch, "--resume", file("checkpoint")]
  const client = launch([...args, "--cluster", url])
  await once(client.child.stdout, "data")
  runners[0].child.kill("SIGKILL")
  expect(await client.finished).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("No runner has been alive")
  })
  expect((await garch(args)).stdout).toBe(expected)
})

it("names a cluster with no runner, and a wrong password", async () => {
  const url = postgres.createDatabase()
  expect(await garchError(1, ["batch", few, "--cluster", url])).toMatch(/No runner .* "garch runner/)
  const refused = await garchError(1, ["batch", few, "--cluster", url.replace(password, `${password}s`)])
  expect(refused).toContain("password authentication failed")
  expect(refused).not.toContain(password)
})

it("runs only the job kinds that a runner serves, on input that their schemas accept", async () => {
  const { url } = await startCluster(1)
  const send = (name) => {
    const job = Job.make({
      name,
      input: Schema.String,
      output: Schema.String,
      error: Schema.Never,
      run: Effect.succeed
    })
    return Effect.either(Stream.runHead(Executor.run(job, ["not a series"])))
  }
  const [unknown, malformed] = await Effect.all([send("other"), send("batch-series")]).pipe(
    Effect.provide(Cluster.layer({ url: Redacted.make(url) })),
    Effect.runPromise
  )
  expect(unknown.left.reason).toBe("UnknownJob")
  expect(malformed.right.value.left.reason).toMatch(/^Expected .*returns.*, actual "not a series"$/)
})

it("sends a job again when its reply could not be stored", async () => {
  const { url } = await startCluster(1)
  postgres.query(url, "ALTER TABLE effect_garch_replies ADD CONSTRAINT broken CHECK (payload NOT LIKE '%Succeeded%')")
  const client = launch(["batch", few, "--cluster", url])
  const inquiries = () => Number(postgres.query(url, "SELECT count(*) FROM effect_garch_messages WHERE tag = 'IsIdle'"))
  await vi.waitUntil(() => inquiries() > 0, { timeout: 60_000, interval: 500 })
  postgres.query(url, "ALTER TABLE effect_garch_replies DROP CONSTRAINT broken")
  expect(await client.finished).toMatchObject({ status: 0, stdout: (await garch(["batch", few])).stdout })
})

it("rides out a restart of the database, and names one that stays away", async () => {
  const { url } = await startCluster(1)
  const patient = await startBatch(url)
  postgres.stop()
  postgres.start()
  const { status, stdout, stderr } = await patient.finished
  expect(status, stderr).toBe(0)
  expect(stdout).toBe(expected)

  const abandoned = await startBatch(url)
  postgres.stop()
  expect(await abandoned.finished).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("Cannot use the database")
  })
  postgres.start()
})
