/** The controls. Each is named after an option of the library, and an empty one leaves that option out. */

import { element, withText } from "./element.js"
import type { Choice, Offer, Pair, Settings } from "./messages.js"
import { describeTyped, describeTypedWeights } from "./typedNumbers.js"

export const form = element("settings", HTMLFormElement)
const fileOptions = element("reading", HTMLDetailsElement)
const weighting = element("weighting", HTMLElement)
const weightFields = element("weight-fields", HTMLElement)

const control = (name: string): HTMLInputElement | HTMLSelectElement => {
  const found = form.elements.namedItem(name)
  if (found instanceof HTMLInputElement || found instanceof HTMLSelectElement) return found
  throw new Error(`The form has no control named ${name}.`)
}

export const readSettings = (): Settings =>
  Object.fromEntries(
    [...new FormData(form)].flatMap(([name, value]) => (`${value}`.trim() ? [[name, `${value}`]] : []))
  )

const weightInputs = (): Array<HTMLInputElement> => [...weightFields.querySelectorAll("input")]

export const readWeightFields = (): Array<Pair> =>
  weightInputs().map((input) => [`${input.dataset.asset}`, input.value])

/** Writes in the `output` that follows a control. Writing the same again would make a screen reader repeat it. */
const echo = (input: Element, text: string): void => {
  const output = input.nextElementSibling
  if (output instanceof HTMLOutputElement && output.value !== text) output.value = text
}

/** Turns off what the model decides itself, and shows how each typed number is understood. */
export const refreshForm = (): void => {
  const model = control("model").value
  for (const input of form.querySelectorAll<HTMLInputElement | HTMLSelectElement>("[name]")) {
    input.disabled = input.dataset.refusedBy?.split(" ").includes(model) ?? false
    if (input.disabled) echo(input, `Not used by the ${model} model`)
    else echo(input, "number" in input.dataset ? describeTyped(input.name, input.value, navigator.language) : "")
  }
  const inputs = weightInputs()
  const { each, total } = describeTypedWeights(inputs.map(({ value }) => value))
  for (const [i, input] of inputs.entries()) echo(input, each[i])
  element("weight-total", HTMLElement).textContent = total
  element("typed", HTMLElement).hidden = weighting.hidden || control("weights").value !== "typed"
}

/** A field for each asset's weight. Those that were there keep their text. */
export const showAssets = (names: ReadonlyArray<string>): void => {
  const typed = new Map(readWeightFields())
  const fieldFor = (name: string): HTMLElement => {
    const input = Object.assign(document.createElement("input"), { value: typed.get(name) ?? "" })
    input.dataset.asset = name
    const label = withText("label", name)
    label.append(input, document.createElement("output"))
    return label
  }
  weightFields.replaceChildren(...names.map(fieldFor))
  refreshForm()
}

export const showOffer = ({ columns, chosen, takesWeights }: Offer): void => {
  const column = control("column")
  column.replaceChildren()
  for (const [value, label] of columns) column.append(new Option(label, value))
  column.value = chosen ?? ""
  weighting.hidden = !takesWeights
  refreshForm()
}

/** Further words for no value add to those already given. */
export const choose = ({ control: name, value }: Choice): void => {
  const chosen = control(name)
  chosen.value = name === "missing" && chosen.value !== "" ? `${chosen.value}; ${value}` : value
  refreshForm()
}

export const forgetColumn = (): void => showOffer({ columns: [], chosen: undefined, takesWeights: false })

/** What was said of one file must not be taken for true of the next. */
export const forgetReading = (): void => {
  for (const input of fileOptions.querySelectorAll<HTMLInputElement | HTMLSelectElement>("input, select")) {
    if (input instanceof HTMLInputElement && input.type === "checkbox") input.checked = false
    else input.value = ""
  }
}

export const forgetWeights = (): void => {
  control("weights").value = ""
  showAssets([])
}
