/** The pieces of Markdown that the reference pages share. */

export const code = (text: string): string => `\`${text}\``

/** A link to a heading of the same page, by the anchor that GitHub gives it. */
export const linkTo = (heading: string): string =>
  `[${heading}](#${heading
    .toLowerCase()
    .replace(/[^\w -]/g, "")
    .replaceAll(" ", "-")})`

/** A table without its empty columns. */
export const table = (header: ReadonlyArray<string>, rows: ReadonlyArray<ReadonlyArray<string>>): string => {
  const isUsed = (_: string, column: number) => rows.some((row) => row[column] !== "")
  const line = (cells: ReadonlyArray<string>) => cells.filter(isUsed).map((cell) => cell.replaceAll("|", "\\|"))
  return [header, header.map(() => "---"), ...rows].map((row) => `| ${line(row).join(" | ")} |`).join("\n")
}

export const page = (title: string, paragraphs: ReadonlyArray<string>): string =>
  `${["<!-- Generated from the source by `npm run docs`. Do not edit. -->", `# ${title}`, ...paragraphs].join("\n\n")}\n`

/** What a page shows for a name that has no doc comment. test/reference.test.ts fails on it. */
export const UNDESCRIBED = "(no description)"

/** A doc comment as Markdown, in which the asterisk of w* would start an emphasis. */
export const prose = (summary: string): string =>
  summary.replace(/`[^`]*`|[*<]/g, (match) => (match.length === 1 ? `\\${match}` : match)) || UNDESCRIBED
