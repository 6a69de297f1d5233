/** One series for each asset of a panel, in any layout. */
import * as Arr from "effect/Array"
import type { ReadOptions } from "../../ReadOptions.js"
import { type Candidate, candidateName } from "./Candidate.js"
import { preferredField } from "./choose.js"

export const tickerOf = ({ field, group }: Candidate): string | undefined => group?.symbol ?? field.ticker

/**
 * Each ticker's price or return, under the ticker. A column without a ticker stands for itself, and so does each of a
 * ticker's columns if none of them stands out.
 */
export const assetsAmong = (candidates: ReadonlyArray<Candidate>, input: ReadOptions["input"]) => {
  const hasTickers = candidates.some(({ field }) => field.ticker !== undefined)
  const byAsset = Arr.groupBy(candidates, (each) =>
    tickerOf(each) ? `ticker ${tickerOf(each)}` : `column ${each.field.position}`
  )
  return Object.values(byAsset).flatMap((own) => {
    const ticker = tickerOf(own[0])
    if (ticker === undefined && hasTickers && own[0].field.role === "ancillary") return []
    const preferred = preferredField(
      own.map(({ field }) => field),
      input
    )
    const chosen = own.find(({ field }) => field === preferred)
    return ticker && chosen
      ? [{ name: ticker, candidate: chosen }]
      : own.map((candidate) => ({ name: candidateName(candidate), candidate }))
  })
}
