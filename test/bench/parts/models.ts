/** Other orders, methods and equations, against the default fit. */
import type { FitConfig } from "effect-garch"
import { names as modelNames } from "../../../dist/garch-model/equations/registry.js"
import { printTable } from "../markdown.js"
import { fitTime, panels, simulated } from "../panels.js"
import { inTurns } from "../timing.js"

const cases: ReadonlyArray<readonly [string, FitConfig]> = [
  ["GARCH(2,1)", { p: 2 }],
  ["GARCH(1,2)", { q: 2 }],
  ["GARCH(2,2)", { p: 2, q: 2 }],
  ["`mle` with t", { method: "mle", likelihood: "t" }],
  ...modelNames.filter((model) => model !== "garch").map((model) => [`\`${model}\``, { model }] as const)
]
const configs = [{}, ...cases.map(([, config]) => config)]

for (const config of configs) fitTime(panels[0].panel, config, 500)

const ratios = panels.map(({ panel }) => {
  const [standard, ...others] = inTurns(
    2,
    configs.map((config) => () => fitTime(panel, config, 300))
  )
  return others.map((time) => time / standard)
})

printTable(
  ["Time over the default's", ...panels.map(({ label }) => label)],
  cases.map(([name], index) => [name, ...ratios.map((column) => column[index])])
)

const long = Array.from({ length: 30 }, (_, seed) => simulated(seed, 5000))
const [standard, figarch] = inTurns(2, [() => fitTime(long, {}, 300), () => fitTime(long, { model: "figarch" }, 300)])
console.log(
  `On 5,000 simulated returns, figarch takes ${figarch.toFixed(0)} ms: ${(figarch / standard).toFixed(0)} times the default.`
)
