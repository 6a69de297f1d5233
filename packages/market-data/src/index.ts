/** Users' files to a dated series of returns. */
export { type NamedSeries, parseAssets, readAssets } from "./assets.js"
export * as Dates from "./Dates.js"
export * from "./errors.js"
export { parseEvents, readEvents } from "./events.js"
export { ReadOptions } from "./ReadOptions.js"
export { parseSeries, parseTable, readSeries, readTable } from "./read.js"
export type { Column, DataWarning, Series, Table } from "./Series.js"
