/** The value of `--weights`: a rule, a list such as `A=0.6,B=0.4`, or a file with such a list or a table. */

import { existsSync } from "node:fs"
import { parseHoldings } from "@effect-garch/market-data/holdings"
import { RepeatedAsset } from "@effect-garch/portfolio/errors"
import { readNumber } from "@effect-garch/support/declarations"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import { badFlag, UsageError } from "../errors.js"
import * as Files from "../Files.js"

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

const readList = (text: string) =>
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

const notWeights = { shares: "numbers of shares", value: "market values" }

const readFile = Effect.fnUntraced(function* (path: string) {
  const bytes = yield* Effect.mapError(Files.readBytes(path), ({ message }) => new UsageError({ message }))
  const refuse = (reason: string) => badFlag("weights", `cannot use "${path}". ${reason}`)
  const text = Files.decode(bytes).trim()
  const lines = text.split(/[\r\n]+/).filter((line) => !/^\s*(#|$)/.test(line))
  if (isFlatObject(text) || (lines.length > 0 && lines.every((line) => /^[^=<\0]+=/.test(line)))) {
    const pairs = isFlatObject(text) ? Either.all(membersOf(text).map(readPair)) : readList(lines.join(","))
    return {
      given: yield* Either.mapLeft(pairs, (part) => refuse(`"${part}" is no name with a weight`)),
      assumptions: []
    }
  }
  const holdings = yield* Effect.mapError(parseHoldings(bytes), ({ message }) => refuse(message.replace(/\.$/, "")))
  if (holdings.measure !== "weight") {
    return yield* refuse(
      `It gives ${notWeights[holdings.measure]}, which are not weights. Add a column headed Weight, with each asset's part of the total value`
    )
  }
  const given: GivenWeights = holdings.lines.map(({ name, amount }) => [name, amount])
  return { given, assumptions: holdings.assumptions }
})

const forms = "A=0.6,B=0.4, equal, minimum-variance or the path of a file"

export const readWeights = Effect.fnUntraced(function* (text: string) {
  if (text === "equal" || text === "minimum-variance") return { given: text, assumptions: [] } as const
  const isFile = existsSync(text)
  if (!isFile && !text.includes("="))
    return yield* badFlag("weights", `must be ${forms}, but is "${text}", and there is no such file`)
  const { given, assumptions } = isFile
    ? yield* readFile(text)
    : yield* Either.mapBoth(readList(text), {
        onLeft: (part) => badFlag("weights", `must be ${forms}, but "${part}" is no NAME=NUMBER`),
        onRight: (given) => ({ given, assumptions: [] })
      })
  const repeated = given.find(([name], at) => given.findIndex(([other]) => other === name) < at)
  if (repeated !== undefined) return yield* new RepeatedAsset({ asset: repeated[0] })
  if (given.every(([, weight]) => weight === 0))
    return yield* badFlag("weights", "must give some asset a weight other than 0")
  return { given, assumptions }
})
