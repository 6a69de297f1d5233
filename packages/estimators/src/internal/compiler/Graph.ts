/** Formulas over a whole sample: variables that stand for recursions and their lags, and derivatives through them. */
import {
  add,
  average,
  derivative,
  type Expression,
  multiply,
  one,
  variable,
  zero
} from "@effect-garch/garch-model/Expression"

/** A series sₜ = inputₜ + Σ weightⱼ·sₜ₋ⱼ, which is `before` ahead of the sample. Weights may vary in time. */
export interface Track {
  readonly kind: "track"
  readonly input: Expression
  readonly before: Expression
  readonly weights: ReadonlyArray<Expression>
  /** A formula in the track itself and the shock, which is added a period later in place of any weights. */
  readonly feedback?: Expression
}

/** Weights on each of many lags. They are a formula in tracks that run over the lags, not over the periods. */
export interface LongLag {
  readonly weights: Expression
  readonly lags: number
  /** Whether the series that they weigh depends on their sum, which must then be found one period after another. */
  readonly isCircular: boolean
}

/** What a variable stands for. One that has no definition is given by the caller. */
export type Definition =
  | Track
  | { readonly kind: "lag"; readonly of: Expression; readonly by: number }
  | { readonly kind: "previous"; readonly of: Expression; readonly before: Expression; readonly longLag?: LongLag }
  | { readonly kind: "alias"; readonly of: Expression }

export class Graph {
  readonly definitions = new Map<Expression, Definition>()

  define(name: string, definition: Definition): Expression {
    const symbol = variable(name)
    this.definitions.set(symbol, definition)
    return symbol
  }

  track(input: Expression, before: Expression, weights: ReadonlyArray<Expression> = []): Expression {
    if (input === zero && before === zero) return zero
    const name = `track ${input.id} ${before.id} ${weights.map(({ id }) => id)}`
    return this.define(name, { kind: "track", input, before, weights })
  }

  /** A track `by` periods earlier. */
  lag(track: Expression, by: number): Expression {
    return track === zero ? zero : this.define(`lag ${track.id} ${by}`, { kind: "lag", of: track, by })
  }

  /** A formula `by` periods earlier, which is `before` where that is ahead of the sample. */
  earlier(formula: Expression, by: number, before: Expression): Expression {
    return formula === before && formula.operation === "constant" ? formula : this.lag(this.track(formula, before), by)
  }

  /** The same for a formula that itself depends on the result, as where the shock and the level each move the other. */
  circular(formula: Expression, by: number, before: Expression): Expression {
    const of = by > 1 ? this.circular(formula, by - 1, before) : formula
    return this.define(`previous ${of.id} ${before.id}`, { kind: "previous", of, before })
  }

  /** Σ weightsᵢ·ofₜ₋ᵢ, where `of` is `before` ahead of the sample. */
  longSum(of: Expression, before: Expression, longLag: LongLag): Expression {
    if (longLag.weights === zero || (of === zero && before === zero)) return zero
    return this.define(`long sum ${of.id} ${before.id} ${longLag.weights.id}`, {
      kind: "previous",
      of,
      before,
      longLag
    })
  }

  /** The total derivative in a coefficient, through every definition. `held` variables count as given. */
  slope(formula: Expression, by: Expression, held: ReadonlyArray<Expression> = []): Expression {
    const moving = [...formula.variables].filter((symbol) => !held.includes(symbol))
    return add(
      ...moving.map((symbol) => {
        const inner = this.slopeOfVariable(symbol, by)
        return inner === zero ? zero : multiply(derivative(formula, symbol), inner)
      })
    )
  }

  private readonly slopes = new Map<string, Expression>()

  /** Gives a variable's derivative outright, where it does not follow from a definition. */
  setSlope(symbol: Expression, by: Expression, slope: Expression): void {
    this.slopes.set(`${symbol.id} ${by.id}`, slope)
  }

  slopeOfVariable(symbol: Expression, by: Expression): Expression {
    if (symbol === by) return one
    const definition = this.definitions.get(symbol)
    if (definition === undefined && symbol.operation !== "average")
      return this.slopes.get(`${symbol.id} ${by.id}`) ?? zero
    const slope = this.slopes.get(`${symbol.id} ${by.id}`) ?? this.follow(symbol, definition, by)
    this.setSlope(symbol, by, slope)
    return slope
  }

  private follow(symbol: Expression, definition: Definition | undefined, by: Expression): Expression {
    if (definition === undefined) return average(this.slope(symbol.operands[0], by))
    if (definition.kind === "alias") return this.slope(definition.of, by)
    if (definition.kind === "lag") return this.lag(this.slopeOfVariable(definition.of, by), definition.by)
    if (definition.kind === "previous") {
      // The derivative is circular too, so it is named before it is derived.
      const name = `slope ${symbol.id} ${by.id}`
      this.setSlope(symbol, by, variable(name))
      const [of, before] = [definition.of, definition.before].map((each) => this.slope(each, by))
      const { longLag } = definition
      if (longLag === undefined) return this.define(name, { kind: "previous", of, before })
      const ofWeights = { ...longLag, weights: this.slope(longLag.weights, by) }
      const sum = add(this.longSum(of, before, longLag), this.longSum(definition.of, definition.before, ofWeights))
      return longLag.isCircular ? this.define(name, { kind: "alias", of: sum }) : sum
    }
    const { input, before, weights } = definition
    const throughWeights = weights.map((weight, j) => multiply(this.slope(weight, by), this.lag(symbol, j + 1)))
    return this.track(add(this.slope(input, by), ...throughWeights), this.slope(before, by), weights)
  }
}
