/** Throughput and peak memory of `garch batch`, and what a cluster adds to each job. It needs Debian's PostgreSQL. */
import { type ChildProcess, spawn } from "node:child_process"
import { once } from "node:events"
import { existsSync, mkdtempSync, rmSync } from "node:fs"
import { writeFile } from "node:fs/promises"
import { availableParallelism, cpus, tmpdir } from "node:os"
import { join, resolve } from "node:path"
import { setTimeout as sleep } from "node:timers/promises"
import { panelLines, seriesNames } from "../cli/panel.js"
import { startPostgres } from "../system/postgres.js"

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

const round = (value: number, digits = 0): number => Number(value.toFixed(digits))

const throughput = async (input: string, series: number, files: ReadonlyArray<string>, threads: number) => {
  const { seconds, processorSeconds, megabytes } = await batch(...files, "--workers", String(threads))
  return {
    input,
    series,
    threads,
    seconds: round(seconds, 1),
    perSecond: round(series / seconds),
    cpuMsEach: round((1000 * processorSeconds) / series, 1),
    peakMB: round(megabytes)
  }
}

/** The same batch on two threads and on two runners of one thread each, less the time that one series takes. */
const clusterOverhead = async (one: string, many: string, series: number) => {
  const postgres = await startPostgres()
  const url = postgres.createDatabase()
  const runners = [1, 2].map(() => garch(["runner", "--cluster", url, "--workers", "1"]))
  const measure = async (...where: ReadonlyArray<string>) => {
    const [small, large] = [await batch(one, ...where), await batch(many, ...where)]
    const each = (key: "seconds" | "processorSeconds") => round((1000 * (large[key] - small[key])) / (series - 1), 2)
    return {
      startSeconds: round(small.seconds, 1),
      msPerJob: each("seconds"),
      clientCpuMsPerJob: each("processorSeconds")
    }
  }
  try {
    await Promise.all(runners.map(({ stderr }) => stderr && once(stderr, "data")))
    // The runners take a moment to share out the shards.
    await sleep(3000)
    const [threads, cluster] = [await measure("--workers", "2"), await measure("--cluster", url)]
    console.table({ "2 threads": threads, "2 runners": cluster })
    console.log(`The cluster adds ${round(cluster.msPerJob - threads.msPerJob, 1)} ms a job, all on this machine.`)
  } finally {
    for (const runner of runners) runner.kill("SIGKILL")
    postgres.remove()
  }
}

try {
  console.log(
    `Default fits of ${DAYS} returns to CSV: ${availableParallelism()} × ${cpus()[0].model}, Node ${process.version}`
  )
  const [one, thousand, tenThousand] = [await writePanel(1), await writePanel(1000), await writePanel(10_000)]
  console.table([
    await throughput("one panel", 1000, [thousand], 1),
    await throughput("one panel", 1000, [thousand], 2),
    await throughput("one panel", 10_000, [tenThousand], 1),
    await throughput("one panel", 10_000, [tenThousand], 2),
    await throughput("a file each", 1000, Array(1000).fill(one), 1),
    await throughput("a file each", 1000, Array(1000).fill(one), 2),
    await throughput("a file each", 10_000, Array(10_000).fill(one), 2)
  ])
  if (existsSync("/usr/lib/postgresql")) await clusterOverhead(one, thousand, 1000)
  else console.log("PostgreSQL is absent, so the cluster was not measured.")
} finally {
  rmSync(folder, { recursive: true })
}
