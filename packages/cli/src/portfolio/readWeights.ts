/** The value of `--weights`: a rule, a list such as `A=0.6,B=0.4`, or a file with such a list or a table of holdings. */

import { existsSync } from "node:fs"
import { parseHoldings, type Holdings as Table } from "@effect-garch/market-data/holdings"
import { RepeatedAsset } from "@effect-garch/portfolio/errors"
import type { PortfolioConfig } from "@effect-garch/portfolio/PortfolioConfig"
import { readNumber } from "@effect-garch/support/declarations"
import { sumOf } from "@effect-garch/support/vectors"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import { badFlag, UsageError } from "../errors.js"
import * as Files from "../Files.js"

/** In the order written, which an object would not keep for names such as 7203. */
type GivenWeights = ReadonlyArray<readonly [name: string, weight: number]>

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

const tableOf = (given: GivenWeights): Table => ({
  measure: "weight",
  lines: given.map(([name, amount]) => ({ name, amount, value: undefined, mayBeCash: false })),
  assumptions: []
})

const readFile = Effect.fnUntraced(function* (path: string) {
  const bytes = yield* Effect.mapError(Files.readBytes(path), ({ message }) => new UsageError({ message }))
  const refuse = (reason: string) => badFlag("weights", `cannot use "${path}". ${reason}`)
  const text = Files.decode(bytes).trim()
  const lines = text.split(/[\r\n]+/).filter((line) => !/^\s*(#|$)/.test(line))
  if (isFlatObject(text) || (lines.length > 0 && lines.every((line) => /^[^=<\0]+=/.test(line)))) {
    const pairs = isFlatObject(text) ? Either.all(membersOf(text).map(readPair)) : readList(lines.join(","))
    return tableOf(yield* Either.mapLeft(pairs, (part) => refuse(`"${part}" is no name with a weight`)))
  }
  return yield* Effect.mapError(parseHoldings(bytes), ({ message }) => refuse(message.replace(/\.$/, "")))
})

const forms = "A=0.6,B=0.4, equal, minimum-variance or the path of a file"

export const readWeights = Effect.fnUntraced(function* (text: string) {
  if (text === "equal" || text === "minimum-variance") return text
  const isFile = existsSync(text)
  if (!isFile && !text.includes("="))
    return yield* badFlag("weights", `must be ${forms}, but is "${text}", and there is no such file`)
  const table = isFile
    ? yield* readFile(text)
    : yield* Either.mapBoth(readList(text), {
        onLeft: (part) => badFlag("weights", `must be ${forms}, but "${part}" is no NAME=NUMBER`),
        onRight: tableOf
      })
  // Lots of one asset add up, but a repeated weight is a mistake.
  const names = table.lines.flatMap(({ name, mayBeCash }) => (table.measure === "weight" && !mayBeCash ? name : []))
  const repeated = names.find((name, at) => names.indexOf(name) < at)
  if (repeated !== undefined) return yield* new RepeatedAsset({ asset: repeated })
  if (table.lines.every(({ amount }) => amount === 0))
    return yield* badFlag("weights", "must give some asset a weight other than 0")
  return table
})

const totalsOf = (pairs: GivenWeights): Record<string, number> => {
  const totals = new Map<string, number>()
  for (const [name, amount] of pairs) totals.set(name, (totals.get(name) ?? 0) + amount)
  return Object.fromEntries(totals)
}

/** Rounded weights of a whole portfolio sum to within this of 1. */
const ROUNDING = 0.02

/**
 * The library's option for what was read, and notes on it. A line that may be cash is cash unless it is one of the
 * `assets`. Those that have no line, such as a benchmark, are held at 0.
 */
export const heldOf = (
  given: Effect.Effect.Success<ReturnType<typeof readWeights>>,
  assets: ReadonlyArray<string>
): { readonly held: Pick<PortfolioConfig, "weights" | "holdings">; readonly notes: ReadonlyArray<string> } => {
  if (typeof given === "string") return { held: { weights: given }, notes: [] }
  const { measure, lines } = given
  const inCash = lines.filter(({ name, mayBeCash }) => mayBeCash && !assets.includes(name))
  const notes = [...given.assumptions, ...inCash.map(({ name }) => `Took ${JSON.stringify(name)} for cash.`)]
  const amounts = (scale = 1) =>
    totalsOf([
      ...assets.map((name) => [name, 0] as const),
      ...lines.filter((line) => !inCash.includes(line)).map(({ name, amount }) => [name, scale * amount] as const)
    ])
  const cash = sumOf(inCash.map(({ amount, value = amount }) => value))
  if (measure !== "weight")
    return { held: { holdings: { [measure === "shares" ? "shares" : "values"]: amounts(), cash } }, notes }
  // Beside weights, market values tell the size of the whole.
  const weighted = lines.filter(({ amount }) => amount !== 0)
  const weight = sumOf(weighted.map(({ amount }) => amount))
  const whole = sumOf(weighted.map(({ value = Number.NaN }) => value)) / weight
  if (!(whole > 0 && Math.abs(weight - 1) < ROUNDING)) return { held: { weights: amounts() }, notes }
  const values = amounts(whole)
  const rest = whole - sumOf(Object.values(values))
  return { held: { holdings: { values, cash: Math.abs(rest) < 1e-9 * whole ? 0 : rest } }, notes }
}
