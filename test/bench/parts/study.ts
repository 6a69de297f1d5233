/** The whole process of a Monte Carlo study, on one thread and on two. */
import { printTable } from "../markdown.js"
import { binary, wholeProcess } from "../processes.js"
import { inTurns } from "../timing.js"

const outputs = new Set<string>()
const study = (workers: string) =>
  wholeProcess([binary, "study", "table5", "--replications", "200", "--workers", workers, "--json", "--quiet"], outputs)

const [one, two] = inTurns(1, [study("1"), study("2")])
if (outputs.size > 1) throw new Error("One thread and two gave different results.")

printTable(
  ["`garch study table5`, 200 replications", "Seconds", "Speed over one thread's"],
  [
    ["One thread", one / 1000, ""],
    ["Two threads", two / 1000, one / two]
  ]
)
