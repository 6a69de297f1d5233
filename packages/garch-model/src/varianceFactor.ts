/**
 * A factor of same-day regressors on any equation: σₜ² = exp(θ′xₜ)·gₜ², where the equation gives g from the shocks
 * divided by f = exp(θ′x/2). So exp θ is the ratio of variances for one unit of x, and ω belongs to periods with x = 0.
 */
import { meanOf } from "@effect-garch/support/vectors"
import { type Definition, type LaggedTerm, regressor, type Symbols, shock } from "./Equation.js"
import { add, divide, type Expression, exp, multiply, square, substituteWithin } from "./Expression.js"
import { type Columns, column, combination, effectivePeriods } from "./sameDay.js"

export const withFactor = (plain: Definition, p: Symbols): Definition => {
  if (p.factor.length === 0) return plain
  const exponent = add(...p.factor.map((weight, index) => multiply(weight, column(index))))
  const inverse = exp(multiply(-0.5, exponent))
  const adjustedShock = multiply(shock, inverse)
  // The equation's own regressors are variances of the same period, which the factor has scaled too.
  const adjust = (formula: Expression): Expression =>
    p.xi.reduce(
      (result, _, index) => substituteWithin(result, regressor(index), multiply(regressor(index), square(inverse))),
      substituteWithin(formula, shock, adjustedShock)
    )
  const adjustTerm = ({ source, ...term }: LaggedTerm): LaggedTerm => ({
    ...term,
    source: source === "itself" ? source : { ...source, value: adjust(source.value), before: adjust(source.before) }
  })
  return {
    ...plain,
    adjustedShock,
    volatility: multiply(exp(multiply(0.5, exponent)), plain.volatility),
    components: plain.components.map((component) => ({
      ...component,
      terms: component.terms.map(adjustTerm),
      before: adjust(component.before)
    })),
    ...(plain.ties && {
      ties: Object.fromEntries(
        Object.entries(plain.ties).map(([name, rule]) => [name, typeof rule === "number" ? rule : adjust(rule)])
      )
    }),
    inUnits: (unit, units) => ({
      ...plain.inUnits(unit, units),
      factor: p.factor.map((weight, index) => divide(weight, units[p.xi.length + index]))
    })
  }
}

/** f in one period. */
export const factorAt = (weights: ReadonlyArray<number>, columns: Columns, period: number): number =>
  Math.exp(0.5 * combination(weights, columns, 0, period))

/** A factor divides the variance by at most this for each period that it rests on, counting up to `mostPeriods`. */
const largestFall = 100
const mostPeriods = 4

/**
 * The lowest and highest θ for each column. They are there because the likelihood has no maximum where the mean can
 * equal every return of an event, as it can for a single day: θ would fall without end.
 */
export const factorLimits = (columns: ReadonlyArray<Float64Array>): Array<readonly [low: number, high: number]> =>
  columns.map((values, index) => {
    const reach = Math.log(largestFall) * Math.min(mostPeriods, effectivePeriods(columns, index))
    const sorted = values.toSorted()
    const mean = meanOf(sorted)
    return [-reach / (sorted[sorted.length - 1] - mean), reach / (mean - sorted[0])]
  })
