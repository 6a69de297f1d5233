import { wrap } from "@effect-garch/report/text/Text"
import type { Syntax } from "../Command.js"
import { commands } from "../commands.js"
import { nameOf } from "../Flag.js"

/** A term with its description beside it, or under it when the term is too long. */
const definition = (term: string, description: string, column: number): string => {
  const lead = `  ${term}  `.padEnd(column)
  return lead.length > column ? `  ${term}\n${wrap(description, " ".repeat(column))}` : wrap(description, lead)
}

const section = (heading: string, lines: ReadonlyArray<string>): string => [`${heading}:`, ...lines].join("\n")

/** The room for an example, between its indent and a backslash. */
const EXAMPLE_WIDTH = 74

/** A long command goes on after a backslash, before a flag or a pipe, so that it can still be pasted. */
const example = (command: string): string => {
  if (command.length <= EXAMPLE_WIDTH + 4) return `  ${command}`
  const lines: Array<string> = []
  for (const part of command.split(/ (?=--|\|)/)) {
    const last = lines.length - 1
    if (last >= 0 && lines[last].length + part.length < EXAMPLE_WIDTH) lines[last] += ` ${part}`
    else lines.push(part)
  }
  return `  ${lines.join(" \\\n    ")}`
}

const examples = (commands: ReadonlyArray<string>): string => section("Examples", commands.map(example))

export const overview = (): string =>
  [
    "Usage: garch COMMAND [FLAGS]",
    "GARCH volatility models, estimated by two-step non-Gaussian QMLE.",
    section(
      "Commands",
      Object.entries(commands).map(([name, { summary }]) => definition(name, summary, 14))
    ),
    examples(["garch fit prices.csv", "garch simulate --innovation t:5 | garch fit -"]),
    "garch COMMAND --help lists a command's flags; garch --version gives the version."
  ].join("\n\n")

export const commandHelp = (name: string, syntax: Syntax): string => {
  const groups = new Map<string, Array<string>>()
  for (const [key, { heading = "Flags", placeholder, description }] of Object.entries(syntax.flags)) {
    const term = placeholder === null ? nameOf(key) : `${nameOf(key)} ${placeholder}`
    groups.set(heading, [...(groups.get(heading) ?? []), definition(term, description, 26)])
  }
  return [
    ["Usage: garch", name, syntax.operands, "[FLAGS]"].filter(Boolean).join(" "),
    wrap(syntax.description),
    examples(syntax.examples),
    ...Array.from(groups, ([heading, lines]) => section(heading, lines))
  ].join("\n\n")
}
