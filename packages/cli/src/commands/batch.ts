import { BatchConfig } from "@effect-garch/batch/BatchConfig"
import { BatchLine } from "@effect-garch/batch/BatchLine"
import { batch } from "@effect-garch/batch/batch"
import { readSources } from "@effect-garch/batch/readSources"
import { fitsOf } from "@effect-garch/forecast/Rival"
import { columnsToRead } from "@effect-garch/pipeline/regressorNames"
import * as Chunk from "effect/Chunk"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import * as Stream from "effect/Stream"
import * as Command from "../Command.js"
import { badFlag, CommandFailed } from "../errors.js"
import * as Flag from "../Flag.js"
import { fingerprint, stableSettings } from "../fingerprint.js"
import { batchCsv, statusOf } from "../formats/batchCsv.js"
import { formatJsonLine } from "../formats/json.js"
import * as Output from "../Output.js"
import { executionFlags, resumeFlag, withExecution } from "../options/execution.js"
import { fitConfig, inputFlags, modelFlags, readOptions } from "../options/model.js"
import { backtestFlags, backtestSchedule, forecastConfig, forecastFlags } from "../options/risk.js"
import * as ProgressBar from "../ProgressBar.js"
import { spellMessages } from "../spelling.js"

const flags = {
  csv: Flag.boolean("Print a table of the main figures (default)"),
  json: Flag.boolean("Print whole results as JSON Lines"),
  allColumns: Flag.boolean("Take every numeric column, even where one stands out as the price"),
  ...Flag.fromFields(BatchConfig.from.fields),
  ...Flag.group(
    "With --task backtest, which also takes --level, --horizon, --seed, --position and --units",
    backtestFlags
  ),
  ...Flag.group("With --task forecast", forecastFlags),
  ...executionFlags,
  ...resumeFlag,
  ...modelFlags,
  ...inputFlags
}

const flagsOf = { fit: {}, forecast: forecastFlags, backtest: backtestFlags }

const taskConfig = Effect.fnUntraced(function* (values: Flag.Values<typeof flags>) {
  const { task = "fit" } = values
  for (const key of Object.keys(values)) {
    const tasks = Object.entries(flagsOf).flatMap(([name, flags]) => (Object.hasOwn(flags, key) ? name : []))
    if (tasks.length > 0 && !tasks.includes(task)) {
      return yield* badFlag(key, `applies only with --task ${tasks.join(" or ")}`)
    }
  }
  if (task === "fit") return { task }
  if (task === "forecast") return { task, forecast: yield* forecastConfig(values) }
  return { task, backtest: yield* backtestSchedule(values) }
})

const encode = Schema.encodeSync(BatchLine)

const jsonLines = <E, R>(lines: Stream.Stream<BatchLine, E, R>) =>
  Stream.map(lines, (line) => `${formatJsonLine(spellMessages(encode(line)))}\n`)

const print = (text: string) =>
  process.stdout.isTTY ? Effect.zipRight(ProgressBar.erase, Output.raw(text)) : Output.raw(text)

const conclude = ({ ok, warning, error }: Record<ReturnType<typeof statusOf>, number>) => {
  const summary = `${ok + warning + error} series: ${ok} without warnings, ${warning} with warnings, ${error} failed.`
  return error === 0 ? Output.note(summary) : new CommandFailed({ message: `${summary} Their lines say why.` })
}

export const command = Command.make({
  operands: "FILE...",
  description:
    "Fits, forecasts or backtests every column of a panel, or the prices in each of many files. Each series gives one " +
    "line, in input order. One that fails gives its error and stops no other, and the exit status is then 1.",
  flags,
  examples: [
    "garch batch panel.csv > fits.csv",
    "garch batch prices/*.csv --task forecast --horizon 10 --json --brief",
    "garch batch panel.csv --task backtest --refit-every 5 --resume backtests.checkpoint"
  ],
  run: Effect.fnUntraced(function* (values, files) {
    if (values.csv && values.json) return yield* badFlag("csv", "cannot be used with --json")
    const task = yield* taskConfig(values)
    const fit = yield* fitConfig(values)
    const { config, reading } = stableSettings(
      { ...task, fit, brief: values.brief || !values.json },
      {
        ...readOptions(values),
        ...columnsToRead(...fitsOf({ ...task.backtest, fit })),
        allColumns: values.allColumns
      }
    )
    const data = values.resume === undefined ? null : yield* Effect.forEach(files, fingerprint)

    const counts = { ok: 0, warning: 0, error: 0 }
    yield* batch(readSources(files, { varianceRegressor: [], ...reading }), config).pipe(
      Stream.map((line) => {
        counts[statusOf(line)]++
        return line
      }),
      values.json ? jsonLines : batchCsv(fit),
      Stream.runForEachChunk((lines) => print(Chunk.join(lines, ""))),
      withExecution(values, { data, settings: [config, reading] })
    )
    yield* conclude(counts)
  })
})
