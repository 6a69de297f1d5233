/** Weights as a list, such as `A=0.6,B=0.4`, or as a JSON object. */
import { readNumber } from "@effect-garch/support/declarations"
import * as Either from "effect/Either"

/** In the order written, which an object would not keep for names such as 7203. */
export type GivenWeights = ReadonlyArray<readonly [name: string, weight: number]>

const unquoted = (text: string): string =>
  text.trim().replace(/^"(.*)"$/, (_, inner: string) => inner.replaceAll('""', '"'))

/** `0.6` or `60%`. */
const readWeight = (text: string): number | undefined => {
  const value = readNumber(text.replace(/\s*%$/, ""))
  return value !== undefined && text.endsWith("%") ? value / 100 : value
}

/** A name may hold any character, so the weight is what follows the last equals sign. */
const readPair = (text: string): Either.Either<GivenWeights[number], string> => {
  const [, name = "", written = ""] = /^(.*)=(.*)$/.exec(text.trim())?.map(unquoted) ?? []
  const weight = readWeight(written)
  return name === "" || weight === undefined ? Either.left(text.trim()) : Either.right([name, weight])
}

/** The pairs, or the first part that is no pair. */
export const readList = (text: string): Either.Either<GivenWeights, string> =>
  Either.all(
    text
      // A comma ends a pair only after its weight, since a name may hold one too. What follows a decimal comma is no name.
      .split(/(?<==[^,=]*),|(?<==[^,=]*,\d+),/)
      .filter((pair) => pair.trim() !== "")
      .map(readPair)
  )

/** The members of a JSON object of weights, as a list. A parser would reorder them, and drop a repeated name. */
const membersOf = (text: string): Array<string> =>
  Array.from(
    text.matchAll(/("(?:[^"\\]|\\.)*")\s*:\s*("[^"]*"|[^\s,}]+)/g),
    ([, name, value]) => `${JSON.parse(name)}=${value}`
  )

const isFlatObject = (text: string): boolean =>
  text.startsWith("{") && !/:\s*[{[]/.test(text) && Either.isRight(Either.try((): unknown => JSON.parse(text)))

/** Like `readList`, for the text of a file. Undefined if the file is no list. */
export const findList = (content: string): Either.Either<GivenWeights, string> | undefined => {
  const text = content.trim()
  if (isFlatObject(text)) return Either.all(membersOf(text).map(readPair))
  const lines = text.split(/[\r\n]+/).filter((line) => !/^\s*(#|$)/.test(line))
  return lines.length > 0 && lines.every((line) => /^[^=<\0]+=/.test(line)) ? readList(lines.join(",")) : undefined
}
