/** Whether the report is on one series or on a portfolio, and what the controls offer in either case. */
import type { Column, Table } from "@effect-garch/market-data/Series"
import type { Choice, Offer, Pair, Settings } from "./messages.js"

export type Subject =
  | {
      readonly _tag: "Series"
      readonly column: Column
      /** What the control calls it. */
      readonly name: string
      /** Whether it is another than the one that stands out. */
      readonly isChosen: boolean
    }
  /** `column` is the one to take from each of several files. */
  | { readonly _tag: "Portfolio"; readonly column: string | undefined }
  | { readonly _tag: "Undecided"; readonly choices: ReadonlyArray<Choice> }

interface Decision {
  readonly subject: Subject
  readonly offer: Offer
}

/** The value of the control `column` that asks for all of a panel's series. */
const ALL = "All, as a portfolio"

/** A different name for each column, even where the file repeats a header or has none. */
const namesOf = ({ columns }: Table): Array<string> => {
  const taken = new Set([ALL])
  return columns.map(({ name }) => {
    const plain = typeof name === "number" ? `Column ${name + 1}` : name
    let unique = plain
    for (let count = 2; taken.has(unique); count++) unique = `${plain} (${count})`
    taken.add(unique)
    return unique
  })
}

const labelled = (name: string): Pair => [name, name]

const ofOneFile = (table: Table, settings: Settings, hasHoldings: boolean): Decision => {
  const names = namesOf(table)
  const isPanel = table.isPanel && table.assets.length > 1
  const columns = [...(isPanel || hasHoldings ? [ALL] : []), ...names].map(labelled)
  const picked = table.columns.find((_, i) => names[i] === settings.column)
  const wantsAll = hasHoldings || (isPanel && (settings.column === ALL || settings.weights !== undefined))
  if (picked === undefined && wantsAll) {
    const offer = { columns, chosen: ALL, takesWeights: !hasHoldings }
    return { subject: { _tag: "Portfolio", column: undefined }, offer }
  }
  const column = picked ?? table.detected
  if (column !== null) {
    const name = names[table.columns.indexOf(column)]
    const subject = { _tag: "Series", column, name, isChosen: column !== table.detected } as const
    return { subject, offer: { columns, chosen: name, takesWeights: false } }
  }
  // Beside each asset's price, a panel may have its open or its volume.
  const ofAssets = names.filter((_, i) => table.assets.some(({ name }) => name === table.columns[i].name))
  const values = isPanel ? [ALL, ...ofAssets] : names
  const choices = values.map((value) => ({ control: "column", value, label: value }))
  return { subject: { _tag: "Undecided", choices }, offer: { columns, chosen: undefined, takesWeights: isPanel } }
}

const ofSeveralFiles = (tables: ReadonlyArray<Table>, settings: Settings, hasHoldings: boolean): Decision => {
  const [first, ...others] = tables.map(({ columns }) => new Set(columns.map(({ name }) => name)))
  const shared = [...first].flatMap((name) =>
    typeof name === "string" && others.every((names) => names.has(name)) ? name : []
  )
  const column = shared.find((name) => name === settings.column)
  const columns: Array<Pair> = [["", "Inferred"], ...shared.map(labelled)]
  return {
    subject: { _tag: "Portfolio", column },
    offer: { columns, chosen: column ?? "", takesWeights: !hasHoldings }
  }
}

/** Several files are a portfolio. So is one file with holdings or weights, unless one of its columns is chosen. */
export const decide = (tables: ReadonlyArray<Table>, settings: Settings, hasHoldings: boolean): Decision =>
  tables.length === 1 ? ofOneFile(tables[0], settings, hasHoldings) : ofSeveralFiles(tables, settings, hasHoldings)
