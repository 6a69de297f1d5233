import * as MarketData from "@effect-garch/market-data"
import type * as Results from "./results.js"
import { type Abortable, type Input, type Options, run } from "./run.js"

/** Reads a file's bytes or text to one series of returns. Rejects with a `ReadError`. */
export const parseSeries = (
  content: Uint8Array | ArrayBuffer | string,
  options: MarketData.ReadOptions & Abortable = {}
): Promise<Results.Series> =>
  run(options, (rest) =>
    MarketData.parseSeries(content instanceof ArrayBuffer ? new Uint8Array(content) : content, rest)
  )

/** Takes closes or OHLC bars to a series of returns, as if they were in a file. Rejects with a `ReadError`. */
export const fromPrices = (
  prices: Input<typeof MarketData.fromPrices>,
  options: MarketData.ReadOptions & Abortable = {}
): Promise<Results.Series> => run(options, (rest) => MarketData.fromPrices(prices, rest))

/** Reads a file's bytes or text to a list for the option `events`. Rejects with a `ReadError`. */
export const parseEvents = (
  content: Uint8Array | ArrayBuffer | string,
  options: Options<typeof MarketData.parseEvents> = {}
) =>
  run(options, (rest) =>
    MarketData.parseEvents(content instanceof ArrayBuffer ? new Uint8Array(content) : content, rest)
  )
