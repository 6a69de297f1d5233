/** A model over a sample, in formulas: its shocks, its level, and their first derivatives. */
import * as Equation from "@effect-garch/garch-model/Equation"
import {
  add,
  average,
  derivative,
  type Expression,
  log,
  multiply,
  negate,
  reciprocal,
  square,
  substitute,
  subtract,
  variable,
  zero
} from "@effect-garch/garch-model/Expression"
import type { MeanModel } from "@effect-garch/garch-model/MeanModel"
import { perModel } from "@effect-garch/garch-model/perModel"
import type { VarianceModel } from "@effect-garch/garch-model/VarianceModel"
import { Graph } from "./Graph.js"

/** The returns, and a column that is 0 for the first P observations of an ARMA mean and 1 after. */
export const returns = variable("returns")
export const started = variable("started")

/** What one observation adds to a component `lag` periods later, and what one before the sample adds. */
export interface Contribution {
  readonly lag: number
  readonly value: Expression
  readonly before: Expression
}

export interface Component {
  readonly symbol: Expression
  readonly contributions: ReadonlyArray<Contribution>
  /** The derivative of each contribution in the component: its β, unless news depend on the level. */
  readonly decays: ReadonlyArray<Expression>
  readonly hasFeedback: boolean
}

export interface Formulas {
  readonly graph: Graph
  readonly variance: VarianceModel
  readonly meanSymbols: ReadonlyArray<Expression>
  readonly components: ReadonlyArray<Component>
  readonly volatility: Expression
  readonly inverseVolatility: Expression
  readonly logVariance: Expression
  readonly residual: Expression
  /** A track for each list of the recursion's state, in the order of `State.memories`. */
  readonly memories: ReadonlyArray<Expression>
}

const defineShock = (graph: Graph, mean: MeanModel, symbols: ReadonlyArray<Expression>): Expression => {
  const from = Number(mean.hasConstant)
  const deviation = mean.hasConstant ? subtract(returns, symbols[0]) : returns
  const predicted = symbols
    .slice(from, from + mean.p)
    .map((ar, i) => multiply(ar, graph.earlier(deviation, i + 1, zero)))
  const input = mean.p > 0 ? multiply(started, subtract(deviation, add(...predicted))) : deviation
  const weights = symbols.slice(from + mean.p).map(negate)
  graph.define("shock", { kind: "alias", of: mean.q > 0 ? graph.track(input, zero, weights) : input })
  return deviation
}

const build = (variance: VarianceModel, mean: MeanModel, presampleIsMeanSquare: boolean): Formulas => {
  const graph = new Graph()
  const { definition } = variance
  const meanSymbols = mean.names.map(variable)
  const deviation = defineShock(graph, mean, meanSymbols)
  if (presampleIsMeanSquare) graph.define("presample", { kind: "alias", of: average(square(Equation.shock)) })
  const symbols = definition.components.map(({ name }) => variable(`component ${name}`))
  const atLevel = (formula: Expression) =>
    substitute(formula, Equation.level, add(definition.offset ?? zero, ...symbols))

  const components = definition.components.map(({ name, constant = zero, terms, before }, index): Component => {
    const symbol = symbols[index]
    const reach = Math.max(...terms.map(({ lag }) => lag))
    const parts = Array.from({ length: reach }, (_, j) => {
      const own = terms.filter(({ lag }) => lag === j + 1)
      const values = own.map(({ coefficient, source }) =>
        multiply(coefficient, source === "itself" ? symbol : atLevel(source.value))
      )
      return {
        lag: j + 1,
        value: add(...values),
        before: add(
          ...own.map(({ coefficient, source }) => multiply(coefficient, source === "itself" ? before : source.before))
        ),
        external: add(...values.filter(({ variables }) => !variables.has(symbol))),
        internal: add(...values.filter(({ variables }) => variables.has(symbol)))
      }
    })
    const decays = parts.map(({ internal }) => derivative(internal, symbol)).filter((decay) => decay !== zero)
    const hasFeedback = decays.some(({ variables }) => variables.has(symbol))
    // All that comes from before the sample enters with the contributions, so the tracks themselves start from 0.
    const input = add(constant, ...parts.map(({ external, lag, before }) => graph.earlier(external, lag, before)))
    const recursion = hasFeedback ? { weights: [], feedback: parts[0].internal } : { weights: decays }
    graph.define(`component ${name}`, { kind: "track", input, before: zero, ...recursion })

    const weights = hasFeedback ? [graph.earlier(decays[0], 1, zero)] : decays
    for (const by of [...variance.symbols, ...meanSymbols]) {
      const inputs = parts.map(({ value, lag, before }) =>
        graph.earlier(graph.slope(value, by, [symbol]), lag, graph.slope(before, by))
      )
      graph.setSlope(symbol, by, graph.track(add(derivative(constant, by), ...inputs), zero, weights))
    }
    return { symbol, contributions: parts, decays, hasFeedback }
  })

  const volatility = atLevel(definition.volatility)
  return {
    graph,
    variance,
    meanSymbols,
    components,
    volatility,
    inverseVolatility: reciprocal(volatility),
    logVariance: multiply(2, log(volatility)),
    residual: multiply(Equation.shock, reciprocal(volatility)),
    memories: [
      ...variance.news.map(({ value }) => graph.track(atLevel(value), zero)),
      ...symbols,
      graph.track(deviation, zero),
      graph.track(Equation.shock, zero)
    ]
  }
}

const builders = [false, true].map((presampleIsMeanSquare) =>
  perModel((variance: VarianceModel) => perModel((mean: MeanModel) => build(variance, mean, presampleIsMeanSquare)))
)

export const formulasOf = (variance: VarianceModel, mean: MeanModel, presampleIsMeanSquare: boolean): Formulas =>
  builders[Number(presampleIsMeanSquare)](variance)(mean)
