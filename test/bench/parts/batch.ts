/** The peak memory of `garch batch`, and what a cluster adds to each job. The cluster needs Debian's PostgreSQL. */
import { type ChildProcess, spawn } from "node:child_process"
import { once } from "node:events"
import { existsSync, mkdtempSync, rmSync } from "node:fs"
import { writeFile } from "node:fs/promises"
import { tmpdir } from "node:os"
import { join, resolve } from "node:path"
import { setTimeout as sleep } from "node:timers/promises"
import { panelLines, seriesNames } from "../../cli/panel.js"
import { startPostgres } from "../../system/postgres.js"
import { printTable } from "../markdown.js"

const DAYS = 1000
const binary = resolve("dist/bin/garch.js")
const folder = mkdtempSync(join(tmpdir(), "garch-bench-"))

/** Makes a process give its own use of resources, over all its threads, as it exits. */
const reportUsage = `data:text/javascript,
  import { isMainThread } from "node:worker_threads";
  if (isMainThread) process.on("exit", () => process.send(process.resourceUsage()))`

const garch = (args: ReadonlyArray<string>): ChildProcess =>
  spawn(process.execPath, ["--import", reportUsage, binary, ...args], {
    cwd: folder,
    stdio: ["ignore", "ignore", "pipe", "ipc"]
  })

const batch = async (...args: ReadonlyArray<string>) => {
  const began = performance.now()
  const child = garch(["batch", "--quiet", ...args])
  const [[usage], stderr, [status]] = await Promise.all([
    once(child, "message") as Promise<[NodeJS.ResourceUsage]>,
    child.stderr?.toArray(),
    once(child, "exit")
  ])
  if (status !== 0) throw new Error(String(stderr))
  return {
    seconds: (performance.now() - began) / 1000,
    processorSeconds: (usage.userCPUTime + usage.systemCPUTime) / 1e6,
    megabytes: usage.maxRSS / 1024
  }
}

const writePanel = async (series: number): Promise<string> => {
  await writeFile(join(folder, `${series}.csv`), panelLines(seriesNames(series), DAYS))
  return `${series}.csv`
}

const peakMemory = async (label: string, files: ReadonlyArray<string>) => [
  label,
  (await batch(...files, "--workers", "1")).megabytes,
  (await batch(...files, "--workers", "2")).megabytes
]

/** The same batch on two threads and on two runners of one thread each, less the time that one series takes. */
const clusterOverhead = async (one: string, many: string, series: number) => {
  const postgres = await startPostgres()
  const url = postgres.createDatabase()
  const runners = [1, 2].map(() => garch(["runner", "--cluster", url, "--workers", "1"]))
  const measure = async (...where: ReadonlyArray<string>) => {
    const [small, large] = [await batch(one, ...where), await batch(many, ...where)]
    const each = (key: "seconds" | "processorSeconds") => (1000 * (large[key] - small[key])) / (series - 1)
    return [small.seconds, each("seconds"), each("processorSeconds")]
  }
  try {
    await Promise.all(runners.map(({ stderr }) => stderr && once(stderr, "data")))
    // The runners take a moment to share out the shards.
    await sleep(3000)
    printTable(
      ["On one machine", "Seconds to start", "Milliseconds a job", "The client's processor time, ms a job"],
      [
        ["Two threads", ...(await measure("--workers", "2"))],
        ["Two runners", ...(await measure("--cluster", url))]
      ]
    )
  } finally {
    for (const runner of runners) runner.kill("SIGKILL")
    postgres.remove()
  }
}

try {
  const [one, thousand, tenThousand] = [await writePanel(1), await writePanel(1000), await writePanel(10_000)]
  printTable(
    ["Peak megabytes of `garch batch`, for series of 1,000 returns", "One thread", "Two threads"],
    [
      await peakMemory("A panel of 1,000", [thousand]),
      await peakMemory("A panel of 10,000", [tenThousand]),
      await peakMemory("1,000 files", Array(1000).fill(one)),
      await peakMemory("10,000 files", Array(10_000).fill(one))
    ]
  )
  if (existsSync("/usr/lib/postgresql")) await clusterOverhead(one, thousand, 1000)
  else console.log("PostgreSQL is absent, so the cluster was not measured.")
} finally {
  rmSync(folder, { recursive: true })
}
