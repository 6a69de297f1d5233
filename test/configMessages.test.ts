import { BatchConfig } from "@effect-garch/batch"
import { BacktestConfig, ForecastConfig } from "@effect-garch/forecast"
import { ReadOptions } from "@effect-garch/market-data"
import { FitConfig } from "@effect-garch/pipeline"
import { ReportConfig } from "@effect-garch/report"
import * as Schema from "effect/Schema"
import { expect, it } from "vitest"

const schemas = { FitConfig, ForecastConfig, BacktestConfig, ReportConfig, BatchConfig, ReadOptions }
const keysOf = (schema) => (schema.fields ? Object.keys(schema.fields) : keysOf(schema.from))
const messageOf = (schema, input) =>
  Schema.decodeUnknownEither(schema)(input, { onExcessProperty: "error" }).left.message

it.each(Object.entries(schemas))("decoding a bad %s names the key, and does not spell out the type", (_, schema) => {
  for (const key of [...keysOf(schema), "unknown"]) {
    const message = messageOf(schema, { [key]: { p: "two" } })
    expect(message).toContain(`["${key}"]`)
    expect(message.length, message).toBeLessThan(600)
  }
  expect(messageOf(schema, 3).length).toBeLessThan(150)
})
