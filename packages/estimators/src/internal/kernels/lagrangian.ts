/**
 * The gradient and Hessian of any model, as formulas to sum over the sample.
 *
 * The second derivatives of the components are never formed. They obey the components' own recursion, so their weighted
 * sum equals Σ λₜ·(that recursion's input), where the adjoint λ runs the recursion backwards over the weights. What is
 * left is the curvature of one observation's Lagrangian, Λ = l + Σⱼ λₜ₊ⱼ·(contribution to t + j), in the coefficients,
 * the shock and the components, each of which has known first derivatives. Where the mean uses the variance, the
 * components have no adjoint, and their second derivatives are formed as the shock's are.
 */
import { shock } from "@effect-garch/garch-model/Equation"
import {
  abs,
  add,
  average,
  derivative,
  type Expression,
  multiply,
  one,
  sign,
  square,
  subtract,
  variable,
  zero
} from "@effect-garch/garch-model/Expression"
import type { Formulas } from "../compiler/Formulas.js"

/** The derivatives of one observation's log-likelihood l in y = log σ² and in the shock e. */
export type Partials = Readonly<Record<"y" | "e" | "yy" | "ey" | "ee", Expression>>

/** A component's adjoint, `lead` periods later. */
export const adjoint = (component: number, lead: number): Expression => variable(`adjoint ${component} ${lead}`)

/** The sum of a component's adjoint over its first `lag` observations, which the presample reaches. */
export const presampleWeight = (component: number, lag: number): Expression =>
  variable(`presample weight ${component} ${lag}`)

/**
 * At a cusp the news' second derivative in the shock has no bound. Its weight has mean zero, so it is left out within
 * this distance of 0, where one observation would otherwise decide the mean's step and its standard error.
 */
const cuspWidth = 0.01
const awayFromCusp = multiply(0.5, add(1, sign(subtract(abs(shock), cuspWidth))))

export interface Lagrangian {
  /** ∂l/∂component, which drives each adjoint. */
  readonly weights: ReadonlyArray<Expression>
  /** Its derivatives in the components. Like the weights, they are cheaper to store than to find again. */
  readonly curvatures: ReadonlyArray<Expression>
  /** The gradient of any function of y and e, given its derivatives in those. */
  readonly gradientOf: (slopes: Pick<Partials, "y" | "e">) => Array<Expression>
  /** The lower triangle, row by row: what is summed over the sample, and what the presample adds once. */
  readonly hessian: ReadonlyArray<{ readonly summed: Expression; readonly once: Expression }>
}

export const lagrangianOf = (formulas: Formulas, withMean: boolean, l: Partials): Lagrangian => {
  const { graph, variance, components, coupled, logVariance: y } = formulas
  const meanSymbols = withMean ? formulas.mean.symbols : []
  const unknowns = [...variance.symbols, ...meanSymbols]
  const states = [...components.map(({ symbol }) => symbol), ...coupled, shock]
  const isShock = (local: Expression) => (local === shock ? one : zero)
  const mask = variance.definition.kinked ? awayFromCusp : one
  const contributions = components.flatMap(({ contributions }, i) =>
    contributions.map((each) => ({ ...each, component: i }))
  )
  const future = add(
    ...components.map(({ constant }, i) => multiply(adjoint(i, 0), constant)),
    ...contributions.map(({ value, lag, component }) => multiply(adjoint(component, lag), value))
  )

  const first = (u: Expression, slopes: Pick<Partials, "y" | "e"> = l) =>
    add(multiply(slopes.y, derivative(y, u)), multiply(slopes.e, isShock(u)))
  const throughVariance = (u: Expression, v: Expression): Expression =>
    add(multiply(l.y, derivative(derivative(y, u), v)), multiply(l.yy, multiply(derivative(y, u), derivative(y, v))))
  const second = (u: Expression, v: Expression): Expression => {
    if (u.id > v.id) return second(v, u)
    const [yu, yv] = [derivative(y, u), derivative(y, v)]
    const ofNews = derivative(derivative(future, u), v)
    if (u === shock && v === shock) return add(l.ee, multiply(mask, ofNews))
    const mixed = add(multiply(yu, isShock(v)), multiply(yv, isShock(u)))
    return add(throughVariance(u, v), multiply(l.ey, mixed), ofNews)
  }
  /** Σ term(local)·∂local/∂unknown, over the variables of one observation that move with the unknown. */
  const chain = (unknown: Expression, term: (local: Expression) => Expression): Expression =>
    add(
      ...[...states, ...(meanSymbols.includes(unknown) ? [] : [unknown])].map((local) => {
        const slope = graph.slopeOfVariable(local, unknown)
        return slope === zero ? zero : multiply(term(local), slope)
      })
    )

  const start = add(
    ...contributions.map(({ before, lag, component }) => multiply(presampleWeight(component, lag), before))
  )
  /** The second derivative of the presample's share, with the same care at a cusp. */
  const ofStart = (a: Expression, b: Expression): Expression => {
    const slope = graph.slope(start, a)
    if (!meanSymbols.includes(b) || mask === one) return graph.slope(slope, b)
    const inner = [...slope.variables].filter(
      (each) => each.operation === "average" && !start.variables.has(each) && !isOfPresample(each)
    )
    const masked = inner.map((each) =>
      multiply(derivative(slope, each), average(multiply(mask, graph.slope(each.operands[0], b))))
    )
    return add(graph.slope(slope, b, inner), ...masked)
  }
  const isOfPresample = (each: Expression): boolean =>
    meanSymbols.some(
      (symbol) => graph.slopeOfVariable(average(square(variance.definition.adjustedShock ?? shock)), symbol) === each
    )

  const formed = [shock, ...coupled].map((state) => ({ state, weight: add(first(state), derivative(future, state)) }))
  const hessian = unknowns.flatMap((a, row) =>
    unknowns.slice(0, row + 1).map((b) => {
      const summed = add(
        chain(b, (v) => chain(a, (u) => second(u, v))),
        ...formed.map(({ state, weight }) => multiply(weight, graph.slope(graph.slopeOfVariable(state, a), b)))
      )
      return { summed, once: ofStart(a, b) }
    })
  )
  return {
    weights: components.map(({ symbol }) => first(symbol)),
    curvatures: components.map(({ symbol }) => throughVariance(symbol, symbol)),
    gradientOf: (slopes) => unknowns.map((unknown) => chain(unknown, (local) => first(local, slopes))),
    hessian
  }
}
