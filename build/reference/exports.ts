/** docs/reference/exports.md: every public name, with the first sentence of its doc comment. */
import { factors } from "@effect-garch/pipeline/factors/registry"
import { code, linkTo, page, prose, table } from "./markdown.js"
import { type Entry, type Export, exportNamed } from "./source.js"

const firstSentence = (summary: string): string => summary.split(/(?<=\.)(?<!et al\.) /)[0]

const rowsOf = ({ name, kind, summary, members }: Export, prefix = ""): Array<Array<string>> => [
  [code(prefix + name), kind, prose(firstSentence(summary))],
  ...members.flatMap((member) => rowsOf(member, `${prefix}${name}.`))
]

/** A name that an earlier entry exports too is listed, and not described again. */
const section = (entry: Entry, earlier: ReadonlyArray<Entry>): Array<string> => {
  const heading = `## ${entry.name}`
  const homeOf = ({ id, name }: Export) =>
    earlier.find(({ exports }) => exports.some((other) => other.id === id && other.name === name))
  const own = entry.exports.filter((each) => homeOf(each) === undefined)
  if (own.length === 0) return [heading, `The same as ${linkTo(homeOf(entry.exports[0])?.name ?? "")}.`]
  const repeated = earlier.flatMap((home) => {
    const names = entry.exports.filter((each) => homeOf(each) === home).map(({ name }) => code(name))
    return names.length > 0 ? `Also exports, from ${linkTo(home.name)}: ${names.join(", ")}.` : []
  })
  const rows = own.flatMap((each) => rowsOf(each))
  return [heading, prose(entry.summary), table(["Name", "Kind", "Description"], rows), ...repeated]
}

const FIT_KEYS = "The keys of a FitResult"

/** The factors' keys come from their registry, and so have no doc comments. */
const fitKeys = (entries: ReadonlyArray<Entry>): Array<string> => {
  const ofFactor = "What the fit learnt of this volatility factor, with its value for each return in `factors`."
  const rows = exportNamed(entries, "FitResult")
    .fields()
    .map(({ name, summary }) => [code(name), factors.some(({ key }) => key === name) ? ofFactor : prose(summary)])
  return [`## ${FIT_KEYS}`, table(["Key", "Meaning"], rows.sort())]
}

export const exportsPage = (entries: ReadonlyArray<Entry>): string =>
  page("Exports", [
    "This page lists everything that a program can import. An editor shows each name's signature and its whole doc " +
      "comment. A schema is also a type of the same name. The [list of errors](errors.md) says what to do about each error.",
    [...entries.map(({ name }) => name), FIT_KEYS].map((heading) => `- ${linkTo(heading)}`).join("\n"),
    ...entries.flatMap((entry, position) => section(entry, entries.slice(0, position))),
    ...fitKeys(entries)
  ])
