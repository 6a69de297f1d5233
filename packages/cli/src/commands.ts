import type { Command } from "./Command.js"

interface Entry {
  readonly summary: string
  readonly load: () => Promise<{ readonly command: Command }>
}

/** Every command, in the order of the help. Each is loaded only when it is run. */
export const commands: Readonly<Record<string, Entry>> = {
  fit: { summary: "Estimate a model from a file of prices or returns", load: () => import("./commands/fit.js") },
  forecast: {
    summary: "Forecast volatility, value at risk and expected shortfall",
    load: () => import("./commands/forecast.js")
  },
  backtest: { summary: "Test forecasts out of sample", load: () => import("./commands/backtest.js") },
  report: {
    summary: "Write the finding and its evidence as one HTML page",
    load: () => import("./commands/report.js")
  },
  simulate: {
    summary: "Draw returns from given parameters or a saved fit",
    load: () => import("./commands/simulate.js")
  },
  batch: { summary: "Fit, forecast or backtest many series", load: () => import("./commands/batch.js") },
  efficiency: {
    summary: "Find a likelihood's scale and precision under a known distribution",
    load: () => import("./commands/efficiency.js")
  },
  study: {
    summary: "Rerun the paper's studies, or your own Monte Carlo design",
    load: () => import("./commands/study.js")
  },
  runner: { summary: "Serve a cluster's jobs on this machine", load: () => import("./commands/runner.js") }
}
