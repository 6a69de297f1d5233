/** A throwaway PostgreSQL server on loopback, from Debian's `postgresql`. */
import { execFileSync } from "node:child_process"
import { once } from "node:events"
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs"
import { type AddressInfo, createServer } from "node:net"
import { tmpdir } from "node:os"
import { join } from "node:path"

const INSTALLATIONS = "/usr/lib/postgresql"

export const password = "correct-horse-battery"

/** A loopback port that was just opened and closed again. */
export const freePort = async (): Promise<number> => {
  const server = createServer().listen(0, "127.0.0.1")
  await once(server, "listening")
  const { port } = server.address() as AddressInfo
  await once(server.close(), "close")
  return port
}

/** PostgreSQL refuses to run as root. */
const serverUser = (): { uid: number; gid: number } | undefined => {
  const id = (flag: string) => Number(execFileSync("id", [flag, "nobody"]))
  return process.getuid?.() === 0 ? { uid: id("-u"), gid: id("-g") } : undefined
}

/** A server that is not `durable` never waits for the disk, and so restarts quickly. */
export const startPostgres = async ({ durable = true } = {}) => {
  const newest = Math.max(...readdirSync(INSTALLATIONS).map(Number))
  const directory = mkdtempSync(join(tmpdir(), "garch-postgres-"))
  const user = serverUser()
  if (user) chownSync(directory, user.uid, user.gid)
  const tool = (name: string, ...args: Array<string>) =>
    execFileSync(`${INSTALLATIONS}/${newest}/bin/${name}`, args, { ...user, cwd: directory, encoding: "utf8" })

  const port = await freePort()
  const urlOf = (database: string) => `postgres://garch:${password}@127.0.0.1:${port}/${database}`
  const query = (url: string, sql: string) => tool("psql", "-XAtc", sql, url).trim()
  const settings = `-p ${port} -c listen_addresses=127.0.0.1 -c unix_socket_directories= -c fsync=${durable}`
  const start = () => tool("pg_ctl", "start", "-D", "data", "-l", "log", "-o", settings)
  const stop = () => tool("pg_ctl", "stop", "-D", "data", "-m", "immediate")
  writeFileSync(join(directory, "password"), password, { mode: 0o644 })
  tool("initdb", "-D", "data", "-U", "garch", "-A", "scram-sha-256", "--pwfile=password", "--no-locale", "--no-sync")
  start()

  let databases = 0
  return {
    query,
    start,
    stop,
    /** Makes an empty database and gives its URL. */
    createDatabase: (): string => {
      const name = `garch${databases++}`
      query(urlOf("postgres"), `CREATE DATABASE ${name}`)
      return urlOf(name)
    },
    remove: (): void => {
      if (existsSync(join(directory, "data/postmaster.pid"))) stop()
      rmSync(directory, { recursive: true })
    }
  }
}
