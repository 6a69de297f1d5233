/** From a file and the form's settings to a report. */
import * as Progress from "@effect-garch/executor/Progress"
import { AmbiguousColumn, InputTooLarge, UnreadableFile } from "@effect-garch/market-data/errors"
import { limits } from "@effect-garch/market-data/limits"
import { parseTable } from "@effect-garch/market-data/read"
import type { Table } from "@effect-garch/market-data/Table"
import { columnsToRead } from "@effect-garch/pipeline/regressorNames"
import { rivalOf } from "@effect-garch/report/analysis/recentBacktest"
import { report } from "@effect-garch/report/report"
import * as Effect from "effect/Effect"
import type { Outcome, Request, Update } from "./messages.js"
import { readOptionsOf, reportConfigOf, withLabels } from "./options.js"
import { problemOf } from "./problemOf.js"

const bytesOf = (file: File): Effect.Effect<Uint8Array, InputTooLarge | UnreadableFile> =>
  file.size > limits.fileBytes
    ? new InputTooLarge({ measure: "bytes", limit: limits.fileBytes })
    : Effect.tryPromise({
        try: async () => new Uint8Array(await file.arrayBuffer()),
        catch: () =>
          new UnreadableFile({
            reason: "The file cannot be opened: it is a folder, or has been moved or changed",
            remedy: "Choose it again"
          })
      })

/** A different name for each column, even where the file repeats a header or has none. */
const namesOf = ({ columns }: Table): Array<string> => {
  const taken = new Set<string>()
  return columns.map(({ name }) => {
    const plain = typeof name === "number" ? `Column ${name + 1}` : name
    let unique = plain
    for (let count = 2; taken.has(unique); count++) unique = `${plain} (${count})`
    taken.add(unique)
    return unique
  })
}

/** Each model's refits are counted from 0: first those of the chosen one, then those of its rival. */
const refitProgress = (tell: (update: Update) => void) => {
  let models = 0
  return Progress.layer(({ done, total, unit }) =>
    Effect.sync(() => {
      if (done === 0) models++
      const task = models > 1 ? "Backtesting the rival model" : "Backtesting"
      if (total !== null) tell({ _tag: "Progress", text: `${task}: ${done} of ${total} ${unit}`, share: done / total })
    })
  )
}

/** Never fails: an error becomes a `Problem`. */
export const answer = ({ file, settings }: Request, tell: (update: Update) => void): Effect.Effect<Outcome> => {
  let notes: ReadonlyArray<string> = []
  return Effect.gen(function* () {
    const config = reportConfigOf(settings)
    const columns = columnsToRead(config.fit ?? {}, rivalOf(config.fit).fit)
    const table = yield* parseTable(yield* bytesOf(file), { ...readOptionsOf(settings), ...columns })
    const names = namesOf(table)
    const column = table.columns.find((_, i) => names[i] === settings.column) ?? table.detected
    const chosen = column === null ? undefined : names[table.columns.indexOf(column)]
    tell({ _tag: "Columns", names, chosen })
    if (column === null) return yield* new AmbiguousColumn({ columns: names })

    const series = yield* column.series
    notes = [...series.assumptions, ...series.warnings.map(({ message }) => message)]
    tell({ _tag: "Progress", text: "Fitting and forecasting" })
    const { html } = yield* report(series, { ...config, title: `${file.name}: ${chosen}` })
    return { _tag: "Report", html } as const
  }).pipe(
    Effect.provide(refitProgress(tell)),
    Effect.catchAll((error) => {
      const { text, choices } = problemOf(error)
      return Effect.succeed({ _tag: "Problem", text: withLabels(text), choices, notes: notes.map(withLabels) } as const)
    })
  )
}
