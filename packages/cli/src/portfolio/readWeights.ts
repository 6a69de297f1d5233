/** The value of `--weights`: a rule, a list such as `A=0.6,B=0.4`, or a file that holds one. */
import { existsSync } from "node:fs"
import { RepeatedAsset } from "@effect-garch/portfolio/errors"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import { badFlag, UsageError } from "../errors.js"
import * as Files from "../Files.js"
import * as Flag from "../Flag.js"

/** In the order written, which an object would not keep for names such as 7203. */
export type GivenWeights = ReadonlyArray<readonly [name: string, weight: number]>

const unquoted = (text: string): string =>
  text.trim().replace(/^"(.*)"$/, (_, inner: string) => inner.replaceAll('""', '"'))

/** `0.6` or `60%`. */
const readWeight = (text: string): number | undefined => {
  const value = Flag.readNumber(text.replace(/\s*%$/, ""))
  return value !== undefined && text.endsWith("%") ? value / 100 : value
}

/** A name may hold any character, so the weight is what follows the last separator. */
const readPair = (
  text: string,
  separator: RegExp,
  decimalComma = false
): Either.Either<GivenWeights[number], string> => {
  const [, name = "", written = ""] =
    new RegExp(`^(.*)(?:${separator.source})(.*)$`).exec(text.trim())?.map(unquoted) ?? []
  const weight = readWeight(decimalComma ? written.replace(",", ".") : written)
  return name === "" || weight === undefined ? Either.left(text.trim()) : Either.right([name, weight])
}

const readList = (text: string) =>
  Either.all(
    text
      // A comma ends a pair only after its weight, since a name may hold one too. What follows a decimal comma is no name.
      .split(/(?<==[^,=]*),|(?<==[^,=]*,\d+),/)
      .filter((pair) => pair.trim() !== "")
      .map((pair) => readPair(pair, /=/))
  )

/** The members are read from the text, since a parser would keep only the last of a repeated name. */
const readJson = (text: string): Either.Either<GivenWeights, string> =>
  Either.flatMap(Either.try({ try: (): unknown => JSON.parse(text), catch: () => text.slice(0, 40) }), () =>
    Either.all(
      Array.from(text.matchAll(/("(?:[^"\\]|\\.)*")\s*:\s*("[^"]*"|[^\s,}]+)/g), ([member, name, value]) => {
        const weight = readWeight(unquoted(value))
        return weight === undefined ? Either.left(member) : Either.right([JSON.parse(name), weight] as const)
      })
    )
  )

/** A name and a weight on each line, under a header if there is one. */
const readLines = (text: string): Either.Either<GivenWeights, string> => {
  const lines = text.split(/\r\n?|\n/).filter((line) => !/^[\s,;]*(#|$)/.test(line))
  if (lines.every((line) => line.includes("="))) return readList(lines.join(","))
  const mark = [";", "\t", ","].find((each) => lines.every((line) => line.includes(each))) ?? " "
  // Split at its last comma, "A,0,6" would give "A,0" a weight of 6.
  const crowded = lines.find((line) => mark !== " " && line.replace(/"[^"]*"/g, "").split(mark).length > 2)
  if (crowded !== undefined) return Either.left(crowded)
  const [first, ...rest] = lines.map((line) => readPair(line, new RegExp(mark), mark !== ","))
  const isHeader = Either.isLeft(first) && /^.*[^\p{L}]?(weight|share|allocation|^w$)[^\d]*$/iu.test(lines[0])
  return Either.all(isHeader ? rest : [first, ...rest])
}

const readFile = Effect.fnUntraced(function* (path: string) {
  const text = yield* Effect.mapError(Files.readText(path), ({ message }) => new UsageError({ message }))
  return yield* Either.mapLeft(text.trim().startsWith("{") ? readJson(text.trim()) : readLines(text), (part) =>
    badFlag(
      "weights",
      `cannot read "${part}" in "${path}". Give each line a name and a weight, such as IBM,0.6, or write JSON such as { "IBM": 0.6 }`
    )
  )
})

const forms = "A=0.6,B=0.4, equal, minimum-variance or the path of a file"

export const readWeights = Effect.fnUntraced(function* (text: string) {
  if (text === "equal" || text === "minimum-variance") return text
  const isFile = existsSync(text)
  if (!isFile && !text.includes("="))
    return yield* badFlag("weights", `must be ${forms}, but is "${text}", and there is no such file`)
  const given: GivenWeights = isFile
    ? yield* readFile(text)
    : yield* Either.mapLeft(readList(text), (part) =>
        badFlag("weights", `must be ${forms}, but "${part}" is no NAME=NUMBER`)
      )
  const repeated = given.find(([name], at) => given.findIndex(([other]) => other === name) < at)
  if (repeated !== undefined) return yield* new RepeatedAsset({ asset: repeated[0] })
  if (given.every(([, weight]) => weight === 0))
    return yield* badFlag("weights", "must give some asset a weight other than 0")
  return given
})
