/** An error as the page puts it: where the command line would ask for a flag, the page offers its values. */

import type { ReadError } from "@effect-garch/market-data/errors"
import type { ReportError } from "@effect-garch/report/report"
import { messageOf } from "@effect-garch/support/mention"
import type { Choice, Problem } from "./messages.js"
import { controls, valueLabel } from "./options.js"

const offer = (control: string, values: ReadonlyArray<string | number>): Array<Choice> =>
  values.map(String).map((value) => ({ control, value, label: valueLabel(control, value) }))

const unitChoices = offer("units", controls.get("units")?.form.choices ?? [])

export const problemOf = (error: ReadError | ReportError): Problem => {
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
