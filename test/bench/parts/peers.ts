/** Warm fits with standard errors, against the faster of gretl and tseries. */
import { printTable } from "../markdown.js"
import { fitTime, panels } from "../panels.js"
import { gretl, tseries } from "../peers.js"
import { inTurns } from "../timing.js"

const configs = [{ method: "gaussian", mean: "zero" }, {}] as const

for (const { panel } of panels) for (const config of configs) fitTime(panel, config, 1000)

const results = panels.map(({ label, panel }) => {
  const ours = configs.map((config) => () => fitTime(panel, config, 500))
  const [gaussian, standard, ...peers] = inTurns(3, [...ours, () => gretl(panel), () => tseries(panel)])
  const [fastest = Number.NaN] = peers.filter(Number.isFinite).sort((a, b) => a - b)
  return { times: [label, gaussian, standard, ...peers], speeds: [label, fastest / gaussian, fastest / standard] }
})

printTable(
  ["Warm speed over the faster of gretl and tseries", "Gaussian, zero mean", "The default"],
  results.map(({ speeds }) => speeds)
)
printTable(
  ["Milliseconds a warm fit", "Gaussian, zero mean", "The default", "gretl", "tseries"],
  results.map(({ times }) => times)
)
