/**
 * How messages name options. A message holds the library's key in backticks, as plain text that can be saved or sent to
 * another thread. A front end rewrites it only to show it: `dateOrder: "dmy"` becomes --date-order dmy.
 */

export type OptionValue = string | number | boolean | ReadonlyArray<string | number>

const invisible = /[\p{Cc}\p{Cf}]/gu
const escaped = (mark: string): string =>
  mark.replace(/./gs, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`)

/** An option, and perhaps a value for it, for use in an error, a warning or a note. */
export const mention = (key: string, value?: OptionValue): string =>
  value === undefined ? `\`${key}\`` : `\`${key}: ${JSON.stringify(value).replace(invisible, escaped)}\``

const scalar = String.raw`(?:"(?:[^"\\\p{Cc}]|\\["\\bfnrt]|\\u[\da-f]{4})*"|true|false|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]\d+)?)`
const mentioned = String.raw`\x60([a-z][A-Za-z.]*)(?:: (${scalar}|\[${scalar}(?:,${scalar})*\]))?\x60`

/** Messages put users' text in double quotes, and it may hold more of them. */
const quoted = String.raw`(?<![^\s(\[=])".*?"(?![^\s.,:;?)\]])`

const quotedOrMentioned = new RegExp(`${quoted}|${mentioned}`, "gu")

/** A message with each option written by `spelling`. Text in double quotes is the user's, and stays as it is. */
export const replaceMentions = (message: string, spelling: (key: string, value?: OptionValue) => string): string =>
  message.includes("`")
    ? message.replace(quotedOrMentioned, (text, key?: string, value?: string) =>
        key === undefined ? text : spelling(key, value === undefined ? undefined : JSON.parse(value))
      )
    : message

/** The errors whose `reason` ends a sentence about their `option`. */
const aboutOneOption = new Set([
  "InvalidConfig",
  "InvalidDesign",
  "InvalidModel",
  "InvalidRiskOption",
  "InvalidSimulation"
])

/** An error's message. If it refuses one of `keys`, which a front end offers, it starts with a mention of that. */
export const messageOf = (
  error: { readonly _tag: string; readonly message: string },
  keys: ReadonlyArray<string>
): string => {
  if (!(aboutOneOption.has(error._tag) && "option" in error && "reason" in error)) return error.message
  const [key] = String(error.option)
    .replace(/^fit\./, "")
    .split(".")
  return keys.includes(key) ? `${mention(key)} ${error.reason}.` : error.message
}

let rewrite = (message: string): string => message

/** Says how this program shows messages. A front end calls it once as it starts, as it would set a locale. */
export const setSpelling = (spelling: (message: string) => string): void => {
  rewrite = spelling
}

/** A message as this program shows it. Apply it last, and never to a result that may be saved. */
export const spelled = (message: string): string => rewrite(message)
