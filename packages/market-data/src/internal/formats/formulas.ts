/** What to say of a workbook that a script saved without computing its formulas, whose cells are then empty. */
import * as Effect from "effect/Effect"
import { NoSeries } from "../../errors.js"
import type { DataWarning } from "../../Series.js"
import { count } from "../wording.js"

const remedy = (formulas: number): string =>
  `The workbook holds ${count(formulas, "formula")} without a saved value: open it in a spreadsheet and save it again`

export const formulaWarnings = (formulas: number): Array<DataWarning> =>
  formulas > 0 ? [{ _tag: "SkippedRows", message: `${remedy(formulas)}.` }] : []

/** Names such formulas as the likely cause of finding no numbers. */
export const blameFormulas =
  (formulas: number) =>
  <A, E>(effect: Effect.Effect<A, E>) =>
    Effect.mapError(effect, (error) =>
      formulas > 0 && error instanceof NoSeries
        ? new NoSeries({ reason: error.reason, remedy: remedy(formulas) })
        : error
    )
