/** Weights on more lags than can be written out one by one. A recurrence gives those of each lag from the lag before. */
import { dotAt } from "@effect-garch/support/vectors"
import { type Expression, variable } from "./Expression.js"
import { Tape } from "./Tape.js"

/** 1, 2 and so on. */
export const lagNumber = variable("lag number")

/** A sequence over the lags. `of` is its value, a formula in which `symbol` is its value at the lag before. */
export interface Recurrence {
  readonly symbol: Expression
  readonly of: Expression
  /** The constant that it is at lag 0. */
  readonly before: Expression
}

/** From the coefficients, to the values of some formulas in the recurrences at lags 1 to `length`. */
export const overLags = (
  formulas: ReadonlyArray<Expression>,
  recurrences: ReadonlyArray<Recurrence>,
  coefficients: ReadonlyArray<Expression>
) => {
  const tape = new Tape(
    [...recurrences.map(({ of }) => of), ...formulas],
    [lagNumber, ...recurrences.map(({ symbol }) => symbol), ...coefficients]
  )
  const count = recurrences.length
  return (values: ReadonlyArray<number>, length: number): Array<Float64Array> => {
    const latest = recurrences.map(({ before }) => before.value)
    const registers = tape.registers([0, ...latest, ...values.slice(0, coefficients.length)])
    const columns = formulas.map(() => new Float64Array(length))
    for (let lag = 1; lag <= length; lag++) {
      registers[0] = lag
      for (let i = 0; i < count; i++) registers[1 + i] = latest[i]
      tape.run(registers)
      for (let i = 0; i < count; i++) latest[i] = registers[tape.outputs[i]]
      for (let i = 0; i < columns.length; i++) columns[i][lag - 1] = registers[tape.outputs[count + i]]
    }
    return columns
  }
}

/** A long lag on a list that begins at `start` in a cursor's memory. */
export class LongSum {
  private readonly weights: Float64Array
  /** What the values from before the cursor's start add in each period. Every path from there shares it. */
  private readonly inherited: Array<number> = []

  constructor(
    recurrences: ReadonlyArray<Recurrence>,
    coefficients: ReadonlyArray<Expression>,
    theta: ReadonlyArray<number>,
    lags: number,
    private readonly start: number
  ) {
    this.weights = overLags([recurrences[recurrences.length - 1].of], recurrences, coefficients)(theta, lags)[0]
  }

  /** For a cursor that starts from another memory. */
  forget(): void {
    this.inherited.length = 0
  }

  /** The sum, some periods after the cursor's start. */
  total(memory: Float64Array, period: number): number {
    const { weights, start, inherited } = this
    const recent = Math.min(period, weights.length)
    inherited[recent] ??= dotAt(weights, recent, memory, start + recent, weights.length - recent)
    return dotAt(weights, 0, memory, start, recent) + inherited[recent]
  }
}
