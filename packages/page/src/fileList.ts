/** The files that the page holds, each with a row that shows its role and can remove it. */

import { element, withText } from "./element.js"
import { type Request, type Role, roleLabels } from "./messages.js"

interface Entry {
  readonly file: File
  readonly isSample: boolean
  readonly row: HTMLLIElement
  readonly select: HTMLSelectElement
  guessed?: Role
  chosen?: Role
}

const list = element("files", HTMLUListElement)
let entries: ReadonlyArray<Entry> = []

/** An index such as the VIX is itself the series, until there is another. */
const roleOf = ({ chosen, guessed }: Entry): Role | undefined => {
  const hasPrices = entries.some((entry) => (entry.chosen ?? entry.guessed) === "prices")
  return chosen ?? (guessed === "impliedVolatility" && !hasPrices ? "prices" : guessed)
}

export const listedFiles = (): Request["files"] => entries.map((entry) => ({ file: entry.file, role: roleOf(entry) }))

export const holdsSample = (): boolean => entries.some(({ isSample }) => isSample)

const showRoles = (): void => {
  for (const entry of entries) entry.select.value = roleOf(entry) ?? ""
}

const keep = (isKept: (entry: Entry) => boolean): void => {
  for (const entry of entries) if (!isKept(entry)) entry.row.remove()
  entries = entries.filter(isKept)
  showRoles()
}

/** A sample can be saved, to see how such a file is laid out. */
const nameOf = (file: File, isSample: boolean): HTMLElement =>
  isSample
    ? Object.assign(withText("a", file.name), { href: URL.createObjectURL(file), download: file.name })
    : withText("b", file.name)

const entryFor = (file: File, isSample: boolean, onChange: () => void): Entry => {
  const name = withText("span", "")
  name.append(nameOf(file, isSample))
  if (entries.some((entry) => entry.file.name === file.name && !isSample))
    name.append(withText("small", " in place of the earlier file of this name"))
  const select = Object.assign(document.createElement("select"), { ariaLabel: `What ${file.name} holds` })
  select.append(...Object.entries(roleLabels).map(([role, label]) => new Option(label, role)))
  const remove = Object.assign(withText("button", "Remove"), { ariaLabel: `Remove ${file.name}` })
  const entry: Entry = { file, isSample, select, row: document.createElement("li") }
  entry.row.append(name, select, remove)
  select.onchange = () => {
    entry.chosen = select.value as Role
    showRoles()
    onChange()
  }
  remove.onclick = () => {
    keep((other) => other !== entry)
    element("file", HTMLInputElement).focus()
    onChange()
  }
  return entry
}

/** A file replaces one of the same name. Made-up files never stay beside others. */
export const addFiles = (files: ReadonlyArray<File>, isSample: boolean, onChange: () => void): void => {
  keep((entry) => !entry.isSample && !isSample)
  for (const file of files) {
    const entry = entryFor(file, isSample, onChange)
    keep((other) => other.file.name !== file.name)
    entries = [...entries, entry]
    list.append(entry.row)
  }
  showRoles()
}

export const removeFiles = (): void => keep(() => false)

/** Takes the worker's guesses, which are in the order of `listedFiles`. */
export const takeRoles = (roles: ReadonlyArray<Role>): void => {
  for (const [i, entry] of entries.entries()) entry.guessed ??= roles[i]
  showRoles()
}
