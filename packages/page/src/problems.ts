/** From an error to what the page says, and to the choices that get past it. */
import type { ReadError } from "@effect-garch/market-data/errors"
import { listed, quote } from "@effect-garch/portfolio/errors"
import type { PortfolioReportError, ReportError } from "@effect-garch/report/report"
import { messageOf, replaceMentions } from "@effect-garch/support/mention"
import * as Data from "effect/Data"
import type { Choice, Problem } from "./messages.js"
import { controls, labels, valueLabel } from "./options.js"

/** A problem that is already in the page's words. */
export class Refusal extends Data.TaggedError("Refusal")<Problem> {}

export const refuse = (text: string, choices: ReadonlyArray<Choice> = []): Refusal => new Refusal({ text, choices })

export const offer = (control: string, values: ReadonlyArray<string | number>): Array<Choice> =>
  values.map(String).map((value) => ({ control, value, label: valueLabel(control, value) }))

const unitChoices = offer("units", controls.get("units")?.form.choices ?? [])

/** Of an asset's own error only the message is left. The values that it advises become the choices. */
const choicesIn = (message: string): Array<Choice> => {
  const choices: Array<Choice> = []
  replaceMentions(message, (key, value) => {
    if (typeof value === "string" && controls.get(key)?.valueLabels) choices.push(...offer(key, [value]))
    return key
  })
  return choices
}

export const problemOf = (error: Refusal | ReadError | ReportError | PortfolioReportError): Problem => {
  switch (error._tag) {
    case "Refusal":
      return { text: error.text, choices: error.choices }
    case "AmbiguousFormat":
      return { text: `${error.reason}. Which is right?`, choices: offer(error.option, error.choices) }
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
    case "AssetFailed":
      return { text: error.message, choices: choicesIn(error.failure.message) }
    case "UnknownAsset":
      return {
        text: `The holdings name ${quote(error.asset)}, but there are prices only for ${listed(error.known)}. Add its prices, or give it the same name in both. An asset is named after its column or its file.`,
        choices: []
      }
    default: {
      const asksUnits = error._tag === "InvalidRiskOption" && error.option === "units"
      return { text: messageOf(error, [...labels.keys()]), choices: asksUnits ? unitChoices : [] }
    }
  }
}
