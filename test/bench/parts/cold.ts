/** What a new process takes for its first fits, on windows of 1,000 returns, against bare Node and R's tseries. */
import { writeFileSync } from "node:fs"
import { join } from "node:path"
import { figure, printTable } from "../markdown.js"
import { toCsv, windows } from "../panels.js"
import { coldTseries } from "../peers.js"
import { binary, inScratchFolder, node, wholeProcess } from "../processes.js"
import { inTurns, mean, rounds, time } from "../timing.js"

const LENGTH = 1000
const panel = windows(LENGTH, 1000)
const gaussian = { method: "gaussian", mean: "zero" }

const program = (code: string) => ["--input-type=module", "-e", code]

const fitOnce = program(`import { fit } from "effect-garch/promise"; await fit([${panel[0]}])`)

const entries = {
  promise: `import { fit } from "effect-garch/promise"
    const fitAll = async (panel, config) => { for (const returns of panel) await fit(returns, config) }`,
  effect: `import { runSync } from "effect/Effect"
    import { fit } from "effect-garch"
    const fitAll = (panel, config) => { for (const returns of panel) runSync(fit(returns, config)) }`
}

/** The milliseconds of a process's first fits by its own clock, which leaves out start-up and reading, as R's does. */
const firstFits = (entry: string, file: string, config: object) => () =>
  Number(
    node(
      program(`${entry}
        import { readFileSync } from "node:fs"
        const all = new Float64Array(readFileSync(${JSON.stringify(file)}).buffer)
        const panel = Array.from({ length: ${panel.length} }, (_, i) => all.slice(i * ${LENGTH}, (i + 1) * ${LENGTH}))
        const began = performance.now()
        await fitAll(panel, ${JSON.stringify(config)})
        console.log(performance.now() - began)`)
    )
  )

const row = (label: string, ours: number, other: number, ratio: number) => [label, ratio, figure(ours), figure(other)]
const speedRow = (label: string, ours: number, other: number) => row(label, ours, other, other / ours)

const [bare, once] = inTurns(3 * rounds, [wholeProcess(["-e", "0"]), wholeProcess(fitOnce)])

inScratchFolder((folder) => {
  const [csv, doubles] = [join(folder, "panel.csv"), join(folder, "panel.bin")]
  writeFileSync(csv, toCsv(panel))
  writeFileSync(doubles, Buffer.concat(panel.map((returns) => new Uint8Array(returns.buffer))))
  const outputs = new Set<string>()
  const batch = (...flags: ReadonlyArray<string>) => wholeProcess([binary, "batch", csv, "--quiet", ...flags], outputs)
  const fitsInR: Array<number> = []

  const [promiseGaussian, promiseDefault, effectGaussian, effectDefault, processOfR, byDefault, oneWorker] = inTurns(
    rounds,
    [
      firstFits(entries.promise, doubles, gaussian),
      firstFits(entries.promise, doubles, {}),
      firstFits(entries.effect, doubles, gaussian),
      firstFits(entries.effect, doubles, {}),
      () => time(() => fitsInR.push(panel.length * coldTseries(folder))),
      batch(),
      batch("--workers", "1")
    ]
  )
  if (outputs.size > 1) throw new Error("One worker and the default number gave different results.")
  const tseries = mean(fitsInR)

  printTable(
    ["Cold, in a new process", "Ratio", "Ours, ms", "The other, ms"],
    [
      row("Time to import `effect-garch/promise` and fit once, over `node -e 0`", once, bare, once / bare),
      speedRow("Speed over tseries, first 1,000 Gaussian zero-mean fits, as Promises", promiseGaussian, tseries),
      speedRow("The same as Effects", effectGaussian, tseries),
      speedRow("Speed over tseries, first 1,000 default fits, as Promises", promiseDefault, tseries),
      speedRow("The same as Effects", effectDefault, tseries),
      speedRow(
        "Speed of `garch batch` on those 1,000, over a whole R process that reads and fits them",
        byDefault,
        Number.isNaN(tseries) ? Number.NaN : processOfR
      ),
      speedRow("Its speed with the default number of workers, over one", byDefault, oneWorker)
    ]
  )
})
