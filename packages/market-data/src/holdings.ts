/** A table of what a portfolio holds, in any format that a series can come in. */
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import { UnreadableFile } from "./errors.js"
import { openGrid } from "./internal/formats/openGrid.js"
import { type Amounts, contradictValues, readAmounts } from "./internal/holdings/amounts.js"
import { findHoldings } from "./internal/holdings/findHoldings.js"
import type { Measure } from "./internal/holdings/headers.js"

export interface Holdings extends Amounts {
  /** What the amounts are. Weights are fractions, even if the table gives them in percent. */
  readonly measure: Measure
}

const remedy =
  'Give each asset a row with its name and its amount, under headers such as "Ticker,Weight (%)", "Ticker,Shares" or "Ticker,Market value"'

/**
 * Reads the weights in a table, or else its numbers of shares, or else its market values. Weights that
 * some lines lack, or that the market values contradict, give way to those.
 */
export const parseHoldings = Effect.fnUntraced(function* (content: Uint8Array | string) {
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
