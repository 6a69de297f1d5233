/** Returns for the other examples, from made-up daily bars that come with the package. */
import { fileURLToPath } from "node:url"
import * as NodeFileSystem from "@effect/platform-node/NodeFileSystem"
import * as Effect from "effect/Effect"
import { readSeries } from "effect-garch/market-data"

const file = fileURLToPath(new URL("examples/prices.csv", import.meta.resolve("effect-garch/package.json")))

export const sampleReturns = readSeries(file).pipe(
  Effect.map((series) => series.returns),
  Effect.provide(NodeFileSystem.layer)
)
