/** The library's options on the page: which have controls, what their text means, and how messages name them. */
import { ReadOptions } from "@effect-garch/market-data/ReadOptions"
import { FitConfig } from "@effect-garch/pipeline/FitConfig"
import { ReportConfig } from "@effect-garch/report/analysis/ReportConfig"
import { type Declaration, declarationsOf, readValue } from "@effect-garch/support/declarations"
import { mention, type OptionValue, replaceMentions } from "@effect-garch/support/mention"
import * as Either from "effect/Either"
import type * as Schema from "effect/Schema"
import type { Settings } from "./messages.js"

const controlsOf = (fields: Schema.Struct.Fields): Array<Declaration> =>
  declarationsOf(fields).filter(({ label }) => label !== undefined)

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

/** Spaces may group digits, and so may commas or apostrophes in threes. `1,5` is no number, and `1.000` is 1. */
const ungrouped = (text: string): string => {
  const plain = text.replace(/\s/g, "").replace("−", "-")
  return /^[+-]?[1-9]\d{0,2}([,']\d{3})+(\.\d*)?$/.test(plain) ? plain.replace(/[,']/g, "") : plain
}

/** Semicolons part the items of a list. The library checks each value, so a bad one is passed on as it is. */
const valueFrom = (control: Declaration, text: string): unknown => {
  const { items, named, number, text: takesText } = control.form
  const texts = items || named ? text.split(";").map((item) => item.trim()) : [text]
  const value = readValue(control, number && !takesText ? texts.map(ungrouped) : texts.filter(Boolean))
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
  ...optionsOf(reportControls, settings.position === undefined ? { ...settings, units: undefined } : settings),
  fit: optionsOf(fitControls, settings)
})

export const valueLabel = (key: string, value: string): string => {
  const labels = controls.get(key)?.valueLabels ?? {}
  return Object.hasOwn(labels, value) ? labels[value] : value
}

const labelWith = (key: string, value?: OptionValue): string => {
  const label = controls.get(key)?.label
  if (label === undefined) return mention(key, value)
  if (value === undefined || value === true) return `“${label}”`
  return `“${valueLabel(key, [value].flat().join("; "))}” under “${label}”`
}

/** A message with the label of a control for each option that it names. */
export const withLabels = (message: string): string =>
  replaceMentions(message, labelWith)
    .replace(/\bPass (?=“)/g, "Choose ")
    .replace(/\bpass (?=“)/g, "choose ")
