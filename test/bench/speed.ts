/** `npm run bench`: every speed target, as ratios from one run. `npm run bench -- fits` stops after the peers. */
import { execFileSync } from "node:child_process"
import { mkdtempSync, rmSync } from "node:fs"
import { cpus, tmpdir } from "node:os"
import { join } from "node:path"
import { table } from "@effect-garch/report/Text"
import * as Effect from "effect/Effect"
import { type FitConfig, fit } from "effect-garch"
import { backtest } from "effect-garch/forecast"
import { sp500Returns } from "../../examples/prices.js"
import { kernelCosts } from "./kernels.js"
import { peers } from "./peers.js"
import { median, repeatFor } from "./timing.js"

const returns = await Effect.runPromise(sp500Returns)
const rounds = 5
const window = 5000
const fitWith = (config: FitConfig) => () => Effect.runSync(fit(returns, config))

const ours = {
  gaussian: fitWith({ method: "gaussian", mean: "zero" }),
  t4: fitWith({ likelihood: "t:4", mean: "zero" }),
  standard: fitWith({}),
  gjr: fitWith({ model: "gjr" }),
  twoLags: fitWith({ p: 2 }),
  backtest: () => Effect.runSync(backtest(returns, { window, refitEvery: 1 }))
}

const folder = mkdtempSync(join(tmpdir(), "garch-bench-"))
const others = peers(returns, folder)
const times = new Map<string, Array<number>>()
const betas = new Map<string, number>()
const record = (name: string, more: ReadonlyArray<number>) => times.set(name, [...(times.get(name) ?? []), ...more])

for (const work of Object.values(ours)) repeatFor(1500, work)
// Everything takes turns, so that a change in the machine's load falls on all alike.
for (let round = 0; round < rounds; round++) {
  for (const peer of others) {
    const outcome = peer.measure()
    if (outcome === null) continue
    record(peer.name, outcome.times)
    betas.set(peer.name, outcome.beta)
  }
  for (const [name, work] of Object.entries(ours)) record(name, repeatFor(400, work))
}
rmSync(folder, { recursive: true })

const timeOf = (name: string): number => median(times.get(name) ?? [Number.NaN])
const gretl = timeOf(others[0].name)
const perRefit = timeOf("backtest") / (returns.length - window)
const row = (name: string, time: number, ratio: number, target: string): Array<string> => [
  name,
  time.toFixed(2),
  Number.isNaN(ratio) ? "gretl is absent" : ratio.toFixed(2),
  target
]

console.log(`${returns.length} returns of the S&P 500; ${cpus()[0]?.model}; Node ${process.versions.node}\n`)
console.log(
  table([
    ["Fit, with standard errors", "ms", "Ratio", "Target"],
    row("Gaussian, zero mean", timeOf("gaussian"), gretl / timeOf("gaussian"), "6 times as fast as gretl"),
    row("Two-step t4, zero mean", timeOf("t4"), gretl / timeOf("t4"), "3 times as fast as gretl"),
    row("The default", timeOf("standard"), gretl / timeOf("standard"), "1.5 times as fast as gretl"),
    row("GJR(1,1)", timeOf("gjr"), timeOf("gjr") / timeOf("standard"), "at most 2.5 times the default"),
    row("GARCH(2,1)", timeOf("twoLags"), timeOf("twoLags") / timeOf("standard"), "at most 2.5 times the default"),
    row("Daily backtest, per refit", perRefit, perRefit / timeOf("standard"), "at most 0.5 times the default")
  ])
)
const peerRows = others.map(({ name }) =>
  times.has(name)
    ? [name, timeOf(name).toFixed(2), (timeOf(name) / timeOf("gaussian")).toFixed(1), betas.get(name)?.toFixed(4) ?? ""]
    : [name, "absent", "", ""]
)
const ownRow = [
  "effect-garch",
  timeOf("gaussian").toFixed(2),
  "1.0",
  ours.gaussian().parameters.beta[0].estimate.toFixed(4)
]
console.log(`\n${table([["Gaussian, zero mean", "ms", "Times ours", "beta"], ownRow, ...peerRows])}`)

if (process.argv[2] !== "fits") {
  console.log(`\n${table(kernelCosts(returns))}`)
  for (const script of ["longSeries", "startup", "threads"]) {
    console.log()
    execFileSync(process.execPath, ["--import", "tsx", `test/bench/${script}.ts`], { stdio: "inherit" })
  }
}
