/** Markup in which every value is text unless it is itself markup. */
import { printable } from "../text/Text.js"

export interface Html {
  readonly markup: string
}

/** `false`, `null` and `undefined` stand for nothing. */
export type Content = Html | string | false | null | undefined | ReadonlyArray<Content>

const toMarkup = (content: Content): string => {
  if (!content) return ""
  if (typeof content === "string") return printable(content).replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`)
  return "markup" in content ? content.markup : content.map(toMarkup).join("")
}

export const html = (parts: TemplateStringsArray, ...values: ReadonlyArray<Content>): Html => ({
  markup: parts.map((part, i) => part + toMarkup(values[i])).join("")
})
