const ERROR_CLASS = /^(?:export )?class (\w+) extends Schema\.TaggedError\b/gm

/** A module's text, with a call of `shareErrorClass` for each tagged error that it declares. */
export const withSharedErrors = (text: string): string => {
  const calls = Array.from(text.matchAll(ERROR_CLASS), ([, name]) => `shareErrorClass(${name});\n`)
  if (calls.length === 0) return text
  return `${text}\nimport { shareErrorClass } from "@effect-garch/support/shareErrorClass";\n${calls.join("")}`
}
