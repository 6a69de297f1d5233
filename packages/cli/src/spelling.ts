/** The library's options, as the command line spells them. */
import { type OptionValue, replaceMentions, spelled } from "@effect-garch/support/mention"
import * as Predicate from "effect/Predicate"
import * as Record from "effect/Record"
import { nameOf } from "./Flag.js"

/** Functions that messages name, and the commands that do the same. */
const commandOf = new Map([
  ["compareModels", "garch fit --compare"],
  ["saveModel", "garch fit --json"],
  ["portfolio.saveModel", "garch forecast --weights --save"]
])

const flagWith = (key: string, value?: OptionValue): string => {
  const flag = commandOf.get(key) ?? nameOf(key)
  if (value === undefined || value === true) return flag
  // The equals sign keeps a negative number from looking like a flag.
  if (typeof value === "object") return value.map((item) => `${flag}=${word(item, /^-?[\d.]+$/)}`).join(" ")
  return `${flag} ${key === "column" ? JSON.stringify(value) : word(value, /^[\w.:-]+$/)}`
}

const word = (value: string | number | boolean, plain: RegExp): string =>
  plain.test(String(value)) ? String(value) : JSON.stringify(value)

/** A message with a flag for each option that it names. */
export const withFlags = (message: string): string => replaceMentions(message, flagWith)

const messageKeys = new Set(["message", "reason", "assumptions"])

/** A result that is to be printed as JSON, with flags in its messages. All other text, such as names, stays as it is. */
export const spellMessages = (value: unknown, key = ""): unknown => {
  if (typeof value === "string") return messageKeys.has(key) ? spelled(value) : value
  if (Array.isArray(value)) return typeof value[0] === "number" ? value : value.map((item) => spellMessages(item, key))
  return Predicate.isRecord(value) && !ArrayBuffer.isView(value) ? Record.map(value, spellMessages) : value
}
