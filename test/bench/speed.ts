/** `npm run bench` prints the tables of docs/performance.md, and `npm run bench -- cold peers` only those parts. */
import { execFileSync } from "node:child_process"
import { availableParallelism, cpus } from "node:os"
import { hasRealStocks, stocks } from "./panels.js"

const sections = {
  "Cold: each figure is from a new process": ["cold", "startup", "threads"],
  "Warm: after thousands of fits in the same process": ["peers", "models", "refits", "long", "kernels"],
  "Memory and clusters": ["batch"]
}
const parts = Object.values(sections).flat()
const asked = process.argv.slice(2)
const unknown = asked.find((part) => !parts.includes(part))
if (unknown !== undefined) {
  console.error(`There is no part "${unknown}". The parts are ${parts.join(", ")}.`)
  process.exit(2)
}

const data = `${stocks.length} ${hasRealStocks ? "real" : "simulated"} stocks`
console.log(`${data}; ${availableParallelism()} cores of ${cpus()[0]?.model}; Node ${process.versions.node}\n`)
for (const [heading, members] of Object.entries(sections)) {
  const chosen = members.filter((part) => asked.length === 0 || asked.includes(part))
  if (chosen.length > 0) console.log(`## ${heading}\n`)
  // A process each, so that no part inherits another's compiled code or memory.
  for (const part of chosen) {
    execFileSync(process.execPath, ["--import", "tsx", `test/bench/parts/${part}.ts`], { stdio: "inherit" })
  }
}
