/** From a grid of cells to its table: the layout, the dates, and then the series on offer. */

import { mention } from "@effect-garch/support/mention"
import * as Effect from "effect/Effect"
import {
  AmbiguousColumn,
  ColumnNotFound,
  InvalidReadOptions,
  NoSeries,
  type ReadError,
  type TableError
} from "./errors.js"
import type { Opened } from "./internal/cells/Grid.js"
import { findBar } from "./internal/columns/bars.js"
import { type Candidate, candidateName, type Group, spoiltFields, valueFields } from "./internal/columns/Candidate.js"
import { assetsAmong, matching, mayBeSeries, preferredField, tickerOf } from "./internal/columns/choose.js"
import { findStacking } from "./internal/columns/symbols.js"
import { soleTicker, withTickers } from "./internal/columns/tickers.js"
import { findDateSources, undatedWarnings } from "./internal/dates/findDateSources.js"
import { readTimeline } from "./internal/dates/Timeline.js"
import { isGeneric } from "./internal/headers/roles.js"
import { type Field, findLayout, nameOf } from "./internal/layout/Layout.js"
import { readColumn } from "./internal/series/readColumn.js"
import { planRegressors } from "./internal/series/regressorPlan.js"
import { count, listColumns, quote } from "./internal/wording.js"
import type { ReadOptions } from "./ReadOptions.js"
import type { Column, DataWarning, Series, Table } from "./Series.js"

const undated = "Found no dates, so the rows were taken to run from oldest to newest."

const requireDates = (options: ReadOptions) => {
  const option = (["from", "to", "dateOrder"] as const).find((name) => options[name] !== undefined)
  const reason = `the file was read without dates; if it has some, name their column with ${mention("dateColumn")}`
  return option ? new InvalidReadOptions({ option, reason }) : Effect.void
}

const noValues = () =>
  new NoSeries({
    reason: "The file has dates but no column of numbers",
    remedy: "It needs a column of prices or returns"
  })

const textNotes = (fields: ReadonlyArray<Field>): Array<string> =>
  fields.length === 0 ? [] : [`Found text, not numbers, under ${listColumns(fields.map(nameOf))}.`]

const candidatesOf = (fields: ReadonlyArray<Field>, groups: ReadonlyArray<Group> | undefined): Array<Candidate> =>
  (groups ?? [undefined]).flatMap((group) => fields.map((field) => ({ field, group })))

/** A script may save a workbook without computing its formulas, whose cells are then empty. */
const recalculate = (formulas: number): string =>
  `The workbook holds ${count(formulas, "formula")} without a saved value: open it in a spreadsheet and save it again`

const formulaWarnings = (formulas: number): Array<DataWarning> =>
  formulas > 0 ? [{ _tag: "SkippedRows", message: `${recalculate(formulas)}.` }] : []

/** Names such formulas as the likely cause of finding no numbers. */
const blameFormulas =
  (formulas: number) =>
  <A, E>(effect: Effect.Effect<A, E>) =>
    Effect.mapError(effect, (error) =>
      formulas > 0 && error instanceof NoSeries
        ? new NoSeries({ reason: error.reason, remedy: recalculate(formulas) })
        : error
    )

const findTable = Effect.fnUntraced(function* ({ grid, notes, uncalculated = 0 }: Opened, options: ReadOptions) {
  const layout = yield* findLayout(grid)
  const sources = yield* findDateSources(layout, options.dateColumn)
  if (sources.length === 0) yield* requireDates(options)
  const timelines = yield* Effect.forEach(sources, (source) => readTimeline(layout, source, options.dateOrder))
  const stacking = findStacking(layout, timelines.at(0))
  const values = valueFields(layout, sources, stacking.field)
  const fields = stacking.groups ? values : withTickers(values)
  const hasTickers = fields !== values
  if (fields.length === 0) return yield* noValues()

  const mayBePanel = !stacking.groups && !hasTickers && !fields.every(({ title }) => isGeneric(title))
  const spoilt = new Set(mayBePanel ? spoiltFields(layout, sources).filter((field) => !fields.includes(field)) : [])
  const inFileOrder = [...fields, ...spoilt].sort((a, b) => a.position - b.position)
  const all = candidatesOf(inFileOrder, stacking.groups)
  const regressors = yield* planRegressors(layout, fields, timelines.at(0), options)
  const others = all.filter(({ field }) => !regressors.fields.includes(field))
  const named = options.column !== undefined ? matching(all, options.column) : others.length > 0 ? others : all
  if (options.column !== undefined && named.length === 0) {
    const columns = [...(stacking.groups ?? []).map(({ symbol }) => symbol), ...fields.map(nameOf)]
    return yield* new ColumnNotFound({ option: "column", column: options.column, columns })
  }
  const sound = named.filter(({ field }) => !spoilt.has(field))
  const namedFields = [...new Set((sound.length > 0 ? sound : named).map(({ field }) => field))]
  const byHeader = preferredField(namedFields, options.input)
  const preferred = byHeader ?? findBar(layout, namedFields, timelines.at(0))?.close
  const favourites = named.filter(({ field }) => field === preferred)

  const choiceNote = (field: Field): Array<string> => {
    if (field !== preferred) return []
    if (namedFields.length === 1) return options.column === undefined ? textNotes([...spoilt]) : []
    const why = byHeader ? "by its header" : "for the close of open-high-low-close bars"
    return [`Took column ${quote(nameOf(field))} ${why} (see ${mention("column")}).`]
  }
  const undatedDoubts = sources.length === 0 ? undatedWarnings(layout, options.dateColumn === "none") : []
  const toColumn = (candidate: Candidate): Column => ({
    name: candidateName(candidate),
    series: Effect.suspend(() => {
      const { field } = candidate
      const timeline = timelines.findLast(({ source }) => source.field.position < field.position) ?? timelines.at(0)
      return readColumn({
        layout,
        candidate,
        timeline,
        options,
        regressors: regressors.of(field),
        sameDay: regressors.sameDayOf(field),
        notes: [...notes, ...layout.notes, ...choiceNote(field), ...(timeline?.notes ?? [undated])],
        warnings: [
          ...layout.warnings,
          ...stacking.warnings,
          ...(timeline?.warnings ?? undatedDoubts),
          ...formulaWarnings(uncalculated)
        ]
      }).pipe(blameFormulas(uncalculated))
    })
  })
  // A long-format file is a panel of symbols: the other columns of each are on offer only by name.
  const offered = preferred && (stacking.groups || options.column !== undefined) ? favourites : named
  const columns = offered.map(toColumn)
  const detected = favourites.length === 1 ? columns[offered.indexOf(favourites[0])] : null
  const rest = offered.map(({ field }) => field).filter((field) => field !== preferred)
  const isLastOfPanel =
    rest.length > 0 && rest.every(({ type }) => type !== "number") && !isGeneric(String(detected?.name))
  const each = assetsAmong(hasTickers ? named : offered, options.input)
  const isPanel = detected === null || isLastOfPanel || (hasTickers && each.length > 1)
  const assets = isPanel
    ? each.map(({ name, candidate }) => ({ ...toColumn(candidate), ticker: String(name) }))
    : [{ ...detected, ticker: String(tickerOf(favourites[0]) ?? soleTicker(layout, fields) ?? detected.name) }]
  const table: Table = {
    columns,
    assets,
    detected,
    isPanel,
    passedOver: isPanel ? [] : rest.filter(mayBeSeries).map(nameOf)
  }
  yield* Effect.logDebug("Found the table", { rows: layout.end - layout.start, series: columns.length })
  return table
})

export const tableIn = (opened: Opened, options: ReadOptions): Effect.Effect<Table, TableError> =>
  findTable(opened, options).pipe(blameFormulas(opened.uncalculated ?? 0))

/** The one series of a table that stands out. */
export const detectedSeries = ({ columns, detected }: Table): Effect.Effect<Series, ReadError> =>
  detected?.series ?? new AmbiguousColumn({ columns: columns.map((column) => column.name) })
