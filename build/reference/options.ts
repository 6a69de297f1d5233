/** docs/reference/options.md, from the options' declarations and the commands' flags. */
import { BatchConfig } from "@effect-garch/batch/BatchConfig"
import { BacktestConfig } from "@effect-garch/forecast/BacktestConfig"
import { ForecastConfig } from "@effect-garch/forecast/ForecastConfig"
import { ReadOptions } from "@effect-garch/market-data/ReadOptions"
import { FitConfig } from "@effect-garch/pipeline/FitConfig"
import { PortfolioConfig } from "@effect-garch/portfolio/PortfolioConfig"
import { ReportConfig } from "@effect-garch/report"
import { type Declaration, declarationsOf } from "@effect-garch/support/declarations"
import { firstFault } from "@effect-garch/support/options"
import type * as Schema from "effect/Schema"
import { commands } from "../../packages/cli/src/commands.js"
import * as Flag from "../../packages/cli/src/Flag.js"
import { code, linkTo, page, table } from "./markdown.js"

const configurations: Record<string, Schema.Struct.Fields> = {
  FitConfig: FitConfig.from.fields,
  ReadOptions: ReadOptions.fields,
  ForecastConfig: ForecastConfig.from.fields,
  BacktestConfig: BacktestConfig.fields,
  PortfolioConfig: PortfolioConfig.fields,
  ReportConfig: ReportConfig.from.fields,
  BatchConfig: BatchConfig.from.fields
}

const spell = (key: string, { placeholder }: Flag.Flag<unknown>): string =>
  code([Flag.nameOf(key), placeholder].filter(Boolean).join(" "))

/** The values that the schema lists, or else the rule that it gives when it refuses a number. */
const valuesOf = ({ form, schema, file }: Declaration): string => {
  if (form.choices.length > 0) return form.choices.map(code).join(", ")
  const refusal = form.number && !file ? firstFault(schema as Schema.Schema<unknown>)(Number.NaN)?.reason : undefined
  const [, rule = ""] = /^must be (.*), but is/.exec(refusal ?? "") ?? []
  return rule.replace(/^\w/, (letter) => letter.toUpperCase())
}

const configurationSection = ([name, fields]: [string, Schema.Struct.Fields]): Array<string> => {
  const flags: Flag.Flags = Flag.fromFields(fields)
  const rows = declarationsOf(fields).map((option) => {
    const { key, help, form, commas, file } = option
    const repeats = (form.items ?? form.named) && !commas && !file
    const meaning = `${help}${repeats ? "; repeatable" : ""}`
    return [spell(key, flags[key]), code(key), meaning, valuesOf(option), option.default ?? ""]
  })
  return [`### ${name}`, table(["Flag", "Key", "Meaning", "Values", "Default"], rows)]
}

const commandSection = async (name: string): Promise<Array<string>> => {
  const { command } = await commands[name].load()
  const rows = Object.entries(command.flags).map(([key, flag]) => [spell(key, flag), flag.description])
  return [`### garch ${name}`, command.description, table(["Flag", "Meaning"], rows)]
}

export const optionsPage = async (): Promise<string> =>
  page("Options", [
    Object.keys(configurations).map(linkTo).join(", "),
    "## Commands",
    ...(await Promise.all(Object.keys(commands).map(commandSection))).flat(),
    "## Configurations",
    ...Object.entries(configurations).flatMap(configurationSection)
  ])
