/** A likelihood and its constraints along the ties between coefficients. */

import { regressor, unit, unitOf } from "@effect-garch/garch-model/Equation"
import {
  derivative,
  divide,
  type Expression,
  substitute,
  subtract,
  variable,
  zero
} from "@effect-garch/garch-model/Expression"
import { perModel } from "@effect-garch/garch-model/perModel"
import type { Constraint } from "@effect-garch/garch-model/VarianceModel"
import { boundedCache } from "@effect-garch/support/boundedCache"
import { dot } from "@effect-garch/support/vectors"
import type { Formulas } from "../compiler/Formulas.js"
import { formulasFor, programOn, Sweep } from "../compiler/Sweep.js"
import type { Kernel } from "../optimizer/Kernel.js"
import * as Problem from "../problem/Problem.js"
import { type Tie, tiesOf } from "../problem/ties.js"

type Theta = ReadonlyArray<number>

/** A fixed value is an input of the program, so that a new value needs no new program. */
const fixedValue = (at: number): Expression => variable(`fixed ${at}`)

/** For each tie, a query that gives its value, its gradient and its Hessian in the free coefficients. */
const plan = (formulas: Formulas, ties: ReadonlyArray<Tie>, count: number) => {
  const { graph, variance, mean } = formulas
  const symbols = [...variance.symbols, ...mean.symbols].slice(0, count)
  const inUsersUnits = [...variance.inUnits.outputs, ...mean.inUnits.outputs]
  // A change of units is linear in the coefficient itself, so it can be solved for the standardised value.
  const standardized = (at: number): Expression =>
    divide(
      subtract(fixedValue(at), substitute(inUsersUnits[at], symbols[at], zero)),
      derivative(inUsersUnits[at], symbols[at])
    )
  let rules = ties.map(({ at, rule }) => (typeof rule === "number" ? standardized(at) : formulas.sampled(rule)))
  for (const [i, { at }] of ties.entries()) rules = rules.map((rule) => substitute(rule, symbols[at], rules[i]))
  const gradient = (formula: Expression) =>
    symbols.map((symbol, i) => (ties.some(({ at }) => at === i) ? zero : graph.slope(formula, symbol)))
  const queries = rules.map((rule) => ({ numbers: [rule, ...gradient(rule), ...gradient(rule).flatMap(gradient)] }))
  return { ties, queries, program: programOn(formulas, queries) }
}

const plans = perModel((_: Formulas) => boundedCache<ReturnType<typeof plan>>(16))

/** Undefined for a problem in which every entry of θ is free. */
export const tiedOf = (problem: Problem.Problem) => {
  const { series, variance, mean } = problem
  const count = variance.names.length + (Problem.fitsMean(problem) ? mean.names.length : 0)
  const ties = tiesOf(problem).filter(({ at }) => at < count)
  if (ties.length === 0) return undefined
  const formulas = formulasFor(problem)
  const key = `${count} ${ties.map(({ name, rule }) => (typeof rule === "number" ? name : `${name} ${rule.id}`))}`
  const { queries, program } = plans(formulas)(key, () => plan(formulas, ties, count))
  const sweep = new Sweep(problem, program)
  sweep.set(unit, series.unit)
  for (const [i, each] of problem.regressors.entries()) sweep.set(unitOf(regressor(i)), each.unit)
  for (const [i, each] of problem.columns.entries()) sweep.set(unitOf(variance.columns[i]), each.unit)
  for (const [i, each] of problem.meanRegressors.entries()) sweep.set(unitOf(mean.regressors[i]), each.unit)
  for (const { at, rule } of ties) if (typeof rule === "number") sweep.set(fixedValue(at), rule)

  /** θ with each tied entry at its value. A tie's normal is the gradient of that entry less its formula. */
  const near = (given: Theta) => {
    sweep.begin(given, Problem.meanAt(problem, given))
    const theta = given.slice()
    const tangents = ties.map(({ at }, index) => {
      const [value, ...parts] = sweep.numbers(queries[index])
      theta[at] = value
      const normal = given.map((_, i) => Number(i === at) - (i < count ? parts[i] : 0))
      return { at, normal, curvature: parts.slice(count) }
    })
    return { theta, tangents }
  }

  /**
   * By the chain rule, each tied entry's derivatives pass to the free entries. Across the tie the Hessian is given a
   * curvature of its own, which makes Newton's step follow the tie and changes nothing along it.
   */
  const kernel =
    (own: Kernel): Kernel =>
    (given, out) => {
      const { theta, tangents } = near(given)
      const size = theta.length
      own(theta, out)
      for (const { at, normal, curvature } of tangents) {
        const [slope, row] = [out.gradient[at], out.hessian.slice(at * size, (at + 1) * size)]
        const across = row[at] - series.standardized.length
        for (let i = 0; i < size; i++) {
          out.gradient[i] -= slope * normal[i]
          for (let j = 0; j < size; j++) {
            out.hessian[i * size + j] += across * normal[i] * normal[j] - normal[i] * row[j] - row[i] * normal[j]
            if (i < count && j < count) out.hessian[i * size + j] += slope * curvature[i * count + j]
          }
        }
      }
    }

  /** The constraints in the free entries alone, with each tie replaced by its tangent at θ. */
  const constraints = (own: ReadonlyArray<Constraint>, given: Theta): Array<Constraint> => {
    const { theta, tangents } = near(given)
    return own.flatMap((constraint) => {
      let { normal, bound } = constraint
      for (const tangent of tangents) {
        const weight = normal[tangent.at] ?? 0
        bound -= weight * dot(tangent.normal, theta)
        normal = tangent.normal.map((entry, i) => (normal[i] ?? 0) - weight * entry)
      }
      return normal.some((entry) => entry !== 0) ? [{ ...constraint, normal, bound }] : []
    })
  }
  return { near, kernel, constraints }
}

export type Tied = NonNullable<ReturnType<typeof tiedOf>>
