import { Cursor } from "@effect-garch/garch-model/Cursor"
import type { Law } from "@effect-garch/garch-model/Law"
import * as MeanModel from "@effect-garch/garch-model/MeanModel"
import type { Parameters } from "@effect-garch/garch-model/Parameters"
import type { State } from "@effect-garch/garch-model/Recursion"
import { RegressorPath } from "@effect-garch/garch-model/RegressorLaw"
import { type Columns, overFactors } from "@effect-garch/garch-model/sameDay"
import type { Autocorrelation } from "./varianceRatio.js"

export interface Setting {
  /** How the regressors move. */
  readonly law: Pick<Law, "regressors">
  /** The product of the factors in each coming period. */
  readonly factors?: Float64Array | undefined
  /** The same-day regressors in each coming period. */
  readonly columns?: Columns | undefined
  /** What gives the sums of the returns their variance ratio. */
  readonly autocorrelation?: Autocorrelation | undefined
}

/** One series stepping forward from an origin, on shocks that its caller draws. */
export class Path {
  /** That of the last step's shock, as known just before it. */
  volatility = Number.NaN
  private period = 0
  /** Of the returns so far, less their means. */
  private sum = 0
  private readonly cursor: Cursor
  /** A mean with lags follows the returns themselves, whose shocks differ a little from those that the variance takes. */
  private readonly ofMean: Cursor | undefined
  private readonly regressors: RegressorPath
  private readonly factors: Float64Array | undefined
  private readonly autocorrelation: Autocorrelation | undefined

  constructor(parameters: Parameters, state: State, { law, factors, columns, autocorrelation }: Setting) {
    const own = overFactors(parameters, columns, factors)
    this.cursor = new Cursor(parameters, state, own)
    this.ofMean = MeanModel.ofParameters(parameters).lags > 0 ? new Cursor(parameters, state, own) : undefined
    this.regressors = new RegressorPath(law.regressors, this.cursor)
    this.factors = factors
    this.autocorrelation = autocorrelation
  }

  /** Goes back to the origin. */
  reset(): void {
    this.cursor.rewind()
    this.ofMean?.rewind()
    this.regressors.reset()
    this.period = 0
    this.sum = 0
  }

  /**
   * The next return. Its standardised shock is given twice: as it enters the return, with the model's mean, and as it
   * enters the recursion, with the model's mean square. The regressors take the surprises of a `day` of the sample.
   */
  step(inReturn: number, inRecursion: number, day: number): number {
    const { cursor, autocorrelation } = this
    const period = this.period++
    const factor = this.factors === undefined ? 1 : this.factors[period]
    const volatility = Math.sqrt(cursor.variance)
    const mean = this.ofMean?.meanAt(cursor.variance) ?? cursor.mean
    this.ofMean?.observe(volatility * inReturn)
    cursor.observe(volatility * inRecursion, this.regressors.next(day))
    this.volatility = factor * volatility

    const shock = this.volatility * inReturn
    const deviation = autocorrelation
      ? autocorrelation.onSum[period] * this.sum + autocorrelation.onShock[period] * shock
      : shock
    this.sum += deviation
    return factor * mean + deviation
  }
}
