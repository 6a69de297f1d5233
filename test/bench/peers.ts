/** Other packages' zero-mean Gaussian GARCH(1,1) fits with standard errors, each timed by its own clock. */
import { spawnSync } from "node:child_process"
import { writeFileSync } from "node:fs"
import { join } from "node:path"
import { type Panel, toCsv } from "./panels.js"
import { inScratchFolder } from "./processes.js"

/** The mean milliseconds of a fit in a second turn through the panel, or NaN if the package is not installed. */
export type Peer = (panel: Panel) => number

const NOT_INSTALLED = 9

/** Each script reads `panel.csv`, and prints the word RESULT and its time. */
const peer =
  (program: string, options: ReadonlyArray<string>, script: string): Peer =>
  (panel) =>
    inScratchFolder((cwd) => {
      writeFileSync(join(cwd, "panel.csv"), toCsv(panel))
      writeFileSync(join(cwd, "script.inp"), script)
      const env = { ...process.env, OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1", LC_ALL: "C" }
      const { error, status, stdout, stderr } = spawnSync(program, [...options, "script.inp"], { cwd, env })
      if (error !== undefined || status === NOT_INSTALLED) return Number.NaN
      const result = /^RESULT (.*)$/m.exec(String(stdout))
      if (result === null) throw new Error(`${program} failed:\n${stdout}${stderr}`)
      return Number(result[1])
    })

export const gretl = peer(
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

export const tseries = peer(
  "Rscript",
  [],
  `if (!suppressMessages(requireNamespace("tseries", quietly = TRUE))) quit(status = ${NOT_INSTALLED})
  panel <- as.list(read.csv("panel.csv")[-1])
  garch <- tseries::garch
  for (turn in 1:2) {
    began <- Sys.time()
    suppressWarnings(for (x in panel) garch(x, trace = FALSE))
    seconds <- as.numeric(Sys.time() - began, units = "secs")
  }
  cat("RESULT", 1000 * seconds / length(panel), "\\n")
  `
)
