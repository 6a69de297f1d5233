/** How much faster a Monte Carlo study runs on two threads than on one, timed as whole runs of the built command. */
import { execFileSync } from "node:child_process"
import { availableParallelism } from "node:os"
import { median } from "./timing.js"

const target = 1.7
const rounds = 3
const replications = process.argv[2] ?? "300"

const run = (workers: number): { readonly seconds: number; readonly output: string } => {
  const args = ["study", "table5", "--replications", replications, "--workers", String(workers), "--json", "--quiet"]
  const began = performance.now()
  const output = execFileSync(process.execPath, ["dist/bin/garch.js", ...args], { encoding: "utf8" })
  return { seconds: (performance.now() - began) / 1000, output }
}

console.log(`Table 5 with ${replications} replications of each law, on ${availableParallelism()} processors`)
// The two take turns, so that a change in the machine's load falls on both.
const ratios = Array.from({ length: rounds }, () => {
  const [one, two] = [run(1), run(2)]
  if (one.output !== two.output) throw new Error("One thread and two gave different results.")
  console.log(`1 thread ${one.seconds.toFixed(1)} s, 2 threads ${two.seconds.toFixed(1)} s`)
  return one.seconds / two.seconds
})
const ratio = median(ratios)
console.log(`Two threads are ${ratio.toFixed(2)} times as fast as one (target ${target}), with identical results.`)
