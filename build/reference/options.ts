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
import * as Record from "effect/Record"
import type * as Schema from "effect/Schema"
import { commands } from "../../packages/cli/src/commands.js"
import * as Flag from "../../packages/cli/src/Flag.js"
import { executionFlags } from "../../packages/cli/src/options/execution.js"
import { modelFlags } from "../../packages/cli/src/options/model.js"
import { code, linkTo, page, prose, table } from "./markdown.js"
import { type Entry, exportNamed } from "./source.js"

const configurations: Record<string, Schema.Struct.Fields> = {
  FitConfig: FitConfig.from.fields,
  ReadOptions: ReadOptions.fields,
  ForecastConfig: ForecastConfig.from.fields,
  BacktestConfig: BacktestConfig.fields,
  PortfolioConfig: PortfolioConfig.fields,
  ReportConfig: ReportConfig.from.fields,
  BatchConfig: BatchConfig.from.fields
}

const EXECUTION = "Where it runs"

/** The flags that have a section of their own, by its heading. */
const sharedFlags: Record<string, Flag.Flags> = {
  ...Record.map(configurations, Flag.fromFields),
  FitConfig: modelFlags,
  [EXECUTION]: executionFlags
}

const spell = (key: string, { placeholder }: Flag.Flag<unknown>): string =>
  code([Flag.nameOf(key), placeholder].filter(Boolean).join(" "))

const flagTable = (flags: ReadonlyArray<[string, Flag.Flag<unknown>]>): string =>
  table(
    ["Flag", "Meaning", "Group"],
    flags.map(([key, flag]) => [
      spell(key, flag),
      prose(flag.description),
      flag.heading === EXECUTION ? "" : (flag.heading ?? "")
    ])
  )

/** The values that the schema lists, or else the rule that it gives when it refuses a number. */
const valuesOf = ({ form, schema, file }: Declaration): string => {
  if (form.choices.length > 0) {
    const isOpen = file || form.number || form.text || form.items
    return form.choices.map(code).join(", ") + (isOpen ? ", or see the meaning" : "")
  }
  const refusal = form.number && !file ? firstFault(schema as Schema.Schema<unknown>)(Number.NaN)?.reason : undefined
  const [, rule = ""] = /^must be (.*), but is/.exec(refusal ?? "") ?? []
  return rule.replace(/^\w/, (letter) => letter.toUpperCase())
}

const optionRow = (option: Declaration, flags: Flag.Flags): Array<string> => {
  const { key, help, form, commas, file } = option
  const repeats = (form.items ?? form.named) && !commas && !file
  const meaning = prose(`${help}${repeats ? "; repeatable" : ""}`)
  return [code(key), spell(key, flags[key]), meaning, valuesOf(option), option.default ?? ""]
}

/** A key with no flag is described by its doc comment. */
const configurationSection = (entries: ReadonlyArray<Entry>, name: string): Array<string> => {
  const fields = configurations[name]
  const exported = exportNamed(entries, name)
  const comments = new Map(exported.fields().map((field) => [field.name, field.summary]))
  const options = new Map(declarationsOf(fields).map((option) => [option.key, option]))
  const rows = Object.keys(fields).map((key) => {
    const option = options.get(key)
    return option ? optionRow(option, sharedFlags[name]) : [code(key), "", prose(comments.get(key) ?? ""), "", ""]
  })
  const flagsOnly = Object.entries(sharedFlags[name])
    .filter(([key]) => !(key in fields))
    .map(([key, flag]) => ["", spell(key, flag), prose(flag.description), "", ""])
  const header = ["Key", "Flag", "Meaning", "Values", "Default"]
  return [`### ${name}`, prose(exported.summary), table(header, [...rows, ...flagsOnly])]
}

/** A flag that several sections share is sent to the section of which the command takes the largest part. */
const commandSection = async (name: string): Promise<Array<string>> => {
  const { command } = await commands[name].load()
  const flags = Object.entries(command.flags)
  const sections = Object.entries(sharedFlags)
    .map(([heading, shared]) => ({
      heading,
      size: Object.keys(shared).length,
      keys: flags.filter(([key, { description }]) => shared[key]?.description === description).map(([key]) => key)
    }))
    .sort((a, b) => b.keys.length / b.size - a.keys.length / a.size)
  const sectionOf = (key: string) => sections.find(({ keys }) => keys.includes(key))
  const links = sections.flatMap((section) => {
    const keys = section.keys.filter((key) => sectionOf(key) === section)
    if (keys.length === 0) return []
    const which = section.keys.length === section.size ? "every flag" : keys.map(Flag.nameOf).map(code).join(", ")
    return `- ${linkTo(section.heading)}: ${which}`
  })
  const own = flags.filter(([key]) => sectionOf(key) === undefined)
  return [
    `### garch ${name}`,
    `    ${["garch", name, command.operands, "[FLAGS]"].filter(Boolean).join(" ")}`,
    prose(command.description),
    ...(own.length > 0 ? [flagTable(own)] : []),
    ...(links.length > 0 ? ["It also takes these shared flags:", links.join("\n")] : [])
  ]
}

/** No command takes a stream's options, and most of them are a forecast's. */
const streamSection = (entries: ReadonlyArray<Entry>): Array<string> => {
  const { summary, fields } = exportNamed(entries, "StreamConfig")
  const own = fields().filter(({ name }) => !(name in configurations.ForecastConfig))
  const rows = own.map((field) => [code(field.name), prose(field.summary)])
  const introduction = `${prose(summary)} It has the keys of ${linkTo("ForecastConfig")}, and these:`
  return ["### StreamConfig", introduction, table(["Key", "Meaning"], rows)]
}

export const optionsPage = async (entries: ReadonlyArray<Entry>): Promise<string> =>
  page("Options", [
    "This page lists every flag of the command line, and every key of the library's configurations. " +
      "A key is its flag in camel case: `--max-persistence` is `maxPersistence`.",
    [
      `- Commands: ${Object.keys(commands)
        .map((name) => linkTo(`garch ${name}`))
        .join(", ")}`,
      `- Shared flags and library keys: ${[...Object.keys(configurations), "StreamConfig", EXECUTION].map(linkTo).join(", ")}`
    ].join("\n"),
    "## Commands",
    ...(await Promise.all(Object.keys(commands).map(commandSection))).flat(),
    "## Shared flags and library keys",
    "Where a flag names a file, its key takes the data of that file. A repeatable flag's key takes a list, or an object " +
      "for `NAME=VALUE`. A key with no flag is for programs only. On the command line, `--level` also takes a list, " +
      "such as `0.01,0.05`.",
    ...Object.keys(configurations).flatMap((name) => configurationSection(entries, name)),
    ...streamSection(entries),
    `### ${EXECUTION}`,
    "A program makes the same choices with an executor's layer: see [batches](../batch.md) and [clusters](../cluster.md).",
    flagTable(Object.entries(executionFlags))
  ])
