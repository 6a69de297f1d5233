import { readFileSync } from "node:fs"
import { BacktestConfig, ForecastConfig } from "@effect-garch/forecast"
import { ReadOptions } from "@effect-garch/market-data"
import { FitConfig } from "@effect-garch/pipeline"
import { PortfolioConfig } from "@effect-garch/portfolio"
import { ReportConfig } from "@effect-garch/report"
import { declarationsOf } from "@effect-garch/support/declarations"
import { expect, it } from "vitest"
import * as Flag from "../packages/cli/src/Flag.js"

const code = (text) => `\`${text}\``

/** The values that the schema lists, or else the rule that it gives when it refuses one. */
const valuesOf = ({ form, schema, file }) => {
  if (form.choices.length > 0) return form.choices.map(code).join(", ")
  const refusal = schema.ast.annotations[Symbol.for("effect/annotation/Message")]?.({ actual: 0 }).message
  const rule = form.number && !file ? (/^must be (.*), but is/.exec(refusal)?.[1] ?? "") : ""
  return rule.replace(/^\w/, (letter) => letter.toUpperCase())
}

const tableOf = (fields) => {
  const flags = Flag.fromFields(fields)
  const rows = declarationsOf(fields).map((option) => {
    const { key, help, form, commas, file } = option
    const repeats = (form.items ?? form.named) && !commas && !file
    const flag = [Flag.nameOf(key), flags[key].placeholder].filter(Boolean).join(" ")
    return [code(flag), code(key), `${help}${repeats ? "; repeatable" : ""}`, valuesOf(option), option.default ?? ""]
  })
  const header = ["Flag", "Key", "Meaning", "Values", "Default"]
  const used = (_, column) => rows.some((row) => row[column] !== "")
  return [header, header.map(() => "---"), ...rows].map((row) => `| ${row.filter(used).join(" | ")} |`).join("\n")
}

it.each([
  ["configuration", FitConfig.from.fields],
  ["input-files", ReadOptions.fields],
  ["forecasting", ForecastConfig.from.fields],
  ["backtesting", BacktestConfig.fields],
  ["portfolios", PortfolioConfig.fields],
  ["report", ReportConfig.from.fields]
])("the table of options in %s.md is what they declare (vitest -u rewrites it)", async (page, fields) => {
  const text = readFileSync(`docs/${page}.md`, "utf8")
  const table = /(?<=<!-- This table is generated from the options' declarations\. -->\n)(\|.*\n)+/
  expect(text).toMatch(table)
  await expect(text.replace(table, () => `${tableOf(fields)}\n`)).toMatchFileSnapshot(`../docs/${page}.md`)
})
