/** docs/reference/errors.md, from the doc comments of the errors' classes and of the warnings' tags. */
import { readFileSync } from "node:fs"
import { isUsageError } from "../../packages/cli/src/errors.js"
import { code, page, prose, table } from "./markdown.js"
import { type Entry, type Export, exportNamed, summaryOf } from "./source.js"

/** Where each kind of warning lists its tags: a heading, a file in packages/, and a type in that file. */
const warningLists = [
  ["Reading a file", "market-data/src/Series.ts", "DataWarning"],
  ["Fitting", "pipeline/src/Warning.ts", "WarningTag"],
  ["Forecasting", "forecast/src/RiskWarning.ts", "ForecastWarningTag"],
  ["Backtesting", "forecast/src/RiskWarning.ts", "BacktestWarningTag"],
  ["Updating a saved model", "forecast/src/RiskWarning.ts", "UpdateWarningTag"],
  ["Live prices", "live/src/LiveWarning.ts", "LiveWarningTag"],
  ["Portfolios", "portfolio/src/PortfolioWarning.ts", "PortfolioWarningTag"]
] as const

const errorsAmong = (exports: ReadonlyArray<Export>): Array<Export> =>
  exports.flatMap((each) => (each.kind === "error" ? [each] : errorsAmong(each.members)))

const errorRow = ({ name, summary, fields }: Export): Array<string> => [
  code(name),
  fields()
    .flatMap((field) => (field.name === "_tag" ? [] : code(field.name)))
    .join(", "),
  prose(summary),
  isUsageError({ _tag: name, message: "" }) ? "2" : "1"
]

/** Each error stands under the first entry that exports it. */
const errorSections = (entries: ReadonlyArray<Entry>): Array<string> =>
  entries.flatMap(({ name, exports }, position) => {
    const earlier = errorsAmong(entries.slice(0, position).flatMap((entry) => entry.exports))
    const rows = errorsAmong(exports)
      .filter(({ id }) => !earlier.some((other) => other.id === id))
      .map(errorRow)
    return rows.length > 0 ? [`### ${name}`, table(["Tag", "Fields", "Meaning and remedy", "Status"], rows)] : []
  })

/** The compiler keeps no comments on the members of a union, so they are read from the text. */
const warningSection = ([heading, file, type]: (typeof warningLists)[number]): Array<string> => {
  const declaration = new RegExp(`^export \\w+ ${type} (.*?)(\\n\\n|$(?!\\n))`, "ms")
  const [, body] = declaration.exec(readFileSync(`packages/${file}`, "utf8")) ?? []
  if (body === undefined) throw new Error(`packages/${file} does not export ${type}.`)
  const rows = Array.from(body.matchAll(/(?:\/\*\*((?:(?!\*\/).)*)\*\/\s*\| )?"(\w+)"/gs), ([, comment = "", tag]) => [
    code(tag),
    prose(summaryOf(comment))
  ])
  return [`### ${heading}`, table(["Tag", "Meaning and remedy"], rows.sort())]
}

export const errorsPage = (entries: ReadonlyArray<Entry>): string =>
  page("Errors and warnings", [
    "This page lists every tag of an [error](#errors) or a [warning](#warnings). " +
      "[Handling errors and warnings](../errors.md) shows how a program catches them.",
    "## Errors",
    "Every error has a `_tag` and a `message` besides the fields shown. The status is the exit status of the command " +
      "line. A series of a batch can also fail with `ReaderCrashed`, which is a fault in the reader of its file.",
    ...errorSections(entries),
    "## Warnings",
    "Every warning has a `_tag` and a `message`, and has the other fields where they apply. A tag is listed under the " +
      "operation that usually gives it, but later operations can give it too.",
    table(
      ["Field", "Meaning"],
      exportNamed(entries, "Warning")
        .fields()
        .map(({ name, summary }) => [code(name), prose(summary)])
    ),
    ...warningLists.flatMap(warningSection)
  ])
