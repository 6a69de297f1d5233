/** A shift by same-day regressors in any equation: ω becomes ω + θ′xₜ. */
import type { Definition, Symbols } from "./Equation.js"
import { add, derivative, divide, type Expression, multiply, substitute, variable } from "./Expression.js"
import { type Columns, column, combination } from "./sameDay.js"

export const withShift = (plain: Definition, p: Symbols): Definition => {
  if (p.shift.length === 0) return plain
  const first = p.factor.length
  const intercept = add(p.omega, ...p.shift.map((weight, index) => multiply(weight, column(first + index))))
  const shifted = (formula: Expression | undefined) => formula && substitute(formula, p.omega, intercept)
  /** A change of scale or units multiplies θ by what it multiplies ω by. */
  const growthIn = ({ omega = p.omega }: Partial<Symbols>): Expression => derivative(omega, p.omega)
  const scale = variable("scale")
  const growthAt = (factor: Expression) => substitute(growthIn(plain.rescale(scale)), scale, factor)
  const times = (growth: Expression) => p.shift.map((weight) => multiply(weight, growth))
  return {
    ...plain,
    offset: shifted(plain.offset),
    components: plain.components.map((component) => ({ ...component, constant: shifted(component.constant) })),
    rescale: (factor) => ({ ...plain.rescale(factor), shift: times(growthAt(factor)) }),
    inUnits: (unit, units) => {
      const changed = plain.inUnits(unit, units)
      const own = units.slice(p.xi.length + first)
      return { ...changed, shift: times(growthIn(changed)).map((weight, index) => divide(weight, own[index])) }
    },
    toScaleForm: { ...plain.toScaleForm, shift: times(divide(1, growthAt(plain.toScaleForm.omega ?? p.omega))) },
    fromScaleForm: { ...plain.fromScaleForm, shift: times(growthAt(p.omega)) },
    // The constraints on ω + θ′x are not linear in coordinates that change ω.
    straightened: plain.straightened?.to.omega ? undefined : plain.straightened
  }
}

interface Weights {
  readonly factor?: ReadonlyArray<number> | undefined
  readonly shift?: ReadonlyArray<number> | undefined
}

/** θ′x in one period. */
export const shiftAt = ({ factor = [], shift = [] }: Weights, columns: Columns, period: number): number =>
  combination(shift, columns, factor.length, period)

/**
 * Rows of the columns such that, if ω + θ′x is positive at each, it is positive in every period. Of the rows that differ
 * only in the column with most values, the lowest and the highest are enough.
 */
export const extremeRows = (columns: ReadonlyArray<Float64Array>): Array<Array<number>> => {
  const counts = columns.map((values) => new Set(values).size)
  const richest = counts.indexOf(Math.max(...counts))
  const groups = new Map<string, readonly [low: Array<number>, high: Array<number>]>()
  for (let t = 0; t < columns[richest].length; t++) {
    const row = columns.map((values) => values[t])
    const key = row.with(richest, 0).join()
    const [low, high] = groups.get(key) ?? [row, row]
    groups.set(key, [row[richest] < low[richest] ? row : low, row[richest] > high[richest] ? row : high])
  }
  return [...new Set([...groups.values()].flat())].filter((row) => row.some((value) => value !== 0))
}
