/** Other packages' zero-mean Gaussian GARCH(1,1) fits with standard errors, each timed by its own clock. */
import { spawnSync } from "node:child_process"
import { writeFileSync } from "node:fs"
import { join } from "node:path"

export interface Peer {
  readonly name: string
  /** The milliseconds of several warm fits, and the estimate of β; null if the package is not installed. */
  readonly measure: () => { readonly times: ReadonlyArray<number>; readonly beta: number } | null
}

/** Each script prints one line: the word RESULT, β, and the times. */
const run = (program: string, args: ReadonlyArray<string>, cwd: string): ReturnType<Peer["measure"]> => {
  const env = { ...process.env, OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1", LC_ALL: "C" }
  const { error, status, stdout, stderr } = spawnSync(program, args, { cwd, env, encoding: "utf8" })
  if (error !== undefined || status === 9) return null
  const line = /^RESULT (.*)$/m.exec(stdout)
  if (line === null) throw new Error(`${program} failed:\n${stdout}${stderr}`)
  const [beta, ...times] = line[1].trim().split(/\s+/).map(Number)
  return { beta, times }
}

const gretlScript = `set echo off
set messages off
open returns.csv --quiet
setobs 1 1 --time-series
garch 1 1 ; x --nc --fcp --quiet
printf "\\nRESULT %g", $coeff[3]
loop 40 --quiet
  set stopwatch
  garch 1 1 ; x --nc --fcp --quiet
  printf " %g", 1000 * $stopwatch
endloop
printf "\\n"
`

const rScript = (name: string, call: string, count: number): string => `
  if (!suppressMessages(requireNamespace("${name}", quietly = TRUE))) quit(status = 9)
  x <- read.csv("returns.csv")$x
  fit <- function() suppressWarnings(${call})
  beta <- fit()
  times <- replicate(${count}, { began <- Sys.time(); fit(); 1000 * as.numeric(Sys.time() - began, units = "secs") })
  cat("RESULT", beta, times, "\\n")`

/** The peers, on returns that are written into `folder`. gretl comes first. */
export const peers = (returns: Float64Array, folder: string): ReadonlyArray<Peer> => {
  writeFileSync(join(folder, "returns.csv"), `x\n${returns.join("\n")}\n`)
  writeFileSync(join(folder, "fit.inp"), gretlScript)
  const inR = (name: string, call: string, count: number): Peer => ({
    name: `R ${name}`,
    measure: () => run("Rscript", ["-e", rScript(name, call, count)], folder)
  })
  return [
    { name: "gretl --fcp", measure: () => run("gretlcli", ["-b", "fit.inp"], folder) },
    inR("tseries", "tseries::garch(x, trace = FALSE)$coef[3]", 20),
    inR("fGarch", "fGarch::garchFit(~garch(1, 1), x, include.mean = FALSE, trace = FALSE)@fit$coef[3]", 2)
  ]
}
