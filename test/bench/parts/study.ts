/** The whole process of a Monte Carlo study, on one thread and on two. */
import { printTable } from "../markdown.js"
import { binary, wholeProcess } from "../processes.js"
import { inTurns } from "../timing.js"

const outputs = new Set<string>()
const study = (workers: string) =>
  wholeProcess(
    [binary, "study", "table5", "--replications", "1000", "--workers", workers, "--json", "--quiet"],
    outputs
  )

/** The most that a second core can give here: a plain loop on each of two threads, against both loops on one. */
const loop = "for (let i = 0, x = 1; i < 2e8; i++) x = Math.sqrt(x + i)"
const twice = wholeProcess(["-e", `${loop}; ${loop}`])
const atOnce = wholeProcess(["-e", `new worker_threads.Worker("${loop}", { eval: true }); ${loop}`])

const [one, two, serial, parallel] = inTurns(1, [study("1"), study("2"), twice, atOnce])
if (outputs.size > 1) throw new Error("One thread and two gave different results.")

printTable(
  ["`garch study table5`, 1,000 replications", "Seconds", "Speed over one thread's"],
  [
    ["One thread", one / 1000, ""],
    ["Two threads", two / 1000, one / two],
    ["For comparison, a plain loop on two threads", parallel / 1000, serial / parallel]
  ]
)
