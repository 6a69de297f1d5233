import type { ReadOptions } from "../../ReadOptions.js"
import type { DataWarning } from "../../Series.js"
import type { Candidate } from "../columns/Candidate.js"
import type { Timeline } from "../dates/Timeline.js"
import type { Layout } from "../layout/Layout.js"
import type { Regressor, SameDayColumn } from "./regressorPlan.js"

/** All that is needed to read one series of a table. */
export interface ColumnTask {
  readonly layout: Layout
  readonly candidate: Candidate
  readonly timeline: Timeline | undefined
  readonly options: ReadOptions
  readonly regressors: ReadonlyArray<Regressor>
  readonly sameDay: ReadonlyArray<SameDayColumn>
  /** What was assumed and noticed about the table as a whole. */
  readonly notes: ReadonlyArray<string>
  readonly warnings: ReadonlyArray<DataWarning>
}
