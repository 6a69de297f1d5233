import { Cursor } from "@effect-garch/garch-model/Cursor"
import type { Parameters } from "@effect-garch/garch-model/Parameters"
import type { State } from "@effect-garch/garch-model/Recursion"
import type { FitResult } from "@effect-garch/pipeline/FitResult"

export interface Setting {
  /** The fit's residuals, beside which its regressors' ratios stand. */
  readonly sample?: Pick<FitResult, "residuals" | "regressors">
  /** The product of the factors in each coming period. */
  readonly factors?: Float64Array | undefined
}

/** One series stepping forward from an origin, on shocks that its caller draws. */
export class Path {
  /** That of the last step's shock, as known just before it. */
  volatility = Number.NaN
  private period = 0
  private readonly cursor: Cursor
  /** An ARMA mean follows the returns themselves, whose shocks differ a little from those that the variance takes. */
  private readonly ofMean: Cursor | undefined
  private readonly origin: Float64Array
  private readonly factors: Float64Array | undefined
  private readonly ratios: ReadonlyArray<Float64Array>
  private readonly today: Array<number>
  private readonly lowest: number = Number.NEGATIVE_INFINITY
  private readonly highest: number = Number.POSITIVE_INFINITY

  constructor(parameters: Parameters, state: State, { sample, factors }: Setting = {}) {
    this.cursor = new Cursor(parameters, state)
    this.ofMean = parameters.ar?.length || parameters.ma?.length ? new Cursor(parameters, state) : undefined
    this.origin = this.cursor.memory.slice()
    this.factors = factors
    this.ratios = sample?.regressors?.map(({ ratios }) => ratios) ?? []
    this.today = this.ratios.map(() => 0)
    // A logarithmic level has no finite expectation under a Pareto tail, so it takes no shock beyond the sample's.
    if (sample !== undefined && this.cursor.model.definition.power === null) {
      this.lowest = sample.residuals.reduce((least, z) => Math.min(least, z), 0)
      this.highest = sample.residuals.reduce((most, z) => Math.max(most, z), 0)
    }
  }

  /** Goes back to the origin. */
  reset(): void {
    this.cursor.reset(this.origin)
    this.ofMean?.reset(this.origin)
    this.period = 0
  }

  /**
   * The next return, given its standardised shock and the `day` of the sample whose regressors' ratios come with it.
   * The shock is moved by `shift` in the return, and multiplied by `stretch` in the recursion.
   */
  step(shock: number, day: number, shift = 0, stretch = 1): number {
    const { cursor, today, ratios } = this
    const factor = this.factors === undefined ? 1 : this.factors[this.period++]
    const volatility = Math.sqrt(cursor.variance)
    const value = (this.ofMean ?? cursor).mean + volatility * (shock + shift)
    this.ofMean?.observe(volatility * (shock + shift))
    for (let j = 0; j < today.length; j++) today[j] = cursor.variance * ratios[j][day]
    cursor.observe(volatility * Math.min(Math.max(shock, this.lowest), this.highest) * stretch, today)
    this.volatility = factor * volatility
    return factor * value
  }
}
