/** `npm run bench` prints the tables of docs/performance.md, and `npm run bench -- peers batch` only those parts. */
import { execFileSync } from "node:child_process"
import { availableParallelism, cpus } from "node:os"
import { hasRealStocks, stocks } from "./panels.js"

const parts = ["peers", "models", "refits", "batch", "study", "long", "startup", "kernels"]
const asked = process.argv.slice(2)
const unknown = asked.find((part) => !parts.includes(part))
if (unknown !== undefined) {
  console.error(`There is no part "${unknown}". The parts are ${parts.join(", ")}.`)
  process.exit(2)
}

const data = `${stocks.length} ${hasRealStocks ? "real" : "simulated"} stocks`
console.log(`${data}; ${availableParallelism()} cores of ${cpus()[0]?.model}; Node ${process.versions.node}\n`)
// A process each, so that no part inherits another's compiled code or memory.
for (const part of asked.length > 0 ? asked : parts) {
  execFileSync(process.execPath, ["--import", "tsx", `test/bench/parts/${part}.ts`], { stdio: "inherit" })
}
