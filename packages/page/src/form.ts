/** The controls. Each is named after an option of the library, and an empty one leaves that option out. */

import type { Choice, Settings } from "./messages.js"
import { element } from "./view.js"

export const form = element("settings", HTMLFormElement)
const fileOptions = element("reading", HTMLDetailsElement)

const control = (name: string): HTMLInputElement | HTMLSelectElement => {
  const found = form.elements.namedItem(name)
  if (found instanceof HTMLInputElement || found instanceof HTMLSelectElement) return found
  throw new Error(`The form has no control named ${name}.`)
}

export const readSettings = (): Settings =>
  Object.fromEntries(
    [...new FormData(form)].flatMap(([name, value]) => (`${value}`.trim() ? [[name, `${value}`]] : []))
  )

export const showColumns = (names: ReadonlyArray<string>, chosen: string | undefined): void => {
  const column = control("column")
  column.replaceChildren()
  for (const name of names) column.append(new Option(name, name))
  column.value = chosen ?? ""
}

/** Further words for no value add to those already given. */
export const choose = ({ control: name, value }: Choice): void => {
  const chosen = control(name)
  chosen.value = name === "missing" && chosen.value !== "" ? `${chosen.value}; ${value}` : value
}

/** What was said of one file must not be taken for true of the next. */
export const forgetFile = (): void => {
  showColumns([], undefined)
  for (const input of fileOptions.querySelectorAll<HTMLInputElement | HTMLSelectElement>("input, select")) {
    if (input instanceof HTMLInputElement && input.type === "checkbox") input.checked = false
    else input.value = ""
  }
}
