/** What a portfolio holds: a list of weights, or a table in any format that a series can come in. */
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import { UnreadableFile } from "./errors.js"
import { toUtf8 } from "./internal/formats/encoding.js"
import { openGrid } from "./internal/formats/openGrid.js"
import { type Amounts, contradictValues, readAmounts } from "./internal/holdings/amounts.js"
import { findHoldings } from "./internal/holdings/findHoldings.js"
import type { Measure } from "./internal/holdings/headers.js"
import { findList, type GivenWeights, readList } from "./internal/holdings/list.js"

export interface Holdings extends Amounts {
  /** What the amounts are. Weights are fractions, even if the table gives them in percent. */
  readonly measure: Measure
}

const remedy =
  'Give each asset a row with its name and its amount, under headers such as "Ticker,Weight (%)", "Ticker,Shares" or "Ticker,Market value"'

export const fromWeights = (given: GivenWeights): Holdings => ({
  measure: "weight",
  lines: given.map(([name, amount]) => ({ name, amount, value: undefined, mayBeCash: false })),
  assumptions: []
})

/** The weights in a text such as `A=0.6,B=40%`, or the first part of it that is no name with a weight. */
export const parseWeightList = (text: string): Either.Either<Holdings, string> =>
  Either.map(readList(text), fromWeights)

const textOf = (content: Uint8Array | string): string =>
  typeof content === "string"
    ? content
    : Either.match(toUtf8(content, undefined), {
        onLeft: () => "",
        onRight: ({ text }) => new TextDecoder().decode(text)
      })

const badList = (part: string) =>
  new UnreadableFile({ reason: `"${part}" is no name with a weight`, remedy: "Write each like IBM=0.6 or IBM=60%" })

/**
 * Reads a list of weights. Of a table it reads the weights, or else the numbers of shares, or else the market values.
 * Weights that some lines lack, or that the market values contradict, give way to those.
 */
export const parseHoldings = Effect.fnUntraced(function* (content: Uint8Array | string) {
  const list = findList(textOf(content))
  if (list) return fromWeights(yield* Either.mapLeft(list, badList))
  const { grid } = yield* openGrid(content, {})
  const read = (withWeights: boolean) =>
    Either.flatMap(findHoldings(grid, withWeights), (table) =>
      Either.map(readAmounts(table), (amounts): Holdings => ({ ...amounts, measure: table.measure ?? "weight" }))
    )
  const first = read(true)
  const other = Either.isLeft(first) || contradictValues(first.right) ? Either.getOrNull(read(false)) : null
  const holdings = other && other.measure !== "weight" ? Either.right(other) : first
  return yield* Either.mapLeft(holdings, (reason) => new UnreadableFile({ reason, remedy }))
})
