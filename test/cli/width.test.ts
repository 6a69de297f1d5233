import { readFileSync } from "node:fs"
import { expect, it } from "vitest"
import { commands } from "../../packages/cli/src/commands.js"
import { garch, prices, scratchFolder } from "./harness.js"

const file = scratchFolder()
const LONG = "Total return index of European small companies, hedged to the dollar, net of all fees and taxes"
const WIDE = "日経平均株価終値".repeat(6)

const rows = readFileSync(prices, "utf8")
  .split("\n")
  .slice(1, 601)
  .map((line) => line.split(","))
  .map(([date, open, high, low, close], t) => [
    date,
    t === 300 ? 100 * close : close,
    open * (1 + Math.sin(t * t) / 100),
    high - low
  ])

const panel = file(`${"a-long-name-".repeat(5)}.csv`, [`Date,"${LONG}",${WIDE},Spread`, ...rows].join("\n"))
const backtest = ["--window", 300, "--refit-every", 300, "--workers", 1]

/** Each exit status, with a command line. */
const runs = [
  [0, "--help"],
  ...Object.keys(commands).map((name) => [0, name, "--help"]),
  [0, "fit", panel, "--column", LONG, "--diagnostics", "--compare"],
  [0, "fit", panel, "--column", WIDE, "--variance-regressor", LONG, "--confidence", 0.9, "--ar", 1],
  [0, "forecast", panel, "--column", WIDE, "--model", "auto", "--paths", 1000],
  [0, "backtest", panel, "--column", WIDE, ...backtest, "--compare", `ewma,gjr:variance-regressor=Spread:mean=zero`],
  [0, "report", panel, "--column", LONG, ...backtest, "--output", file(`${WIDE}.html`)],
  [0, "forecast", panel, "--weights", "equal", "--input", "prices", "--position", 1e12, "--paths", 1000],
  [0, "efficiency", "--innovation", "t:5"],
  [1, "fit", panel, "--column", "none of them"],
  [1, "fit", file(`${"absent".repeat(20)}.csv`)],
  [2, "fit", panel, "--model", LONG],
  [2, WIDE]
]

const columnsOf = (line) => line.replace(/\p{Script=Han}/gu, "xx").length

it.concurrent.each(runs.map(([status, ...args]) => [args[0], status, args]))(
  "fits garch %s to 80 columns, and breaks between words (%#)",
  async (_, status, args) => {
    const run = await garch(args)
    expect(run.status, run.stderr).toBe(status)
    const text = run.stdout + run.wrappedStderr
    expect(text.split("\n").filter((line) => columnsOf(line) > 80)).toEqual([])
    const joined = text.split(/\s+/).join(" ")
    if (args.includes(LONG) && args[0] === "fit") expect(joined).toContain("Total return index of European small")
  }
)
