/** The cluster's failures that need no database. test/system/cluster.test.ts has the rest. */
import { once } from "node:events"
import { createServer } from "node:net"
import { describe, expect, it, onTestFinished } from "vitest"
import { freePort } from "../system/postgres.js"
import { garch, garchError, prices } from "./harness.js"

const secret = "hunter2"
const urlAt = (port) => `postgres://garch:${secret}@127.0.0.1:${port}/garch`

/** A server that accepts connections and never answers. */
const silentPort = async () => {
  const server = createServer((socket) => socket.on("error", () => {}).resume()).listen(0, "127.0.0.1")
  onTestFinished(() => void server.close())
  await once(server, "listening")
  return server.address().port
}

const failure = async (status, args) => {
  const message = await garchError(status, args)
  expect(message).not.toContain(secret)
  return message
}

describe("a cluster", () => {
  it("names a database that refuses connections", async () => {
    const port = await freePort()
    for (const command of [["runner"], ["batch", prices]]) {
      const message = await failure(1, [...command, "--cluster", urlAt(port)])
      expect(message).toContain(`Cannot use the database at 127.0.0.1:${port}/garch: connect ECONNREFUSED`)
    }
  })

  it("gives up on a database that never answers", async () => {
    expect(await failure(1, ["batch", prices, "--cluster", urlAt(await silentPort())])).toMatch(/timeout|timed out/)
  })

  it("names a port that is taken", async () => {
    const port = await silentPort()
    const message = await failure(1, ["runner", "--cluster", urlAt(port), "--port", port])
    expect(message).toContain(`Cannot listen on 127.0.0.1:${port}`)
  })

  it("refuses bad usage without showing the password", async () => {
    const url = urlAt(await freePort())
    expect(await failure(2, ["runner"])).toContain("--cluster is needed")
    expect(await failure(2, ["runner", url])).toContain("Unexpected argument")
    expect(await failure(2, ["runner", "--cluster", url.replace("postgres", "mysql")])).toContain("postgres://")
    expect(await failure(2, ["runner", "--cluster", url.replace(secret, `1/${secret}`)])).toContain("percent-encoded")
    expect(await failure(2, ["runner", "--cluster", url, "--port", 70_000])).toContain("65535")
  })
})

it.each([
  `postgres://garch:${secret}@db.invalid/garch`,
  `postgres://garch:${secret}@db.invalid`,
  `postgresql://garch:a b/c@${secret}.x@db.invalid:5432/garch`,
  `postgres://db.invalid/garch?user=garch&password=${secret}&sslmode=require`,
  `postgres://db.invalid:5432/garch?password=a@${secret}`,
  `host=db.invalid password='a ${secret}'`
])("masks the password of %s wherever it is put by mistake", async (url) => {
  for (const args of [
    ["batch", url, "--workers", 1],
    ["batch", prices, "--column", url, "--json", "--workers", 1],
    ["batch", prices, `--clustr=${url}`],
    [url]
  ]) {
    const { status, stdout, stderr } = await garch(args)
    expect(status).not.toBe(0)
    expect(stdout + stderr).not.toContain(secret)
  }
})
