/** Other packages' zero-mean Gaussian GARCH(1,1) fits with standard errors, each timed by its own clock. */
import { spawnSync } from "node:child_process"
import { writeFileSync } from "node:fs"
import { join } from "node:path"
import { type Panel, toCsv } from "./panels.js"
import { inScratchFolder } from "./processes.js"

const NOT_INSTALLED = 9

/** Runs a script that reads `panel.csv` in `cwd`. It gives the number after the word RESULT, or NaN if not installed. */
const runScript = (program: string, options: ReadonlyArray<string>, script: string, cwd: string): number => {
  writeFileSync(join(cwd, "script.inp"), script)
  const env = { ...process.env, OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1", LC_ALL: "C" }
  const { error, status, stdout, stderr } = spawnSync(program, [...options, "script.inp"], { cwd, env })
  if (error !== undefined || status === NOT_INSTALLED) return Number.NaN
  const result = /^RESULT (.*)$/m.exec(String(stdout))
  if (result === null) throw new Error(`${program} failed:\n${stdout}${stderr}`)
  return Number(result[1])
}

/** The mean milliseconds of a fit in a second turn through the panel. */
const warm =
  (program: string, options: ReadonlyArray<string>, script: string) =>
  (panel: Panel): number =>
    inScratchFolder((folder) => {
      writeFileSync(join(folder, "panel.csv"), toCsv(panel))
      return runScript(program, options, script, folder)
    })

export const gretl = warm(
  "gretlcli",
  ["-b"],
  `set verbose off
  open panel.csv --quiet
  setobs 1 1 --time-series
  list all = S*
  loop 2 --quiet
    set stopwatch
    loop foreach name all --quiet
      catch garch 1 1 ; $name --nc --fcp --quiet
    endloop
    seconds = $stopwatch
  endloop
  printf "\\nRESULT %g\\n", 1000 * seconds / nelem(all)
  `
)

const tseriesScript = (turns: number) =>
  `if (!suppressMessages(requireNamespace("tseries", quietly = TRUE))) quit(status = ${NOT_INSTALLED})
  panel <- as.list(read.csv("panel.csv")[-1])
  garch <- tseries::garch
  for (turn in 1:${turns}) {
    began <- Sys.time()
    suppressWarnings(for (x in panel) garch(x, trace = FALSE))
    seconds <- as.numeric(Sys.time() - began, units = "secs")
  }
  cat("RESULT", 1000 * seconds / length(panel), "\\n")
  `

export const tseries = warm("Rscript", [], tseriesScript(2))

/** The mean milliseconds of a fit in a new process of R, which reads `panel.csv` in `folder` and fits each series once. */
export const coldTseries = (folder: string): number => runScript("Rscript", [], tseriesScript(1), folder)
