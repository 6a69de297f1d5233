/** Control characters that `JSON.stringify` lets through, and the marks that reorder text on a terminal. */
const unsafe = /[\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g

const escapeUnsafe = (json: string): string =>
  json.replace(unsafe, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`)

const isNested = (value: unknown): value is object => typeof value === "object" && value !== null

const indented = (value: unknown, indent: string): string => {
  if (!isNested(value) || (Array.isArray(value) && !value.some(isNested))) return JSON.stringify(value) ?? "null"
  const inner = `${indent}  `
  if (Array.isArray(value)) return `[\n${value.map((item) => inner + indented(item, inner)).join(",\n")}\n${indent}]`
  const members = Object.entries(value)
    .filter(([, item]) => item !== undefined)
    .map(([key, item]) => `${inner}${JSON.stringify(key)}: ${indented(item, inner)}`)
  return members.length === 0 ? "{}" : `{\n${members.join(",\n")}\n${indent}}`
}

/** Plain data as indented JSON, with each list of numbers on one line however long it is. */
export const formatJson = (value: unknown): string => escapeUnsafe(indented(value, ""))

/** Plain data as JSON on one line. */
export const formatJsonLine = (value: unknown): string => escapeUnsafe(JSON.stringify(value))
