import type { Checked } from "@effect-garch/garch-model/Observations"
import {
  namesUnder,
  type SameDayNames,
  sameDayKeys,
  sameDayLists,
  sameDayNames
} from "@effect-garch/garch-model/sameDay"
import { canLackRange, takesRange, withDataDefaults } from "./auto.js"
import type { FitConfig } from "./FitConfig.js"
import type { FitResult } from "./FitResult.js"

/** The regressors that a configuration asks for. */
export const regressorNames = (config: {
  readonly varianceRegressor?: string | ReadonlyArray<string> | undefined
}): Array<string> => [config.varianceRegressor ?? []].flat().filter((name) => name !== "none")

/** The regressors that some configurations take from the data, in fits of `n` returns or by default of all. */
export const regressorsUsed = (data: Checked, configs: ReadonlyArray<FitConfig>, n?: number): Array<string> =>
  configs.flatMap((config) => [...regressorNames(withDataDefaults(config, data, n)), ...sameDayNames(config)])

/** The reader's options for the same-day regressors of some models or configurations. */
export const sameDayToRead = (models: ReadonlyArray<SameDayNames>) =>
  sameDayLists(
    Object.fromEntries(sameDayKeys.map((key) => [key, [...new Set(models.flatMap((model) => namesUnder(model, key)))]]))
  )

/** The reader's options for some models: their regressors, or for `auto` by default, the range if the OHLC bars are valid. */
export const columnsToRead = (...configs: ReadonlyArray<FitConfig>) => ({
  ...sameDayToRead(configs),
  varianceRegressor: [...new Set(configs.flatMap((config) => (takesRange(config) ? ["auto"] : regressorNames(config))))]
})

/** What a reader must be asked for in a file that is to update a fit. */
export const regressorsToUpdate = (fit: FitResult): Array<string> =>
  (fit.model.regressors ?? []).map((name) => (name === "range" && canLackRange(fit) ? "auto" : name))
