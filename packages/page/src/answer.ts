/** From a file and the form's settings to a report. */
import * as Progress from "@effect-garch/executor/Progress"
import {
  AmbiguousColumn,
  InputTooLarge,
  limits,
  type ReadError,
  UnreadableFile
} from "@effect-garch/market-data/errors"
import { parseTable } from "@effect-garch/market-data/read"
import type { Table } from "@effect-garch/market-data/Series"
import { columnsToRead } from "@effect-garch/pipeline/regressorNames"
import { rivalOf } from "@effect-garch/report/analysis/recentBacktest"
import { type ReportError, report } from "@effect-garch/report/report"
import { messageOf } from "@effect-garch/support/mention"
import * as Effect from "effect/Effect"
import type { Choice, Outcome, Problem, Request, Update } from "./messages.js"
import { controls, readOptionsOf, reportConfigOf, valueLabel, withLabels } from "./options.js"

const offer = (control: string, values: ReadonlyArray<string | number>): Array<Choice> =>
  values.map(String).map((value) => ({ control, value, label: valueLabel(control, value) }))

const unitChoices = offer("units", controls.get("units")?.form.choices ?? [])

const problemOf = (error: ReadError | ReportError): Problem => {
  switch (error._tag) {
    case "AmbiguousFormat":
      return { text: `${error.reason}. Which is right?`, choices: offer(error.option, error.choices) }
    case "AmbiguousColumn":
      return { text: "The file holds several series. Which do you want?", choices: offer("column", error.columns) }
    case "ColumnNotFound":
      return {
        text: `The file has no column "${error.column}". Choose one.`,
        choices: offer(error.option, error.columns)
      }
    case "ConflictingDates": {
      const [first, second] = error.lines.map((line, i) => `${error.values[i]} at ${error.unit} ${line}`)
      const everyRow = { control: "dateColumn", value: "none", label: "Every row, without its date" }
      return {
        text: `The date ${error.date} has different values: ${first} and ${second}. Which row of each date counts?`,
        choices: [...offer("duplicates", ["first", "last"]), ...(error.ticks ? [everyRow] : [])]
      }
    }
    case "NonPositivePrice": {
      const skip = {
        control: "missing",
        value: String(error.value),
        label: `Prices, and ${error.value} means no value`
      }
      return { text: error.message, choices: [skip, ...offer("input", ["levels", "returns"])] }
    }
    case "LooksLikePrices":
      return { text: error.message, choices: offer("input", ["prices", "levels"]) }
    default: {
      const asksUnits = error._tag === "InvalidRiskOption" && error.option === "units"
      return { text: messageOf(error, [...controls.keys()]), choices: asksUnits ? unitChoices : [] }
    }
  }
}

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
