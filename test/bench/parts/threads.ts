/** Whole processes with the default number of workers, with one and with one for each processor, on small and large jobs. */
import { writeFileSync } from "node:fs"
import { availableParallelism } from "node:os"
import { join } from "node:path"
import { printTable } from "../markdown.js"
import { toCsv, windows } from "../panels.js"
import { binary, inScratchFolder, wholeProcess } from "../processes.js"
import { inTurns, rounds } from "../timing.js"

const cores = availableParallelism()

const compare = (label: string, args: ReadonlyArray<string>) => {
  const outputs = new Set<string>()
  const run = (...flags: ReadonlyArray<string>) => wholeProcess([binary, ...args, "--quiet", ...flags], outputs)
  const [one, byDefault, all] = inTurns(Math.min(rounds, 3), [
    run("--workers", "1"),
    run(),
    run("--workers", `${cores}`)
  ])
  if (outputs.size > 1) throw new Error(`The number of workers changed the results of ${label}.`)
  return [label, one / 1000, one / byDefault, one / all]
}

inScratchFolder((folder) => {
  const panel = (count: number, length = 1000): string => {
    const file = join(folder, `${count}.csv`)
    writeFileSync(file, toCsv(windows(length, count)))
    return file
  }
  printTable(
    ["Speed over one worker's", "Seconds with one", "The default", `\`--workers ${cores}\``],
    [
      compare("`batch`, 30 series", ["batch", panel(30)]),
      compare("`batch`, 5,000 series", ["batch", panel(5000)]),
      compare("`batch --model figarch`, 200 series", ["batch", panel(200), "--model", "figarch"]),
      compare("`backtest`, 3,000 daily refits", ["backtest", panel(1, 4000), "--refit-every", "1", "--json"]),
      compare("`study table5`, 50 replications", ["study", "table5", "--replications", "50", "--json"]),
      compare("`study table5`, 1,000 replications", ["study", "table5", "--replications", "1000", "--json"])
    ]
  )
})
