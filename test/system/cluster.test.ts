/** Real runners on a real PostgreSQL, all on loopback. */
import { once } from "node:events"
import { cpSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import * as Effect from "effect/Effect"
import * as Redacted from "effect/Redacted"
import * as Schema from "effect/Schema"
import * as Stream from "effect/Stream"
import { Executor, Job } from "effect-garch/executor"
import { Cluster } from "effect-garch/executor/node"
import { afterAll, afterEach, expect, it, vi } from "vitest"
import { garch, garchError, prices, root, scratchFolder, start, startProgram } from "../cli/harness.js"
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

const rowsIn = (url, table) => Number(postgres.query(url, `SELECT count(*) FROM effect_garch_${table}`))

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

/** Each series is one job that takes many minutes. */
const startLongBatch = async (url) => {
  const slow = ["--task", "backtest", "--scheme", "expanding", "--p", 3, "--q", 3, "--method", "mle"]
  const client = launch(["batch", prices, prices, prices, ...slow, "--cluster", url])
  await vi.waitUntil(() => rowsIn(url, "messages WHERE tag = 'IsIdle'") > 0, { timeout: 60_000, interval: 500 })
  return client
}

it.each([
  ["SIGINT", "at once", 1000],
  ["SIGKILL", "when its lease ends", 60_000]
])("a client ended by %s loses its jobs and its rows %s", async (signal, _, patience) => {
  const { url } = await startCluster(1)
  const client = await startLongBatch(url)
  client.child.kill(signal)
  await client.finished
  await vi.waitUntil(() => rowsIn(url, "clients") === 0, { timeout: patience, interval: 500 })
  // The runner's one thread would otherwise be busy for longer than this test may take.
  expect(await garch(["batch", few, "--cluster", url])).toMatchObject({ status: 0 })
  await vi.waitUntil(() => rowsIn(url, "messages") + rowsIn(url, "replies") === 0, { timeout: 30_000, interval: 500 })
})

it("a client that slept through its lease sends its jobs again", async () => {
  const { url } = await startCluster(1)
  const client = await startBatch(url)
  client.child.kill("SIGSTOP")
  await vi.waitUntil(() => rowsIn(url, "clients") + rowsIn(url, "messages") === 0, { timeout: 60_000, interval: 500 })
  client.child.kill("SIGCONT")
  expect(await client.finished).toMatchObject({ status: 0, stdout: expected })
})

it("refuses a client of another build of the same version", async () => {
  const { url } = await startCluster(1)
  const { build } = await import(join(root, "dist/support/build.js"))
  const other = build.replace(/\+\w+$/, "+000000000000")
  cpSync(join(root, "dist"), file("other/dist"), { recursive: true })
  cpSync(join(root, "package.json"), file("other/package.json"))
  symlinkSync(join(root, "node_modules"), file("other/node_modules"))
  for (const path of readdirSync(file("other/dist"), { recursive: true }).filter((path) => path.endsWith(".js"))) {
    writeFileSync(file(`other/dist/${path}`), readFileSync(file(`other/dist/${path}`), "utf8").replaceAll(build, other))
  }
  const client = startProgram(process.execPath, [file("other/dist/bin/garch.js"), "batch", few, "--cluster", url])
  expect(await client.finished).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(`A runner has effect-garch ${build}, but this client has ${other}.`)
  })
})

it("says plainly that a password is missing", async () => {
  const url = postgres.createDatabase().replace(`:${password}`, "")
  const env = { PGPASSWORD: undefined, PGPASSFILE: file("absent") }
  for (const command of [["runner"], ["batch", few]]) {
    expect(await garchError(1, [...command, "--cluster", url], { env })).toContain("none was given. Set PGPASSWORD")
  }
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
  await vi.waitUntil(() => rowsIn(url, "messages WHERE tag = 'IsIdle'") > 0, { timeout: 60_000, interval: 500 })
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
