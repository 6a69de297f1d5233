/** The latest returns of a series, with their times and regressors, to which its model is fitted again. */
import type { Filter } from "@effect-garch/forecast/Filter"
import type { Checked } from "@effect-garch/garch-model/Observations"
import { allRegressorNames } from "@effect-garch/garch-model/sameDay"

interface Period {
  readonly value: number
  /** NaN where it is not known. A fit keeps its returns, but not their dates. */
  readonly time: number
  readonly regressors: Readonly<Record<string, number | undefined>>
}

export class Window {
  private readonly periods: Array<Period>
  private readonly names: ReadonlyArray<string>

  constructor(
    private readonly length: number,
    { fit }: Filter,
    { returns, times, regressors }: Checked
  ) {
    this.names = [...new Set(allRegressorNames(fit.model))]
    const from = Math.max(0, returns.length - length)
    this.periods = Array.from(returns.subarray(from), (value, i) => ({
      value,
      time: times?.milliseconds[from + i] ?? Number.NaN,
      regressors: Object.fromEntries(this.names.map((name) => [name, regressors?.[name]?.[from + i]]))
    }))
  }

  /** Takes the last period that a filter has seen. */
  add({ recent, lastPrice, beforeLast }: Filter, replaces: boolean): void {
    const { periods, length } = this
    if (replaces) periods.pop()
    const time = lastPrice?.time ?? Number.NaN
    periods.push({ value: recent[recent.length - 1], time, regressors: beforeLast?.regressors ?? {} })
    if (periods.length >= 2 * length) periods.splice(0, periods.length - length)
  }

  /** As a `Series` that ends where the filter stands. It has dates once every period has one. */
  series({ fit, lastPrice, lastDate }: Filter) {
    const periods = this.periods.slice(-this.length)
    const column = (pick: (period: Period) => number) => Float64Array.from(periods, pick)
    const milliseconds = column(({ time }) => time)
    const { kind, differenced, priceRegressors } = fit.data
    return {
      returns: column(({ value }) => value),
      dates: milliseconds.some(Number.isNaN) ? null : { milliseconds, intraday: (lastDate?.length ?? 0) > 10 },
      regressors: Object.fromEntries(
        this.names.map((name) => [name, column(({ regressors }) => regressors[name] ?? Number.NaN)])
      ),
      optionalRegressors: this.names,
      lastPrice,
      ...(kind && { kind, differenced, priceRegressors, column: fit.data.column, assumptions: [], warnings: [] })
    }
  }
}
