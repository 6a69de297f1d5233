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
import type { Recurrence } from "@effect-garch/garch-model/longLag"
import type { MeanModel } from "@effect-garch/garch-model/MeanModel"
import * as MeanTerm from "@effect-garch/garch-model/MeanTerm"
import { perModel } from "@effect-garch/garch-model/perModel"
import type { VarianceModel } from "@effect-garch/garch-model/VarianceModel"
import { Graph } from "./Graph.js"

/** The returns, and a column that is 0 for the first `p` observations of a mean with lags and 1 after. */
export const returns = variable("returns")
export const started = variable("started")
/** The returns' variance. It stands for σ² in the mean wherever a sample average is taken. */
export const sampleVariance = variable("sample variance")

/** What one observation adds to a component `lag` periods later, and what one before the sample adds. */
export interface Contribution {
  readonly lag: number
  readonly value: Expression
  readonly before: Expression
}

export interface Component {
  readonly symbol: Expression
  readonly constant: Expression
  readonly contributions: ReadonlyArray<Contribution>
  /** The derivative of each contribution in the component: its β, unless news depend on the level. */
  readonly decays: ReadonlyArray<Expression>
  readonly hasFeedback: boolean
}

export interface Formulas {
  readonly graph: Graph
  readonly variance: VarianceModel
  readonly mean: MeanModel
  /** The components that have an adjoint, and those that have none because they move the shock or are a long lag. */
  readonly components: ReadonlyArray<Component>
  readonly coupled: ReadonlyArray<Expression>
  readonly volatility: Expression
  readonly inverseVolatility: Expression
  readonly inverseVariance: Expression
  readonly logVariance: Expression
  readonly residual: Expression
  /** A track for each list of the recursion's state, in the order of `State.memories`. */
  readonly memories: ReadonlyArray<Expression>
  /** A formula with its sample averages taken as the presample's are. */
  readonly sampled: (formula: Expression) => Expression
}

/** The deviation and the shock, where the mean takes this for the variance. */
const shockAt = (graph: Graph, { value, weights, p }: MeanModel, variance: Expression) => {
  const deviation = subtract(returns, substitute(value, MeanTerm.variance, variance))
  const predicted = weights.outputs
    .slice(0, p)
    .map((weight, i) => multiply(weight, graph.earlier(deviation, i + 1, zero)))
  const input = p > 0 ? multiply(started, subtract(deviation, add(...predicted))) : deviation
  const onShocks = weights.outputs.slice(p).map(negate)
  return { deviation, shock: onShocks.length > 0 ? graph.track(input, zero, onShocks) : input }
}

/** A formula whose averages are over other shocks. */
const averagedOver = (formula: Expression, shock: Expression): Expression =>
  [...formula.variables]
    .filter(({ operation }) => operation === "average")
    .reduce((sum, each) => substitute(sum, each, average(substitute(each.operands[0], Equation.shock, shock))), formula)

/** The last of some recurrences, as a track over the lags. */
const trackOverLags = (graph: Graph, recurrences: ReadonlyArray<Recurrence>): Expression =>
  recurrences.reduce((_, { symbol, of, before }) => {
    const track = graph.track(substitute(of, symbol, zero), before, [derivative(of, symbol)])
    graph.definitions.set(symbol, { kind: "lag", of: track, by: 1 })
    return track
  }, zero)

const build = (variance: VarianceModel, mean: MeanModel, presampleIsMeanSquare: boolean): Formulas => {
  const graph = new Graph()
  const { definition } = variance
  const symbols = definition.components.map(({ name }) => variable(`component ${name}`))
  const atLevel = (formula: Expression) =>
    substitute(formula, Equation.level, add(definition.offset ?? zero, ...symbols))
  const volatility = atLevel(definition.volatility)
  const { deviation, shock } = shockAt(graph, mean, square(volatility))
  graph.define("shock", { kind: "alias", of: shock })
  const averaged = mean.usesVariance ? shockAt(graph, mean, sampleVariance).shock : Equation.shock
  const meanSquare = average(square(substitute(definition.adjustedShock ?? Equation.shock, Equation.shock, averaged)))
  if (presampleIsMeanSquare) graph.define("presample", { kind: "alias", of: meanSquare })

  const components = definition.components.flatMap(
    ({ name, constant = zero, terms, before }, index): Array<Component> => {
      const symbol = symbols[index]
      const [{ everyLag, source, lag: lags }] = terms
      if (everyLag && source !== "itself") {
        const longLag = { weights: trackOverLags(graph, everyLag), lags, isCircular: mean.usesVariance }
        graph.define(`component ${name}`, { kind: "alias", of: graph.longSum(source.value, source.before, longLag) })
        return []
      }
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
      if (mean.usesVariance) {
        const inputs = parts.map(({ value, lag, before }) => graph.circular(value, lag, averagedOver(before, averaged)))
        graph.define(`component ${name}`, { kind: "alias", of: add(constant, ...inputs) })
        return []
      }
      const decays = parts.map(({ internal }) => derivative(internal, symbol)).filter((decay) => decay !== zero)
      const hasFeedback = decays.some(({ variables }) => variables.has(symbol))
      // All that comes from before the sample enters with the contributions, so the tracks themselves start from 0.
      const input = add(constant, ...parts.map(({ external, lag, before }) => graph.earlier(external, lag, before)))
      const recursion = hasFeedback ? { weights: [], feedback: parts[0].internal } : { weights: decays }
      graph.define(`component ${name}`, { kind: "track", input, before: zero, ...recursion })

      const weights = hasFeedback ? [graph.earlier(decays[0], 1, zero)] : decays
      for (const by of [...variance.symbols, ...mean.symbols]) {
        const inputs = parts.map(({ value, lag, before }) =>
          graph.earlier(graph.slope(value, by, [symbol]), lag, graph.slope(before, by))
        )
        graph.setSlope(symbol, by, graph.track(add(derivative(constant, by), ...inputs), zero, weights))
      }
      return [{ symbol, constant, contributions: parts, decays, hasFeedback }]
    }
  )

  return {
    graph,
    variance,
    mean,
    components,
    coupled: symbols.filter((each) => !components.some(({ symbol }) => symbol === each)),
    volatility,
    inverseVolatility: reciprocal(volatility),
    inverseVariance: volatility.operation === "sqrt" ? reciprocal(square(volatility)) : square(reciprocal(volatility)),
    logVariance: multiply(2, log(volatility)),
    residual: multiply(Equation.shock, reciprocal(volatility)),
    sampled: (formula) => averagedOver(formula, averaged),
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
