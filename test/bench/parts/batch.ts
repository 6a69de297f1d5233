/** The whole process of `garch batch`, against the time that tseries spends on its fits alone. */
import { writeFileSync } from "node:fs"
import { join } from "node:path"
import { printTable } from "../markdown.js"
import { toCsv, windows } from "../panels.js"
import { tseries } from "../peers.js"
import { binary, inScratchFolder, wholeProcess } from "../processes.js"
import { inTurns } from "../timing.js"

const panel = windows(1000, 1000)
const outputs = new Set<string>()

const [one, two, peer] = inScratchFolder((folder) => {
  const file = join(folder, "panel.csv")
  writeFileSync(file, toCsv(panel))
  const batch = (workers: string) => wholeProcess([binary, "batch", file, "--workers", workers, "--quiet"], outputs)
  return inTurns(3, [batch("1"), batch("2"), () => tseries(panel) * panel.length])
})
if (outputs.size > 1) throw new Error("One thread and two gave different results.")

printTable(
  ["1,000 series of 1,000 returns", "Seconds", "Time over tseries'", "Speed over one thread's"],
  [
    ["tseries, fitting alone", peer / 1000, "", ""],
    ["`garch batch`, one thread", one / 1000, one / peer, ""],
    ["`garch batch`, two threads", two / 1000, two / peer, one / two]
  ]
)
