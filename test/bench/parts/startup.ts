/** Short runs of the binary, against bare Node. */
import { printTable } from "../markdown.js"
import { binary, wholeProcess } from "../processes.js"
import { inTurns } from "../timing.js"

const cases = Object.entries({
  "`node -e 0`": ["-e", "0"],
  "`garch --version`": [binary, "--version"],
  "`garch fit` on 5,105 prices": [binary, "fit", "node_modules/vega-datasets/data/sp500-2000.csv"]
})

const times = inTurns(
  10,
  cases.map(([, args]) => wholeProcess(args))
)

printTable(
  ["Whole process", "Milliseconds", "Over bare Node's"],
  cases.map(([name], index) => [name, times[index], times[index] / times[0]])
)
