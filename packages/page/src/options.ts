/** The library's options on the page: which have controls, what their text means, and how messages name them. */
import { ReadOptions } from "@effect-garch/market-data/ReadOptions"
import { FitConfig } from "@effect-garch/pipeline/FitConfig"
import { methodFor } from "@effect-garch/pipeline/methods/registry"
import { ReportConfig } from "@effect-garch/report/analysis/ReportConfig"
import { type Declaration, declarationsOf, readValue } from "@effect-garch/support/declarations"
import { mention, type OptionValue, replaceMentions } from "@effect-garch/support/mention"
import * as Either from "effect/Either"
import type * as Schema from "effect/Schema"
import { roleLabels, type Settings } from "./messages.js"

/** Where the help of a flag does not suit a control. */
const pageHelp: Readonly<Record<string, string | undefined>> = {
  column: "The series to report on",
  model: "auto is best for forecasts",
  level: "1% for a 99% value at risk (VaR)"
}

const controlsOf = (fields: Schema.Struct.Fields): Array<Declaration> =>
  declarationsOf(fields)
    .filter(({ label }) => label !== undefined)
    .map((control) => ({ ...control, help: pageHelp[control.key] ?? control.help }))

const readControls = controlsOf(ReadOptions.fields)
const fitControls = controlsOf(FitConfig.from.fields)
const reportControls = controlsOf(ReportConfig.from.fields)

export const controls: ReadonlyMap<string, Declaration> = new Map(
  [...readControls, ...fitControls, ...reportControls].map((control) => [control.key, control])
)

const mainKeys = ["column", "model", "horizon", "position"]

/** The part of the form that holds a control. A new file resets the part `reading`. */
export const sectionOf = (key: string): "main" | "more" | "reading" =>
  mainKeys.includes(key) ? "main" : key === "units" || key in ReadOptions.fields ? "reading" : "more"

/** Whether a control takes only a number, which is then read as people type it. */
export const takesNumber = ({ form }: Declaration): boolean => form.number !== undefined && !form.text

/** The page starts on the model that forecasts best, whatever the library's default is. */
export const FIRST_MODEL = "auto"

/** The models that decide an option themselves, and refuse to be given it. */
export const modelsRefusing = (key: string): Array<string> =>
  (key in FitConfig.from.fields ? (controls.get("model")?.form.choices ?? []) : []).filter((model) => {
    const method = methodFor({ model })
    const { likelihood, covariance } = method.defaults
    const rules = method.rules({ keys: [key], method: method.name, model, likelihood, covariance })
    return rules.some(([isBroken, option]) => isBroken && option === key)
  })

/** Semicolons part the items of a list. The library checks each value, so a bad one is passed on as it is. */
const valueFrom = (control: Declaration, text: string): unknown => {
  const { items, named } = control.form
  const texts = items || named ? text.split(";").map((item) => item.trim()) : [text]
  const value = readValue(control, texts.filter(Boolean))
  return Either.getOrElse(value, () => text)
}

const optionsOf = (some: ReadonlyArray<Declaration>, settings: Settings): object =>
  Object.fromEntries(
    some.flatMap((control) => {
      const text = settings[control.key]
      return text === undefined ? [] : [[control.key, valueFrom(control, text)]]
    })
  )

/** The column is chosen once the table is open. */
export const readOptionsOf = ({ column: _, ...settings }: Settings): ReadOptions => optionsOf(readControls, settings)

export const reportConfigOf = (settings: Settings): ReportConfig => ({
  ...optionsOf(reportControls, settings),
  fit: optionsOf(fitControls, settings)
})

export const valueLabel = (key: string, value: string): string => {
  const labels = controls.get(key)?.valueLabels ?? {}
  return Object.hasOwn(labels, value) ? labels[value] : value
}

/** What messages call each option that the page can set: by a control, or by the role of a file. */
export const labels: ReadonlyMap<string, string | undefined> = new Map([
  ...Array.from(controls, ([key, { label }]) => [key, label] as const),
  ...Object.entries(roleLabels),
  ["weights", "Weights"]
])

const labelWith = (key: string, value?: OptionValue): string => {
  const label = labels.get(key)
  if (label === undefined) return `${mention(key, value)} (not on this page)`
  if (value === undefined || value === true) return `“${label}”`
  return `“${valueLabel(key, [value].flat().join("; "))}” under “${label}”`
}

/** A message with the label of a control for each option that it names. */
export const withLabels = (message: string): string =>
  replaceMentions(message, labelWith)
    .replace(/\bPass (?=“)/g, "Choose ")
    .replace(/\bpass (?=“)/g, "choose ")
