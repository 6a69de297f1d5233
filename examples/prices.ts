/** Real prices for the other examples: the S&P 500 from 2000 to 2020, as the vega-datasets package ships it. */
import * as NodeFileSystem from "@effect/platform-node/NodeFileSystem"
import * as Effect from "effect/Effect"
import { readSeries } from "effect-garch/market-data"

export const sp500Returns = readSeries("node_modules/vega-datasets/data/sp500-2000.csv").pipe(
  Effect.map((series) => series.returns),
  Effect.provide(NodeFileSystem.layer)
)
