/** Times whole processes of the binary, taking turns with bare Node so that both meet the same load. */
import { execFileSync } from "node:child_process"
import { table } from "@effect-garch/report/Text"
import { median } from "./timing.js"

const rounds = 21
const binary = "dist/bin/garch.js"
const prices = "node_modules/vega-datasets/data/sp500-2000.csv"

const cases = Object.entries({
  "node -e 0": ["-e", "0"],
  "garch --version": [binary, "--version"],
  "garch fit, 5,105 rows": [binary, "fit", prices],
  "garch fit --json": [binary, "fit", prices, "--json"]
})

const report = (env: NodeJS.ProcessEnv): void => {
  const milliseconds = (args: ReadonlyArray<string>): number => {
    const started = performance.now()
    execFileSync(process.execPath, args, { stdio: "ignore", env })
    return performance.now() - started
  }
  const times = Array.from({ length: rounds }, () => cases.map(([, args]) => milliseconds(args)))
  const medians = cases.map((_, i) => median(times.map((round) => round[i])))
  const rows = cases.map(([name], i) => [name, medians[i].toFixed(0), (medians[i] / medians[0]).toFixed(2)])
  console.log(table([["Process", "Median ms", "Ratio (target 4)"], ...rows]))
}

report(process.env)
if (process.env.NODE_EXTRA_CA_CERTS) {
  console.log("\nNODE_EXTRA_CA_CERTS slows every start of Node alike, which flatters the ratio. Without it:")
  report({ ...process.env, NODE_EXTRA_CA_CERTS: undefined })
}
