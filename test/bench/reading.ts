/** Time and peak memory of reading, and of reading and fitting, as files grow tenfold. Each run is a new process. */
import { spawnSync } from "node:child_process"
import { appendFileSync, mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"

interface Usage {
  readonly seconds: number
  readonly megabytes: number
}

const sizes = [100_000, 300_000, 1_000_000]
const panelWidths = [1_000, 10_000]
const panelRows = 500

/** Prices whose returns follow a GARCH(1,1), drawn by Park and Miller's generator. */
const priceWalk = (seed: number): (() => number) => {
  let [state, variance, price] = [seed, 1, 1500]
  const uniform = () => {
    state = (state * 48_271) % 2_147_483_647
    return state / 2_147_483_647
  }
  return () => {
    const shock = Math.sqrt(-2 * variance * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform())
    variance = 0.05 + 0.1 * shock * shock + 0.85 * variance
    price *= Math.exp(shock / 2000)
    return price
  }
}

const minute = (row: number): string => new Date(Date.UTC(2015, 0, 1, 0, row)).toISOString().slice(0, 19)

const layouts: Record<string, { readonly header: string; readonly line: (time: string, price: number) => string }> = {
  "ISO dates": { header: "Date,Close", line: (time, price) => `${time.replace("T", " ")},${price.toFixed(4)}` },
  "day first, decimal commas": {
    header: "Datum;Schluss",
    line: (time, price) =>
      `${time.replace(/(\d+)-(\d+)-(\d+)T/, "$3.$2.$1 ")};${price
        .toFixed(2)
        .replace(".", ",")
        .replace(/\B(?=\d{3},)/, ".")}`
  }
}

const writeLines = (path: string, header: string, rows: number, line: (row: number) => string): void => {
  writeFileSync(path, `${header}\n`)
  for (let start = 0; start < rows; start += 500) {
    appendFileSync(path, Array.from({ length: Math.min(500, rows - start) }, (_, i) => `${line(start + i)}\n`).join(""))
  }
}

const reportUsage = `data:text/javascript,process.on("exit", () => console.error(JSON.stringify(process.resourceUsage())))`

/** The processor time and the peak resident memory of one run of Node. */
const measure = (args: ReadonlyArray<string>): Usage => {
  const run = spawnSync(process.execPath, ["--import", reportUsage, ...args], {
    encoding: "utf8",
    stdio: ["ignore", "ignore", "pipe"]
  })
  if (run.status !== 0) throw new Error(run.stderr)
  const usage = JSON.parse(run.stderr.trim().split("\n").at(-1) ?? "") as NodeJS.ResourceUsage
  return { seconds: (usage.userCPUTime + usage.systemCPUTime) / 1e6, megabytes: (usage.maxRSS * 1024) / 1e6 }
}

const readEveryColumn = `
  import * as NodeFileSystem from "@effect/platform-node/NodeFileSystem"
  import * as Effect from "effect/Effect"
  import { readTable } from "effect-garch/market-data"
  await readTable(process.argv[1]).pipe(
    Effect.flatMap((table) => Effect.forEach(table.columns, (column) => column.series, { discard: true })),
    Effect.provide(NodeFileSystem.layer),
    Effect.runPromise
  )`

const read = (path: string): Usage => measure(["--input-type=module", "--eval", readEveryColumn, path])
const fit = (path: string): Usage => measure(["dist/bin/garch.js", "fit", path, "--json"])

/** A run's cost, and its cost for each unit of size beyond that of a run on a small file. */
const costs = (task: string, usage: Usage, base: Usage, units: number) => ({
  [`${task}, s`]: Number(usage.seconds.toFixed(2)),
  [`${task}, MB`]: Math.round(usage.megabytes),
  [`${task}, µs each`]: Number((((usage.seconds - base.seconds) * 1e6) / units).toFixed(2)),
  [`${task}, bytes each`]: Math.round(((usage.megabytes - base.megabytes) * 1e6) / units)
})

const folder = mkdtempSync(join(tmpdir(), "garch-reading-"))
const path = join(folder, "prices.csv")
const fileMegabytes = (): number => Math.round(statSync(path).size / 1e6)

const writeSeries = (name: string, rows: number): void => {
  const next = priceWalk(1)
  writeLines(path, layouts[name].header, rows, (row) => layouts[name].line(minute(row), next()))
}

try {
  writeSeries("ISO dates", 1_000)
  const base = { read: read(path), fit: fit(path) }
  for (const name of Object.keys(layouts)) {
    console.log(`\nDate and price, ${name}: reading alone, and the whole of garch fit. "Each" is a row.`)
    console.table(
      sizes.map((rows) => {
        writeSeries(name, rows)
        const file = { rows, "file, MB": fileMegabytes() }
        return { ...file, ...costs("read", read(path), base.read, rows), ...costs("fit", fit(path), base.fit, rows) }
      })
    )
  }
  console.log(`\nEvery column of a panel of ${panelRows} rows. "Each" is a cell.`)
  console.table(
    panelWidths.map((columns) => {
      const walks = Array.from({ length: columns }, (_, column) => priceWalk(column + 1))
      const header = `Date,${walks.map((_, column) => `S${column}`)}`
      writeLines(path, header, panelRows, (row) => `${minute(1440 * row)},${walks.map((next) => next().toFixed(2))}`)
      return { columns, "file, MB": fileMegabytes(), ...costs("read", read(path), base.read, columns * panelRows) }
    })
  )
} finally {
  rmSync(folder, { recursive: true })
}
